"""One view of a tour as PNG, SVG or PDF, on white, with its legend and dial."""

import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.atomic import atomic_path, checked_suffix
from grassview.data.colouring import Colouring
from grassview.render.palette import LIGHT_BACKGROUND, channels
from grassview.render.scene import Scene

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from grassview.render.figure import Panel

STILL_SUFFIXES = (".png", ".svg", ".pdf")
DEFAULT_STILL_SIZE = 1600
# More points than this are embedded as an image, which keeps the file small and the density blending.
MOST_VECTOR_POINTS = 5000


def _draw_vector_plot(axes: "Axes", scene: Scene, frame: Floats) -> None:
    from matplotlib.collections import LineCollection
    from matplotlib.patches import Rectangle

    from grassview.render import densities
    from grassview.render.figure import SIDE
    from grassview.render.raster import Rasteriser, layers

    size = (SIDE, SIDE)
    rasteriser = Rasteriser()
    places = np.column_stack(rasteriser.places(scene, frame, size))
    inks = channels(scene.inks) / 255
    for curve in rasteriser.curves(scene, frame, size):
        x, y = densities.outline(curve, size).T
        fill = (inks[curve.code], densities.FILL * curve.strength)
        axes.fill_between(x, y, densities.BASELINE * SIDE, facecolor=fill, linewidth=0)
        axes.plot(x, y, color=inks[curve.code], alpha=curve.strength, linewidth=1.8)
    for strokes in rasteriser.strokes(scene, frame, size):
        alphas = np.broadcast_to(strokes.alphas, len(strokes.ends))
        colours = np.column_stack([np.clip(strokes.colours / 255, 0, 1), alphas])
        axes.add_collection(LineCollection(list(strokes.ends), colors=colours, linewidths=strokes.width))
    in_view = (np.abs(places - SIDE / 2) < (SIDE + scene.point_size) / 2).all(axis=1)
    for layer in layers(scene, frame):
        # Shuffled, so that in a sorted table the last class does not cover the others.
        rows = np.flatnonzero(in_view if layer.rows is None else in_view & layer.rows)
        rows = np.random.default_rng(0).permutation(rows)
        x, y = places[rows].T
        alpha = layer.opacity * layer.strength
        axes.scatter(
            x, y, layer.point_size**2, inks[scene.codes[rows]], marker="o", alpha=alpha, linewidths=0
        )
    for artist in axes.collections:
        artist.set_clip_path(Rectangle((0, 0), SIDE, SIDE, transform=axes.transData))


def _write_vector(path: Path, scene: Scene, frame: Floats, panel: "Panel", size: int) -> None:
    import matplotlib

    from grassview.render.figure import SIDE, blank_axes
    from grassview.render.fonts import tolerating_missing_glyphs
    from grassview.render.raster import Rasteriser

    axes = blank_axes(SIDE + panel.width, 0, scene.background)
    rasteriser = Rasteriser()
    xs, ys = rasteriser.places(scene, frame, (SIDE, SIDE))
    if np.count_nonzero((xs >= 0) & (xs <= SIDE) & (ys >= 0) & (ys <= SIDE)) > MOST_VECTOR_POINTS:
        pixels = channels(rasteriser.picture(scene, frame, (SIDE, SIDE), size / SIDE))
        axes.imshow(pixels, extent=(0, SIDE, SIDE, 0), origin="upper", interpolation="none", aspect="auto")
    else:
        _draw_vector_plot(axes, scene, frame)
    panel.draw_legend(axes)
    panel.draw_dial(axes, frame)
    # Text stays text, which can be searched and edited.
    with (
        matplotlib.rc_context({"svg.fonttype": "none", "pdf.fonttype": 42, "savefig.bbox": None}),
        tolerating_missing_glyphs(),
    ):
        axes.figure.figure.savefig(path, dpi=300, facecolor="white")


def write_still(
    path: str | Path,
    scene: Scene,
    frame: Floats,
    names: Sequence[str],
    colouring: Colouring | None = None,
    *,
    size: int = DEFAULT_STILL_SIZE,
    warn: Callable[[str], object] = warnings.warn,
) -> None:
    """Save the view through the (d, m) `frame`. `size` is the height in pixels of a PNG or embedded image.

    `warn` is told if no font has some of the characters. An SVG leaves them to the viewer's fonts.
    """
    suffix = checked_suffix(path, STILL_SUFFIXES, "a still")
    from PIL import Image

    from grassview.render.figure import Painter, Panel, check_side

    check_side(size)
    frame = np.asarray(frame, float)
    scene = scene.but(background=LIGHT_BACKGROUND).holding(frame)
    panel = Panel(scene, names, colouring)
    with atomic_path(path) as draft:
        if suffix == ".png":
            Image.fromarray(Painter(scene, names, colouring, size).paint(frame)).save(draft, dpi=(300, 300))
        else:
            _write_vector(draft, scene, frame, panel, size)
    if panel.fonts.warning and suffix != ".svg":
        warn(panel.fonts.warning)
