"""The picture of a tour of dimension 1: a density for each class, over a strip that holds the rows."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from grassview.base.arrays import Floats
from grassview.data.colouring import MISSING_CODE
from grassview.data.sampling import sample_rows
from grassview.render.scene import Scene
from grassview.tour.targets import grand_targets

BINS = 512
# As shares of the picture's height from its top: where the curves stand, and the strip below them.
BASELINE = 0.76
STRIP = (0.79, 0.97)
FILL = 0.22

# More classes than this, or a scale, get one curve for all the rows.
_MOST_CURVES = 24
_MOST_LANES = 8
# The usual peak reaches this share of the room. Beyond `KNEE` a curve is pressed down so as to fit.
_USUAL_PEAK = 0.7
KNEE = 0.8
_GOLDEN = (5**0.5 - 1) / 2


@dataclass(frozen=True, eq=False)
class Curve:
    code: int
    heights: Floats
    """(BINS,) shares of the room above the baseline, from the picture's left to its right."""
    strength: float


@dataclass(frozen=True, eq=False)
class Densities:
    """What stays fixed through the lap. Each curve's area is in proportion to its rows."""

    codes: NDArray[np.uint16]
    """The code whose colour each curve has."""
    curve_of: NDArray[np.uint8]
    """(rows,) the curve that each row counts in."""
    levels: NDArray[np.float32]
    """(rows,) each row's place in the strip, as a share of the picture's height."""
    bandwidth: float
    """The Gaussian kernel's standard deviation, in bins."""
    gain: float
    """The height for one row in each bin, at zoom 1."""


@lru_cache(maxsize=4)
def _smoother(bandwidth: float) -> Floats:
    bins = np.arange(BINS)
    return np.exp(-0.5 * ((bins[:, None] - bins) / bandwidth) ** 2) / (bandwidth * np.sqrt(2 * np.pi))


def _smoothed(
    across: NDArray[np.floating], curve_of: NDArray[np.uint8], count: int, bandwidth: float
) -> Floats:
    """Rows in each bin for each curve, (count, BINS), from places between 0 and 1."""
    # One more bin at each end takes the rows that are out of view.
    bins = np.clip(np.nan_to_num(across * BINS + 1), 0, BINS + 1).astype(np.int32)
    counts = np.bincount(bins + curve_of * np.int32(BINS + 2), minlength=count * (BINS + 2))
    return counts.reshape(count, -1)[:, 1:-1] @ _smoother(bandwidth)


def densities_of(scene: Scene) -> Densities:
    rows = len(scene.points)
    codes = np.flatnonzero(np.bincount(scene.codes)).astype(np.uint16)
    curve_of = np.zeros(rows, np.uint8)
    if len(codes) > _MOST_CURVES:
        codes = np.array([MISSING_CODE], np.uint16)
    else:
        curve_of = np.searchsorted(codes, scene.codes).astype(np.uint8)
    jitter = np.arange(rows) * _GOLDEN % 1
    within = (curve_of + 0.15 + 0.7 * jitter) / len(codes) if len(codes) <= _MOST_LANES else jitter
    levels = (STRIP[0] + (STRIP[1] - STRIP[0]) * within).astype(np.float32)
    bandwidth = max(30 * (rows / len(codes)) ** -0.2, 2.5)
    sample = sample_rows(rows, 5000)
    views = grand_targets(scene.points.shape[1], 40, d=1)[:, 0] @ scene.points[sample].T
    places = 0.5 + views / (2 * scene.view.extent)
    peaks = [_smoothed(across, curve_of[sample], len(codes), bandwidth).max() for across in places]
    usual = float(np.quantile(peaks, 0.8)) * rows / len(sample)
    return Densities(codes, curve_of, levels, bandwidth, _USUAL_PEAK / (usual or 1))


def curves(scene: Scene, densities: Densities, across: NDArray[np.floating]) -> list[Curve]:
    """The curves of rows that lie at these shares of the picture's width. A selection's come last."""
    shown = scene.shown
    parts = [(shown, 1.0)]
    if scene.selected is not None and scene.selected.any():
        parts = [(shown, 0.3), (scene.selected if shown is None else scene.selected & shown, 1.0)]
    found = []
    for mask, strength in parts:
        rows = slice(None) if mask is None else mask
        counts = _smoothed(across[rows], densities.curve_of[rows], len(densities.codes), densities.bandwidth)
        heights = counts * densities.gain * scene.view.zoom
        pressed = KNEE + (1 - KNEE) * np.tanh((heights - KNEE) / (1 - KNEE))
        for code, curve in zip(
            densities.codes.tolist(), np.minimum(heights, np.maximum(pressed, KNEE)), strict=True
        ):
            if curve.any():
                found.append(Curve(code, curve, strength))
    return found


def outline(curve: Curve, size: tuple[float, float]) -> Floats:
    """The (BINS, 2) pixels along a curve."""
    width, height = size
    return np.column_stack(
        [(np.arange(BINS) + 0.5) * width / BINS, height * BASELINE * (1 - 0.97 * curve.heights)]
    )
