"""The embedding of the paper's Theorem 2, as a three-dimensional shadow."""

import numpy as np

from grassview.analysis.measurement import Measurement
from grassview.base.arrays import Floats
from grassview.render.spheres.shapes import (
    Dots,
    Look,
    SphereScene,
    Strokes,
    force_strokes,
    neighbour_pairs,
    subspace_colours,
)

_MOST_EDGES = 1500


def leading_three(points: Floats) -> Floats:
    """The first three coordinates of (N, D) points, with zeros where D is less."""
    return np.pad(points[:, :3], ((0, 0), (0, max(0, 3 - points.shape[1]))))


def embedding_scene(points: Floats, measured: Measurement, look: Look, caption: str = "") -> SphereScene:
    """`points` are (N, 3), within the unit ball."""
    N = len(points)
    scene = SphereScene("embedding", caption, glass=0.2)
    scene.dots.append(Dots(points, np.arange(N), subspace_colours(N), size=1.1))
    if look.options["contacts"]:
        edges = points[measured.pairs[:_MOST_EDGES]]
        strokes = force_strokes(edges, measured.forces[:_MOST_EDGES], look.theme.muted, 1.1, "through")
        strokes.colours[:, 3] *= np.clip(9 / np.sqrt(len(edges) + 1), 0.2, 1)
        scene.strokes.append(strokes)
    if look.focus is not None:
        edges = points[neighbour_pairs(measured, look.focus)]
        scene.strokes.append(Strokes(edges, subspace_colours(N)[look.focus], 2, "front"))
    return scene
