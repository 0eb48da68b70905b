"""A tour driven from Python: the public `Tour`, which lies above the window and the page and opens either."""
