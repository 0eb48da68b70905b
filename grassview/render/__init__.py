"""All drawing that needs no window: palettes, the rasteriser, stills and movies."""
