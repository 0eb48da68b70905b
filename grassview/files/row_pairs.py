"""A file of lines between rows: two columns of row numbers, counted from 1."""

from pathlib import Path

import numpy as np

from grassview.base.arrays import Ints
from grassview.base.errors import InputError
from grassview.files.tables import read_table


def read_row_pairs(path: str | Path) -> Ints:
    """The (K, 2) pairs in a table's two columns of numbers, counted from 0."""
    columns = [column.numbers() for column in read_table(path).columns if column.can_measure]
    # R and pandas write the row's own number first.
    if len(columns) == 3 and (np.diff(columns[0]) == 1).all():
        del columns[0]
    if len(columns) != 2 or (np.column_stack(columns) % 1).any():
        raise InputError(f"{path} must have just two columns of row numbers, for the ends of each line")
    pairs = np.column_stack(columns)
    if not 1 <= pairs.min() <= pairs.max() < 2**62:
        raise InputError(
            f"{path} must count rows from 1, but holds numbers from {pairs.min():g} to {pairs.max():g}"
        )
    return pairs.astype(np.int64) - 1
