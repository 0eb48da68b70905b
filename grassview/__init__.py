"""Packings in Grassmannian spaces, after Conway, Hardin and Sloane."""

__version__ = "0.1.0"
