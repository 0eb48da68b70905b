"""The table of distances between all pairs, as pixels."""

import numpy as np
from numpy.typing import NDArray

from grassview.analysis.measurement import Measurement
from grassview.render.palette import scale_palette

_MOST_CELLS = 600


def sample_stride(N: int) -> int:
    """A picture of all pairs shows only every so many of a large packing's subspaces."""
    return -(-N // _MOST_CELLS)


def distance_range(measured: Measurement, steady: bool) -> tuple[float, float]:
    """The squared distances at the ends of the scale. A `steady` one holds every packing of the space."""
    if steady:
        right_angles = np.full(measured.packing.grassmannian.reduced().n, np.pi / 2)
        return 0.0, float(measured.metric.squared(right_angles))
    high = float(measured.table.max())
    return measured.value, max(high, measured.value + 0.05 * high, 1e-9)


def heat_pixels(measured: Measurement, low: float, high: float, background: int) -> NDArray[np.uint32]:
    """One 0xAARRGGBB pixel for each pair, or for a sample of a large packing's."""
    stride = sample_stride(measured.packing.N)
    shares = (measured.table[::stride, ::stride] - low) / (high - low)
    pixels = scale_palette()[np.clip(254 * shares, 0, 254).astype(np.uint8)]
    np.fill_diagonal(pixels, background)
    return pixels
