"""Choosing some of a large table's rows."""

import numpy as np

from grassview.base.arrays import Ints


def sample_rows(rows: int, most: int) -> Ints:
    """All the rows, or always the same `most` random ones, in order. A stride could alias with the data."""
    return (
        np.arange(rows)
        if rows <= most
        else np.sort(np.random.default_rng(0).choice(rows, most, replace=False))
    )
