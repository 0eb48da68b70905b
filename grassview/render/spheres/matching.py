"""The diagram between the two spheres: which left point goes with which right point, and with what sign.

Each side lists its code's lines by the end that points upwards, from the highest down. A link is solid
where the two upper ends are partners, and dashed where the upper left end goes with the lower right one.
"""

from dataclasses import dataclass

import numpy as np

from grassview.base.arrays import Bools, Floats, Ints
from grassview.render.spheres.binocular import COINCIDENT, Cameras, Codes
from grassview.render.spheres.shapes import Look, rgba
from grassview.render.spheres.sketch import Discs, Segments, Shape, Sketch, distances_to_paths

MOST_LINKS = 150


@dataclass(frozen=True, eq=False)
class MatchingDiagram:
    links: Floats  # (N, V, 2) pixels, from left to right
    positive: Bools  # (N,)
    dots: tuple[Ints, Ints]  # for each end of the links, the dot that it stands for on its sphere
    shapes: list[Shape]
    labels: list[tuple[Floats, str]]  # each with its middle

    def link_at(self, pixel: Floats, reach: float = 7.0) -> int | None:
        gaps = distances_to_paths(pixel, self.links)
        return int(gaps.argmin()) if gaps.min() <= reach else None

    def right_end_at(self, pixel: Floats) -> int:
        """The plane whose right end is nearest in height."""
        return int(np.abs(self.links[:, -1, 1] - pixel[1]).argmin())


def _rows(code: Floats, up: Floats, settled: float) -> tuple[Floats, Ints]:
    """Each line's place from 0 at the top to 1, and the first of the planes that share that line.

    Rows are evenly spaced once `settled` is 1. In motion they follow the heights, and so never jump.
    """
    heights = np.abs(code @ up)
    firsts = (np.abs(code @ code.T) > np.cos(COINCIDENT)).argmax(axis=1)
    distinct, which = np.unique(firsts, return_inverse=True)
    ranks = np.argsort(np.argsort(-heights[distinct], kind="stable"))
    even = (ranks[which] + 0.5) / len(distinct)
    return settled * even + (1 - settled) * (1 - heights), firsts


def matching_diagram(
    codes: Codes,
    cameras: Cameras,
    colours: Floats,
    look: Look,
    box: tuple[float, float, float, float],
    settled: float = 1.0,
) -> MatchingDiagram:
    """`colours` are those of the spheres' 2N dots, and `box` is left, top, width and height."""
    N = len(codes[0])
    left, top, width, height = box
    ups = [camera.home[1] for camera in cameras]
    left_rows, left_firsts = _rows(codes[0], ups[0], settled)
    right_rows, right_firsts = _rows(codes[1], ups[1], settled)
    left_up = codes[0] @ ups[0] >= 0
    right_up = codes[1] @ ups[1] >= 0
    positive = left_up == right_up
    dots = np.arange(N) + N * ~left_up, np.arange(N) + N * ~right_up
    count = 24 if N <= 24 else 15 if settled else 9
    along = np.linspace(0, 1, count + 1)
    eased = along**2 * (3 - 2 * along)
    ys = top + height * (left_rows[:, None] + (right_rows - left_rows)[:, None] * eased)
    # Two links between the same two rows differ in sign, and are bowed apart.
    rows = left_firsts * N + right_firsts
    twinned = (rows[:, None] == rows).sum(axis=1) > 1
    ys += (np.where(positive, -5, 5) * twinned)[:, None] * np.sin(np.pi * along)
    links = np.stack([np.broadcast_to(left + 22 + (width - 44) * along, ys.shape), ys], axis=2)

    tints = colours[dots[0]]
    widths = np.full(N, np.clip(11 / np.sqrt(N), 1, 3))
    if lit := [*look.selection, *([] if look.focus is None else [look.focus])]:
        tints[:, 3] = 0.22
        tints[lit, 3] = 1
        widths[lit] += 1.5
    drawn = positive[:, None] | (np.arange(count) % 3 != 1)
    planes = np.nonzero(drawn)[0]
    pieces = np.stack([links[:, :-1], links[:, 1:]], axis=2)[drawn]

    radius = float(np.clip(0.42 * height / N, 1.5, 5.5))
    fills = colours[np.concatenate(dots)]
    shared = np.concatenate(
        [np.bincount(firsts, minlength=N)[firsts] > 1 for firsts in (left_firsts, right_firsts)]
    )
    fills[shared] = rgba(look.theme.muted)
    ends = np.concatenate([links[:, 0], links[:, -1]])
    edges = np.tile(rgba(look.theme.canvas), (2 * N, 1))
    shapes: list[Shape] = [
        Segments(pieces, tints[planes], widths[planes]),
        Discs(ends, np.full(2 * N, radius), fills, edges, np.zeros(2 * N)),
    ]
    labels = []
    if settled == 1:
        labelled = range(N) if height / N >= 10 else lit
        signs = np.where(positive, "+", "−")
        labels += [(ends[k] - (radius + 9, 0), str(k + 1)) for k in labelled if not shared[k]]
        labels += [(ends[N + k] + (radius + 8, 0), signs[k]) for k in labelled if not shared[N + k]]
    return MatchingDiagram(links, positive, dots, shapes, labels)


def diagram_width(picture_width: float, count: int) -> float:
    """The room to leave between the spheres."""
    return min(200.0, 0.17 * picture_width) if count <= MOST_LINKS else 0.0


def diagram_box(left: Sketch, right: Sketch) -> tuple[float, float, float, float]:
    """Between the two spheres, and somewhat taller than they are."""
    start = left.box[0] + left.box[2]
    height = max(1.0, min(left.box[3] - 70, 1.2 * left.box[2]))
    return start, left.centre[1] - height / 2, right.box[0] - start, height
