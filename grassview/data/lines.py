"""Lines between rows, for time series and wireframes. A line is a pair of indices into a dataset's points."""

import numpy as np

from grassview.base.arrays import Ints
from grassview.base.errors import InputError
from grassview.base.wording import shown
from grassview.data.dataset import Dataset

IN_ORDER = "order"
NEAREST = "nearest"
MAX_LINES = 200_000

_MOST_NEAREST_ROWS = 20_000
_MOST_NEIGHBOURS = 32
# Distances that agree to this fraction count as equal, which allows for coordinates rounded in a file.
_TIE = 2e-3


def _chain(order: Ints) -> Ints:
    return np.column_stack([order[:-1], order[1:]])


def _by_column(dataset: Dataset, name: str) -> Ints:
    column = dataset.table.column(name)
    present = np.flatnonzero(~column.absent()[dataset.rows])
    values = (column.values if column.times is None else column.times.seconds)[dataset.rows]
    pairs = _chain(present[np.argsort(values[present], kind="stable")])
    if column.times is not None:
        return pairs
    within = pairs[values[pairs[:, 0]] == values[pairs[:, 1]]]
    return within if len(within) and name not in dataset.columns else pairs


def _nearest(dataset: Dataset) -> Ints:
    from scipy.spatial import KDTree

    rows = len(dataset.points)
    if rows > _MOST_NEAREST_ROWS:
        raise InputError(f"nearest rows are joined in up to {_MOST_NEAREST_ROWS:,} rows, not {rows:,}")
    apart, others = KDTree(dataset.points).query(dataset.points, min(rows, _MOST_NEIGHBOURS + 1))
    apart[apart == 0] = np.inf
    row, rank = np.nonzero(np.isfinite(apart) & (apart <= (1 + _TIE) * apart.min(axis=1, keepdims=True)))
    return np.unique(np.sort(np.column_stack([row, others[row, rank]]), axis=1), axis=0)


def _given(dataset: Dataset, pairs: object) -> Ints:
    try:
        array = np.asarray(pairs)
    except (ValueError, TypeError):
        array = np.asarray(None)
    if array.ndim != 2 or array.shape[1] != 2 or array.dtype.kind not in "iuf" or (array % 1).any():
        raise InputError(f"lines are pairs of row numbers, of shape (K, 2), not {shown(pairs)}")
    if array.size and not 0 <= array.min() <= array.max() < dataset.table.rows:
        raise InputError(f"a line ends at a row that is not among the table's {dataset.table.rows:,}")
    return among(array.astype(np.int64), dataset.rows, dataset.table.rows)


def among(pairs: Ints, kept: Ints, rows: int) -> Ints:
    """The pairs whose ends are both among the `kept` of some `rows`, as indices into `kept`."""
    place = np.full(rows, -1)
    place[kept] = np.arange(len(kept))
    ends = place[pairs]
    return ends[(ends >= 0).all(axis=1)]


def lines_between(dataset: Dataset, rule: object) -> Ints:
    """The (K, 2) lines that `rule` asks for.

    A column's name joins the rows of each of its classes in the table's order; if it holds dates, is toured
    or never repeats, it joins all rows in its own order. "order" joins each row to the next. "nearest" joins
    each to its nearest ones, which gives a regular polytope its edges. An array holds pairs of the table's
    rows, counted from 0.
    """
    if not isinstance(rule, str):
        pairs = _given(dataset, rule)
    elif rule in dataset.table.names() or rule not in (IN_ORDER, NEAREST):
        pairs = _by_column(dataset, rule)
    else:
        pairs = _nearest(dataset) if rule == NEAREST else _chain(np.arange(len(dataset.points)))
    if len(pairs) > MAX_LINES:
        raise InputError(f"{len(pairs):,} lines are above the limit of {MAX_LINES:,}")
    return pairs
