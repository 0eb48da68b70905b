"""Gradient tables in the window. None of this shows until one is opened or asked for."""
