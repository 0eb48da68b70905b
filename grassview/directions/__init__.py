"""Gradient tables of diffusion MRI: scoring, designing and arranging their directions."""
