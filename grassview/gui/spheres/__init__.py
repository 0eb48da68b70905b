"""Three-dimensional scenes, described once and painted with OpenGL or QPainter."""
