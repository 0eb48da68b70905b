"""The pairs that limit a packing."""

import numpy as np

from grassview.base.arrays import Ints
from grassview.geometry import Metric, Packing, squared_distances

CONTACT_TOLERANCE = 1e-6


def contact_pairs(
    packing: Packing, metric: Metric | str = Metric.CHORDAL, tolerance: float = CONTACT_TOLERANCE
) -> Ints:
    """The (K, 2) pairs i < j whose squared distance is at most 1 + `tolerance` times the least."""
    table = squared_distances(packing, metric)
    np.fill_diagonal(table, np.inf)
    return np.argwhere(np.triu(table <= table.min() * (1 + tolerance) + 1e-28, 1))
