"""From a table to the centred, scaled points that a tour projects."""

import threading
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from grassview.base.arrays import Bools, Floats, Ints
from grassview.base.checks import whole_number
from grassview.base.errors import InputError, stop_if_cancelled
from grassview.base.wording import counted, listed, shown
from grassview.data.colouring import Colouring, best_label, colour_by
from grassview.data.table import Role, Table, label_column

SCALINGS = ("standardise", "range", "sphere", "none")
# Wider data is better toured through its principal components.
MAX_DIRECT_COLUMNS = 64
DEFAULT_COMPONENTS = 10

_BLOCK_CELLS = 2**17
_WIDEST_COVARIANCE = 2000
_NO_VARIANCE = 1e-12
_FLOAT32_RANGE = 1e-30, 1e30


@dataclass(frozen=True)
class _Axis:
    """The scaled value is (value / unit − centre) / spread. The unit keeps squares from overflowing."""

    name: str
    values: Floats
    unit: float
    centre: float
    spread: float


@dataclass(frozen=True, eq=False)
class Dataset:
    """`points` is C-contiguous float32 (rows used, m), with axes `names`; `rows` index the table.

    `columns` are the table's columns that went in. They are the axes too, unless `loadings`, of shape
    (columns, m), took them from their scaled values to components or to sphered axes.
    """

    points: NDArray[np.float32]
    names: tuple[str, ...]
    rows: Ints
    notes: tuple[str, ...]
    table: Table
    columns: tuple[str, ...] = ()
    loadings: Floats | None = None
    _axes: tuple[_Axis, ...] = ()
    _imputes: bool = False

    def transform(self, data: Table | ArrayLike) -> Floats:
        """New rows as points of shape (rows, m), with the centre, scale and components of this dataset.

        A table is matched by the names of its columns. An array has the dataset's `columns`, or all the
        measurements or all the columns of its table. A row with a gap gives NaN, unless gaps are imputed.
        """
        values = self._columns_of(data)
        for index, axis in enumerate(self._axes):
            values[:, index] = (values[:, index] / axis.unit - axis.centre) / axis.spread
        gaps = ~np.isfinite(values)
        values[gaps] = 0
        points = values if self.loadings is None else values @ self.loadings
        if not self._imputes:
            points[gaps.any(axis=1)] = np.nan
        return points

    def _columns_of(self, data: Table | ArrayLike) -> Floats:
        """A new array with the values that `data` has for this dataset's `columns`."""
        if isinstance(data, Table):
            return np.column_stack([data.column(name).numbers() for name in self.columns])
        try:
            array = np.atleast_2d(np.asarray(data))
            for names in (self.columns, self.table.names(Role.MEASUREMENT), self.table.names()):
                places = {name: place for place, name in enumerate(names)}
                if array.shape[1:] == (len(names),) and places.keys() >= set(self.columns):
                    picked = array[:, [places[name] for name in self.columns]]
                    if picked.dtype.kind != "c":
                        return picked.astype(float)
        except (TypeError, ValueError):
            raise InputError("new rows must be numbers, and all of one length") from None
        raise InputError(
            f"new rows need real numbers for the {len(self.columns):,} columns {listed(self.columns)}, "
            f"not an array of {array.dtype} with shape {array.shape}"
        )

    def with_label(self, name: str, values: ArrayLike) -> "Dataset":
        """A copy whose table has one more label, from a value for each row of the table or for each point.

        It takes the place of a label of the same name. The points stay as they are.
        """
        if name in self.columns:
            raise InputError(f"'{name}' is a column of the tour: choose another name")
        column = label_column(name, values)
        if len(column.values) == len(self.rows) != self.table.rows:
            spread = np.full(self.table.rows, np.nan if column.levels is None else -1)
            spread[self.rows] = column.values
            column = replace(column, values=spread)
        return replace(self, table=self.table.with_column(column))

    def colouring(self, column_name: str) -> Colouring:
        """The colours of the used rows by any column of the table."""
        return colour_by(self.table.column(column_name), self.rows)

    @cached_property
    def default_colour(self) -> str | None:
        """The name of the label column that is best to colour by."""
        return best_label(self.table)


def _axis(name: str, values: Floats, used: Bools | None, scaling: str) -> _Axis | None:
    """None for a column that is constant on the used rows."""
    present = values if used is None else values[used]
    if np.isnan(present).any():
        present = present[~np.isnan(present)]
    if not present.size or (low := present.min()) == (high := present.max()):
        return None
    unit = float(np.ldexp(1.0, np.frexp(max(-low, high))[1] - 1))
    shifted = present / unit
    centre = shifted.mean()
    shifted -= centre
    width = float(high / unit - low / unit)
    if scaling == "none":
        if not _FLOAT32_RANGE[0] < width * unit < _FLOAT32_RANGE[1]:
            raise InputError(f"the values of '{name}' are too large or too small to draw without scaling")
        return _Axis(name, values, unit, centre, 1 / unit)
    deviation = np.sqrt(np.einsum("i,i", shifted, shifted) / (len(shifted) - 1))
    return _Axis(name, values, unit, centre, width if scaling == "range" else deviation)


def _blocks(axes: list[_Axis], rows: Ints, cancel: threading.Event | None) -> Iterator[tuple[slice, Floats]]:
    """The scaled data in float64, a few rows at a time, with missing values at their column's mean."""
    step = max(256, _BLOCK_CELLS // len(axes))
    complete = len(rows) == len(axes[0].values)
    unit, centre, spread = np.array([(axis.unit, axis.centre, axis.spread) for axis in axes]).T[:, :, None]
    for start in range(0, len(rows), step):
        stop_if_cancelled(cancel)
        part = slice(start, start + step)
        block = np.array([axis.values[part if complete else rows[part]] for axis in axes])
        block /= unit
        block -= centre
        block /= spread
        block[np.isnan(block)] = 0
        yield part, block.T


def _principal_axes(
    axes: list[_Axis], rows: Ints, count: int, cancel: threading.Event | None
) -> tuple[Floats, Floats, float]:
    """Up to `count` variances, descending, their directions (columns, count), and the total variance."""
    if len(axes) <= _WIDEST_COVARIANCE:
        scatter = np.zeros((len(axes), len(axes)))
        for _, block in _blocks(axes, rows, cancel):
            scatter += block.T @ block
        squares, directions = np.linalg.eigh(scatter)
        total = np.trace(scatter)
    else:
        from scipy.sparse.linalg import svds

        data = np.vstack([block for _, block in _blocks(axes, rows, cancel)])
        few = count < min(data.shape) // 2
        _, singular, right = svds(data, count, rng=0) if few else np.linalg.svd(data, full_matrices=False)
        squares = singular**2
        directions = right.T
        total = np.einsum("ij,ij", data, data)
    order = np.argsort(-squares)[:count]
    order = order[squares[order] > _NO_VARIANCE * squares.max()]
    directions = directions[:, order]
    # The largest loading is made positive, so that the picture is the same on every machine.
    directions *= np.sign(directions[np.abs(directions).argmax(axis=0), np.arange(len(order))])
    return squares[order] / (len(rows) - 1), directions, float(total) / (len(rows) - 1)


def _rotation(
    axes: list[_Axis], rows: Ints, sphere: bool, components: int | None, cancel: threading.Event | None
) -> tuple[Floats, tuple[str, ...], list[str]]:
    """The loadings, the names of the new axes, and notes."""
    variances, directions, total = _principal_axes(axes, rows, components or len(axes), cancel)
    kept = len(variances)
    if kept < 2:
        raise InputError("the rows lie on one straight line, so they have only one principal component")
    loadings = directions / np.sqrt(variances) if sphere else directions
    if components is None and kept == len(axes):
        # Of all ways to sphere, the symmetric one keeps each axis closest to its column.
        return loadings @ directions.T, tuple(axis.name for axis in axes), []
    share = variances.sum() / total
    notes = [f"{kept} principal components of {len(axes):,} columns hold {share:.1%} of the variance"]
    if kept < (components or len(axes)):
        notes.append(f"the data span only {kept} dimensions")
    return loadings, tuple(f"PC{index + 1}" for index in range(kept)), notes


def _chosen(table: Table, columns: Sequence[str] | None) -> dict[str, Floats]:
    names = table.names(Role.MEASUREMENT) if columns is None else tuple(columns)
    chosen = {name: table.column(name).numbers() for name in names}
    if len(chosen) < len(names):
        raise InputError(f"column '{next(name for name in names if names.count(name) > 1)}' is chosen twice")
    if len(names) < 2:
        has = "only " + repr(names[0]) if names else "none"
        where = f"{table.name} has {has}" if columns is None else f"{has} was chosen"
        raise InputError(f"a tour needs at least two measurement columns, and {where}")
    return chosen


def complete_rows(table: Table, columns: Sequence[str]) -> Bools:
    """Which rows have a number in every one of `columns`."""
    incomplete = np.zeros(table.rows, dtype=bool)
    for name in columns:
        incomplete |= np.isnan(table.column(name).numbers())
    return ~incomplete


def prepare(
    table: Table,
    *,
    columns: Sequence[str] | None = None,
    scaling: str = "standardise",
    missing: str = "drop",
    components: int | None = None,
    cancel: threading.Event | None = None,
) -> Dataset:
    """Centre and scale `columns` (default: the measurements), then take `components` principal components.

    `scaling` divides by the standard deviation ("standardise") or the "range", makes the covariance the
    identity ("sphere"), or is "none". Rows that lack a value in these columns are dropped, or with
    `missing="impute"` get the column's mean. Constant columns are set aside.
    """
    if not isinstance(scaling, str):
        raise InputError(f"the scaling must be a name, not {shown(scaling)}")
    scaling = "standardise" if scaling == "standardize" else scaling
    if scaling not in SCALINGS:
        raise InputError(f"unknown scaling {scaling!r}: choose from {', '.join(SCALINGS)}")
    if missing not in ("drop", "impute"):
        raise InputError(f"unknown treatment of missing values {missing!r}: choose drop or impute")
    if components is not None and whole_number(components, "components") < 2:
        raise InputError(f"a tour needs at least two principal components, not {components}")
    chosen = _chosen(table, columns)
    complete = complete_rows(table, list(chosen))
    gaps = {name: int(np.count_nonzero(np.isnan(values))) for name, values in chosen.items()}
    worst = sorted((name for name in gaps if gaps[name]), key=lambda name: -gaps[name])
    where = listed([f"{name} ({gaps[name]:,})" for name in worst], 4)
    used = complete if worst and missing == "drop" else None
    rows = np.arange(table.rows) if used is None else np.flatnonzero(used)
    notes = []
    if len(rows) < 2:
        advice = f"; values are missing in {where}: impute, or leave out columns" if worst else ""
        raise InputError(f"a tour needs at least two complete rows, and {table.name} has {len(rows)}{advice}")
    if used is not None:
        notes.append(
            f"dropped {table.rows - len(rows):,} of {table.rows:,} rows for missing values in {where}"
        )
    elif worst:
        filled = f"{counted(sum(gaps.values()), 'missing value')} in {counted(int((~complete).sum()), 'row')}"
        notes.append(f"imputed {filled} with the column's mean: {where}")

    found = {name: _axis(name, values, used, scaling) for name, values in chosen.items()}
    axes = [axis for axis in found.values() if axis]
    if constant := [name for name, axis in found.items() if axis is None]:
        notes.append(f"{listed(constant)}: set aside, being constant on the rows used")
    if len(axes) < 2:
        raise InputError(f"a tour needs at least two columns that vary, but these do not: {listed(constant)}")

    names = sources = tuple(axis.name for axis in axes)
    loadings = None
    if components is not None or scaling == "sphere":
        loadings, names, more = _rotation(axes, rows, scaling == "sphere", components, cancel)
        notes += more
    if len(names) == 2:
        notes.append("two columns have only one plane, so the plot stands still")
    points = np.empty((len(rows), len(names)), dtype=np.float32)
    for part, block in _blocks(axes, rows, cancel):
        points[part] = block if loadings is None else block @ loadings
    return Dataset(
        points, names, rows, tuple(notes), table, sources, loadings, tuple(axes), missing == "impute"
    )
