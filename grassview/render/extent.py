"""The scale of a tour's picture: one for the whole lap, set by the bulk of the rows."""

import numpy as np
from numpy.typing import NDArray

from grassview.base.arrays import Floats
from grassview.data.sampling import sample_rows
from grassview.tour.targets import grand_targets

_DIRECTIONS = 200
# At most this share of the rows count as outliers. More than that are a part of the data's shape.
_MOST_OUTLIERS = 0.03
# The rows that may lie beyond the top or bottom of an average view, and the limits on their share.
_ROWS_OUTSIDE = 3
_SHARES_OUTSIDE = (0.001, 0.01)
# Every row is kept in view if that costs no more than this factor in size.
_WORTH_WIDENING = 1.12
# A square picture loses rows at all four edges, so it is given up to this much more room.
_LONGER = 1.2
_MARGIN = 1.04


def sample_of(points: NDArray[np.floating]) -> Floats:
    """Enough rows to judge the shape of the data by."""
    return points[sample_rows(len(points), min(5000, 400_000 // points.shape[1]))].astype(float)


def bulk_of(points: NDArray[np.floating]) -> Floats:
    """A sample without its few outliers: rows beyond Tukey's outer fence for the distance from the median."""
    sample = sample_of(points)
    sample = sample[np.isfinite(sample).all(axis=1)]
    if len(sample) < 8:
        return sample
    apart = np.linalg.norm(sample - np.median(sample, axis=0), axis=1)
    low, high = np.quantile(apart, [0.25, 0.75])
    fence = max(high + 3 * (high - low), 1.5 * high)
    spared = int(np.ceil(_MOST_OUTLIERS * len(sample)))
    return sample[apart <= max(fence, np.sort(apart)[-1 - spared])]


def default_extents(points: NDArray[np.floating]) -> tuple[float, float]:
    """Half the shorter and longer side of a picture that the rows fill, and nearly all stay in.

    The widest view of all would leave the usual ones tiny, so the average view decides.
    """
    bulk = bulk_of(points)
    if not len(bulk):
        return 1.0, 1.0
    heights = np.abs(grand_targets(points.shape[1], _DIRECTIONS, d=1)[:, 0] @ bulk.T)
    share = np.clip(_ROWS_OUTSIDE / len(points), *_SHARES_OUTSIDE)
    usual = np.quantile(heights, 1 - share)
    whole = np.linalg.norm(bulk, axis=1).max()
    shorter = whole if whole <= _WORTH_WIDENING * usual else usual
    if not shorter:
        return 1.0, 1.0
    return float(_MARGIN * shorter), float(_MARGIN * np.clip(whole, shorter, _LONGER * shorter))
