"""Packings on spheres: a scene in space becomes a flat sketch, which any painter can draw."""
