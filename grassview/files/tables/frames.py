"""Arrays and data frames, whose columns already have types."""

from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from grassview.base.errors import InputError
from grassview.files.limits import check_table
from grassview.files.tables.columns import RawColumn


def _unreadable(name: str, rows: int, kind: object) -> RawColumn:
    return RawColumn(name, [np.full(rows, np.nan)], notes=[f"its values, of type {kind}, are not read"])


def from_series(series: pl.Series) -> list[RawColumn]:
    """One column, or several from a struct or from lists of one length, as embeddings are kept."""
    name, kind = series.name, series.dtype
    if isinstance(kind, pl.List) and kind.inner.is_numeric():
        lengths = series.list.len().drop_nulls().unique()
        if len(lengths) == 1 and lengths[0]:
            return from_series(series.list.to_array(lengths[0]))
    if isinstance(kind, pl.Array) and kind.inner.is_numeric():
        check_table(len(series), kind.size)
        return [from_series(series.arr.get(i).alias(f"{name}.{i + 1}"))[0] for i in range(kind.size)]
    if isinstance(kind, pl.Struct):
        parts = series.struct.unnest()
        return [column for part in parts for column in from_series(part.alias(f"{name}.{part.name}"))]
    if kind.is_nested() or kind in (pl.Binary, pl.Object):
        return [_unreadable(name, len(series), kind)]
    column = RawColumn(name)
    if kind == pl.Duration:
        column.notes.append("read in seconds")
        series = series.dt.total_microseconds() / 1e6
    elif not (kind.is_numeric() or kind in (pl.String, pl.Null)):
        column.categories = kind.categories.to_list() if isinstance(kind, pl.Enum) else ()
        series = series.cast(pl.String)
    column.add(series)
    return [column]


def from_vector(name: str, values: NDArray[Any]) -> RawColumn:
    """A column from a numpy vector, which may be masked."""
    absent, values = np.ma.getmaskarray(values), np.ma.getdata(values)
    if values.dtype.kind in "iuf":
        with np.errstate(all="ignore"):
            numbers = np.asarray(values, dtype=np.float64)
        return RawColumn(name, [np.where(absent, np.nan, numbers) if absent.any() else numbers])
    if values.dtype.kind not in "bOSUTM":
        return _unreadable(name, len(values), values.dtype)
    cells = [
        None
        if gone or cell is None
        else cell.decode(errors="replace")
        if isinstance(cell, bytes)
        else str(cell)
        for gone, cell in zip(absent.tolist(), values, strict=True)
    ]
    column = RawColumn(name, categories=() if values.dtype.kind in "bM" else None)
    column.add(pl.Series(cells, dtype=pl.String))
    return column


def from_array(array: NDArray[Any]) -> list[RawColumn]:
    """Columns from a (rows, columns) array or a vector of records."""
    if isinstance(array, np.matrix):
        array = np.asarray(array)
    if array.dtype.names and array.ndim == 1 and all(array[name].ndim == 1 for name in array.dtype.names):
        check_table(len(array), len(array.dtype.names))
        return [from_vector(name, array[name]) for name in array.dtype.names]
    if array.ndim != 2:
        raise InputError(f"a table is an array of shape (rows, columns), not {array.shape}")
    if array.dtype.kind in "cVm":
        raise InputError(f"a table holds real numbers or text, not {array.dtype}")
    check_table(*array.shape)
    return [from_vector("", array[:, index]) for index in range(array.shape[1])]


def _from_pandas_column(name: str, series: Any) -> RawColumn:
    kind = series.dtype
    if kind.kind in "iuf":
        return from_vector(name, series.to_numpy(dtype=np.float64, na_value=np.nan))
    if kind.kind == "m":
        return RawColumn(name, [series.dt.total_seconds().to_numpy()], notes=["read in seconds"])
    cells = pl.Series([str(cell) for cell in series.tolist()], dtype=pl.String)
    column = RawColumn(name, categories=() if kind.kind in "bM" else None)
    if kind.name == "category":
        column.categories = [str(level) for level in kind.categories]
    column.add(cells.scatter(np.flatnonzero(series.isna().to_numpy()), None))
    return column


def from_pandas(frame: Any) -> list[RawColumn]:
    """Columns from a pandas frame, with its index first if that says more than the row's number."""
    check_table(*frame.shape)
    columns = []
    for level, name in enumerate(frame.index.names):
        values = frame.index.get_level_values(level)
        if name is not None or values.dtype.kind not in "iuf":
            columns.append(_from_pandas_column("" if name is None else str(name), values.to_series()))
    numbered = list(frame.columns) == list(range(frame.shape[1]))
    for position, name in enumerate(frame.columns):
        text = " ".join(map(str, name)) if isinstance(name, tuple) else "" if numbered else str(name)
        columns.append(_from_pandas_column(text, frame.iloc[:, position]))
    return columns
