"""Known packings: constructions, the atlas and published values."""
