"""One view of a tour as PNG, SVG or PDF, on white, with its legend and dial."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.atomic import atomic_path, checked_suffix
from grassview.data.colouring import Colouring
from grassview.render.palette import LIGHT_BACKGROUND, channels
from grassview.render.scene import Scene

STILL_SUFFIXES = (".png", ".svg", ".pdf")
DEFAULT_STILL_SIZE = 1600
# More points than this are embedded as an image, which keeps the file small and the density blending.
MOST_VECTOR_POINTS = 5000


def _write_vector(
    path: Path, scene: Scene, frame: Floats, names: Sequence[str], colouring: Colouring | None, size: int
) -> None:
    import matplotlib
    from matplotlib.patches import Rectangle

    from grassview.render.figure import SIDE, Panel, blank_axes, tolerating_missing_glyphs
    from grassview.render.raster import Rasteriser, layers

    panel = Panel(scene, names, colouring)
    axes = blank_axes(SIDE + panel.width, 0, scene.background)
    places = scene.view.to_pixels(scene.projected(frame), (SIDE, SIDE))
    in_view = (np.abs(places - SIDE / 2) < (SIDE + scene.point_size) / 2).all(axis=1)
    if np.count_nonzero(in_view) > MOST_VECTOR_POINTS:
        pixels = channels(Rasteriser().picture(scene, frame, (SIDE, SIDE), size / SIDE))
        axes.imshow(pixels, extent=(0, SIDE, SIDE, 0), origin="upper", interpolation="none", aspect="auto")
    else:
        for layer in layers(scene, frame):
            # Shuffled, so that in a sorted table the last class does not cover the others.
            rows = np.flatnonzero(in_view if layer.rows is None else in_view & layer.rows)
            rows = np.random.default_rng(0).permutation(rows)
            colours, alpha = channels(scene.palette[scene.codes[rows]]) / 255, layer.opacity * layer.strength
            x, y = places[rows].T
            discs = axes.scatter(x, y, layer.point_size**2, colours, marker="o", alpha=alpha, linewidths=0)
            discs.set_clip_path(Rectangle((0, 0), SIDE, SIDE, transform=axes.transData))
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
) -> None:
    """Save the view through the (2, m) `frame`. `size` is the height in pixels of a PNG or embedded image."""
    suffix = checked_suffix(path, STILL_SUFFIXES, "a still")
    from PIL import Image

    from grassview.render.figure import Painter, check_side

    check_side(size)
    scene = scene.but(background=LIGHT_BACKGROUND)
    with atomic_path(path) as draft:
        if suffix == ".png":
            Image.fromarray(Painter(scene, names, colouring, size).paint(frame)).save(draft, dpi=(300, 300))
        else:
            _write_vector(draft, scene, frame, names, colouring, size)
