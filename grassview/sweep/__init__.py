"""Searching many cells into a folder."""
