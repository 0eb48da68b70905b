"""How far the least-seen views are from a path, beside a random grand tour of the same length.

A view's gap is its chordal distance to the nearest point of the path so far. The figure reported is the
99th percentile of the gaps of uniformly random planes.
"""

import threading
from dataclasses import dataclass

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.errors import stop_if_cancelled
from grassview.tour.path import TourPath
from grassview.tour.targets import grand_targets

# Sampling a path this finely overstates a gap of 0.5 by less than 0.002.
_STEP = 0.08
_MOST_FRAMES = 4000
_READINGS = 128
_RANDOM_TOURS = 3
# Multiplications for one path. Very wide data get fewer probes.
_WORK = 2e10


@dataclass(frozen=True, eq=False)
class Coverage:
    """The gaps of a path and of its random rival, after each of (K,) `distances` along a lap."""

    distances: Floats
    gaps: Floats
    random_gaps: Floats

    def at(self, distance: float) -> tuple[float, float]:
        """The gaps of the path and of a random tour. Past the end of the lap they are those of the whole."""
        own, rival = (np.interp(distance, self.distances, gaps) for gaps in (self.gaps, self.random_gaps))
        return float(own), float(rival)


def _gaps(probes: Floats, stretches: list[Floats], cancel: threading.Event | None) -> Floats:
    count, d, m = probes.shape
    columns = np.ascontiguousarray(probes.transpose(2, 1, 0), np.float32).reshape(m, d * count)
    overlap = np.zeros(count, np.float32)
    gaps = np.empty(len(stretches))
    for k, frames in enumerate(stretches):
        stop_if_cancelled(cancel)
        products = frames.reshape(-1, m).astype(np.float32) @ columns
        np.square(products, out=products)
        np.maximum(overlap, products.reshape(-1, d * d, count).sum(axis=1).max(axis=0), out=overlap)
        gaps[k] = np.sqrt(max(d - float(np.quantile(overlap, 0.01)), 0))
    return gaps


def _random_tour(m: int, d: int, length: float, rng: np.random.Generator) -> TourPath:
    count = int(length) + 3
    while (path := TourPath(grand_targets(m, count, rng, d), closed=False)).length < length:
        count *= 2
    return path


def coverage(
    path: TourPath, probes: int = 20_000, seed: int = 0, cancel: threading.Event | None = None
) -> Coverage:
    """Measure one lap, among the views of the columns that it shows. The rival is the mean of three tours."""
    columns = path.columns
    m = int(columns.sum())
    d = path.d
    if m == d:
        return Coverage(np.zeros(1), np.zeros(1), np.zeros(1))
    along = np.linspace(0, path.length, min(int(path.length / _STEP) + 2, _MOST_FRAMES))
    ends = np.unique(np.linspace(0, len(along) - 1, _READINGS).round().astype(int))
    # A stream of its own, or a grand tour with the same seed would visit the very probes.
    rng = np.random.default_rng([seed, 99])
    planes = grand_targets(m, min(probes, int(_WORK / (d * d * m * len(along))), 2_000_000 // m), rng, d)

    def measure(frames: Floats) -> Floats:
        return _gaps(planes, np.split(frames, ends[:-1] + 1), cancel)

    rivals = [measure(_random_tour(m, d, path.length, rng).frames(along)) for _ in range(_RANDOM_TOURS)]
    return Coverage(along[ends], measure(path.frames(along)[..., columns]), np.mean(rivals, axis=0))
