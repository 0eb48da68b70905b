"""A search as something to watch: its timeline, and that timeline as a movie."""
