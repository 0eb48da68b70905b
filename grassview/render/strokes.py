"""The straight lines of a tour's picture: between rows, under a 3-D cloud, and the marks at its edge."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from grassview.base.arrays import Floats
from grassview.data.colouring import MISSING_CODE
from grassview.render.palette import channels
from grassview.render.scene import Scene
from grassview.render.viewport import Size

# The outward direction at the left, right, top and bottom edges.
_OUTWARDS = np.array([(-1, 0), (1, 0), (0, -1), (0, 1)])
_MARK = 4.0


@dataclass(frozen=True, eq=False)
class Strokes:
    ends: NDArray[np.floating]
    """(K, 2, 2): the pixels at which each starts and ends."""
    colours: NDArray[np.number]
    """(K, 3): red, green and blue from 0 to 255."""
    alphas: Floats | float
    width: float
    """In logical pixels."""


def line_opacity(count: int) -> float:
    return float(np.clip(12 / np.sqrt(max(count, 1)), 0.08, 0.7))


def row_lines(scene: Scene, xs: NDArray[np.floating], ys: NDArray[np.floating]) -> Strokes:
    """The scene's lines between shown rows, each in the colour of its first end."""
    pairs = np.empty((0, 2), int) if scene.lines is None else scene.lines
    alphas = np.full(len(pairs), line_opacity(len(pairs)))
    if scene.selected is not None and scene.selected.any():
        alphas[~scene.selected[pairs].all(axis=1)] *= 0.25
    if scene.shown is not None:
        kept = scene.shown[pairs].all(axis=1)
        pairs = pairs[kept]
        alphas = alphas[kept]
    colours = channels(scene.inks)[scene.codes[pairs[:, 0]]]
    return Strokes(np.stack([xs[pairs], ys[pairs]], axis=-1), colours, alphas, 1.5 if len(pairs) < 500 else 1)


def floor_lines(extent: float) -> Floats:
    """A square grid below a cloud of this extent, (K, 2, 3), which shows how the view is orbited."""
    along_x = np.array([[(-1, -0.8, step), (1, -0.8, step)] for step in np.linspace(-1, 1, 7)])
    return 0.7 * extent * np.concatenate([along_x, along_x[..., ::-1]])


def floor(scene: Scene, size: Size) -> Strokes:
    ends = scene.view.to_pixels(floor_lines(scene.view.extent) @ scene.view.camera()[:2].T, size)
    return Strokes(ends, np.tile(channels(scene.inks[MISSING_CODE]), (len(ends), 1)), 0.35, 1.0)


def edge_marks(rim: NDArray[np.floating], size: Size, pixel_ratio: float) -> Strokes:
    """An arrowhead wherever rows lie beyond an edge, in their mean colour.

    `rim[edge, place]` holds the sums of their red, green and blue, and their number.
    """
    edges, places = np.nonzero(rim[..., 3])
    sums = rim[edges, places]
    outwards = _OUTWARDS[edges]
    reach = _MARK * pixel_ratio
    on_edge = np.where(outwards == 0, places[:, None] + 0.5, (outwards > 0) * np.asarray(size))
    tips = on_edge - 0.4 * reach * outwards
    barbs = [tips + reach * (side * outwards[:, ::-1] - 1.2 * outwards) for side in (1, -1)]
    ends = np.concatenate([np.stack([tips, barb], axis=1) for barb in barbs])
    # A crowd of marks is drawn faintly, or it would frame the picture in a solid band.
    alpha = float(np.clip(8 / np.sqrt(max(len(edges), 1)), 0.12, 0.9))
    return Strokes(ends, np.tile(sums[:, :3] / sums[:, 3:], (2, 1)), alpha, 1.5)
