"""Arrays, data frames and lists of Python's values, whose cells already have types."""

import json
import logging
from collections.abc import Callable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from grassview.base.errors import InputError
from grassview.data.table import Role, is_absent
from grassview.files.limits import check_table
from grassview.files.tables.columns import RawColumn
from grassview.files.tables.options import READING_SHARE, Watch

logger = logging.getLogger(__name__)

# Polars' own errors, and a panic in its Rust code, which is no Exception.
POLARS_ERRORS = (pl.exceptions.PolarsError, pl.exceptions.PanicException)
_DEEPEST = 20
_PERIOD_UNITS = {"Y": "Y", "A": "Y", "M": "M", "D": "D", "h": "h", "H": "h", "min": "m", "T": "m", "s": "s"}
# Polars panics on a date more than about 260,000 years away.
_FARTHEST_DAYS = 90_000_000


def unreadable(name: str, rows: int, what: str) -> RawColumn:
    """An empty column in the place of one that cannot be read, so that the others still can."""
    return RawColumn(name, [np.full(rows, np.nan)], notes=[f"its values, {what}, are not read"])


def _from_periods(ordinals: pl.Series, frequency: str) -> list[RawColumn]:
    """Pandas stores a period as the count of such periods since 1970."""
    unit = frequency.partition("-")[0]
    counts = ordinals.fill_null(0).to_numpy()
    if unit == "Q":
        texts = np.array([f"{1970 + count // 4}Q{count % 4 + 1}" for count in counts.tolist()], dtype=str)
    elif unit in _PERIOD_UNITS:
        texts = counts.astype(f"datetime64[{_PERIOD_UNITS[unit]}]").astype(str)
    else:
        texts = counts.astype(str)
    cells = pl.Series(texts, dtype=pl.String).scatter(ordinals.is_null().arg_true(), None)
    return [RawColumn(ordinals.name, [cells], categories=())]


def _from_extension(series: pl.Series) -> list[RawColumn]:
    kind: Any = series.dtype
    stored = series.ext.storage()
    if kind.ext_name() == "pandas.period":
        return _from_periods(stored, json.loads(kind.ext_metadata())["freq"])
    if kind.ext_name() == "pandas.interval":
        left, right = stored.struct.unnest().cast(pl.String)
        return [RawColumn(series.name, [left + " to " + right], categories=())]
    return from_series(stored.cast(pl.Boolean) if kind.ext_name() == "arrow.bool8" else stored)


def _from_lists(series: pl.Series) -> list[RawColumn]:
    lists = series.arr.to_list() if series.dtype == pl.Array else series
    inner = lists.dtype.inner  # type: ignore[attr-defined]
    if not (inner.is_numeric() or inner in (pl.List, pl.Array, pl.Boolean)):
        return [unreadable(series.name, len(series), f"of type {series.dtype}")]
    lengths = lists.list.len()
    lengths = lengths.filter(lengths > 0).unique().sort()
    if len(lengths) != 1:
        spread = f"being lists of {lengths[0]} to {lengths[-1]} numbers" if len(lengths) else "being empty"
        return [unreadable(series.name, len(series), spread)]
    check_table(len(series), lengths[0])
    columns = []
    for place in range(lengths[0]):
        part = lists.list.get(place, null_on_oob=True).alias(f"{series.name}.{place + 1}")
        columns += from_series(part.cast(pl.Int8) if inner == pl.Boolean else part)
        check_table(len(series), len(columns))
    return columns


def _time_text(series: pl.Series) -> pl.Series:
    """Dates as text. A time in a zone that polars does not know, such as +05:30, is given in UTC."""
    kind = series.dtype
    days = series.to_physical()
    if isinstance(kind, pl.Datetime):
        days //= 86400 * {"ms": 10**3, "us": 10**6, "ns": 10**9}[kind.time_unit]
    series = series.scatter((days.abs() > _FARTHEST_DAYS).fill_null(False).arg_true(), None)
    if isinstance(kind, pl.Datetime) and kind.time_zone:
        try:
            pl.Series([0], dtype=pl.Datetime).dt.replace_time_zone(kind.time_zone)
        except pl.exceptions.PolarsError:
            return series.to_physical().cast(pl.Datetime(kind.time_unit)).cast(pl.String) + "Z"
    return series.cast(pl.String)


def _from_series(series: pl.Series) -> list[RawColumn]:
    name = series.name
    kind = series.dtype
    if isinstance(kind, pl.BaseExtension):
        return _from_extension(series)
    if isinstance(kind, pl.List | pl.Array):
        return _from_lists(series)
    if isinstance(kind, pl.Struct):
        parts = series.struct.unnest()
        return [column for part in parts for column in from_series(part.alias(f"{name}.{part.name}"))]
    if kind == pl.Object:
        return from_cells(name, series.to_list())
    if kind.is_nested() or kind == pl.Binary:
        return [unreadable(name, len(series), f"of type {kind}")]
    column = RawColumn(name, literal=True)
    if kind == pl.Duration:
        column.notes.append("read in seconds")
        series = series.dt.total_microseconds() / 1e6
    elif not (kind.is_numeric() or kind in (pl.String, pl.Null)):
        column.categories = kind.categories.to_list() if isinstance(kind, pl.Enum) else ()
        series = _time_text(series.clone()) if kind in (pl.Date, pl.Datetime) else series.cast(pl.String)
    column.add(series)
    return [column]


def from_series(series: pl.Series) -> list[RawColumn]:
    """One column, or several from a struct or from lists of one length, as embeddings are kept."""
    try:
        return _from_series(series)
    except POLARS_ERRORS:
        logger.info("column %r was not read", series.name, exc_info=True)
        return [unreadable(series.name, len(series), f"of type {series.dtype}")]


def from_polars(names: list[str], read: Callable[[list[str]], pl.DataFrame], watch: Watch) -> list[RawColumn]:
    """The columns of a file, which `read` gives by name. One that cannot be read costs only itself."""
    found: dict[str, list[RawColumn]] = {}
    failure = None
    step = -(-len(names) // 20) or 1
    pending = [names[start : start + step] for start in range(0, len(names), step)]
    for some in pending:
        watch(READING_SHARE * len(found) / len(names))
        try:
            found |= {series.name: from_series(series) for series in read(some)}
        except POLARS_ERRORS as error:
            logger.info("columns %r were not read", some, exc_info=True)
            failure = error
            pending += [[name] for name in some if len(some) > 1]
    if failure is not None and not any(found.values()):
        raise failure
    rows = max((len(column) for columns in found.values() for column in columns), default=0)
    reason = "being damaged or of an unknown type"
    return [column for name in names for column in found.get(name) or [unreadable(name, rows, reason)]]


def mark_pandas_columns(columns: Sequence[RawColumn], metadata: str | bytes | None) -> None:
    """Heed what pandas notes in a Parquet or Arrow file: which columns are its index, and which factors."""
    try:
        described = json.loads(metadata or "{}")
        index = [name for name in described.get("index_columns", ()) if isinstance(name, str)]
        factors = [c["field_name"] for c in described.get("columns", ()) if c["pandas_type"] == "categorical"]
    except (ValueError, TypeError, KeyError, AttributeError):
        logger.info("pandas' metadata is damaged", exc_info=True)
        return
    for column in columns:
        if column.name in index:
            column.role = Role.IDENTIFIER
        elif column.name in factors and column.categories is None:
            column.categories = ()


def _is_sequence(cell: object) -> bool:
    return isinstance(cell, list | tuple) or (isinstance(cell, np.ndarray) and cell.ndim > 0)


def _cell_text(cell: object) -> str | None:
    if is_absent(cell):
        return None
    return cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell)


def _from_sequences(name: str, cells: Sequence[Any], depth: int) -> list[RawColumn]:
    lengths = {len(cell) for cell in cells if cell is not None} - {0}
    if len(lengths) != 1:
        spread = f"being lists of {min(lengths)} to {max(lengths)} items" if lengths else "being empty"
        return [unreadable(name, len(cells), spread)]
    width = lengths.pop()
    check_table(len(cells), width)
    rows = [[None] * width if cell is None or not len(cell) else cell for cell in cells]
    columns = []
    for place, part in enumerate(zip(*rows, strict=True), 1):
        columns += from_cells(f"{name}.{place}", part, depth + 1)
        check_table(len(cells), len(columns))
    return columns


def from_records(records: Sequence[Any], prefix: str = "", depth: int = 0) -> list[RawColumn]:
    """A column for each key that any of the mappings has. None is a row without values."""
    keys = dict.fromkeys(key for record in records if record for key in record)
    check_table(len(records), len(keys))
    columns = []
    for key in keys:
        cells = [record.get(key) if record else None for record in records]
        columns += from_cells(f"{prefix}{key}", cells, depth + 1)
        check_table(len(records), len(columns))
    return columns


def from_cells(name: str, cells: Sequence[Any], depth: int = 0) -> list[RawColumn]:
    """One column from Python's values, or several if they are mappings, or lists of one length."""
    kinds = set(map(type, cells)) - {type(None)}
    if all(issubclass(kind, Real) and kind is not bool for kind in kinds):
        try:
            return [RawColumn(name, [np.array(cells, dtype=np.float64)])]
        except OverflowError:
            return [unreadable(name, len(cells), "being too large")]
    if any(issubclass(kind, list | tuple | np.ndarray | Mapping) for kind in kinds):
        cells = [cell if _is_sequence(cell) or not is_absent(cell) else None for cell in cells]
        present = [cell for cell in cells if cell is not None]
        if depth < _DEEPEST and all(map(_is_sequence, present)):
            return _from_sequences(name, cells, depth)
        if depth < _DEEPEST and all(isinstance(cell, Mapping) for cell in present):
            return from_records(cells, f"{name}.", depth)
        return [unreadable(name, len(cells), "being nested in different ways")]
    # Half of a surrogate pair, which JSON allows, cannot be stored.
    texts = [text and text.encode(errors="replace").decode() for text in map(_cell_text, cells)]
    column = RawColumn(name, literal=True)
    column.add(pl.Series(texts, dtype=pl.String))
    return [column]


def from_vector(name: str, values: NDArray[Any]) -> list[RawColumn]:
    """A column from a numpy vector, which may be masked; or several, if it holds lists."""
    absent = np.ma.getmaskarray(values)
    values = np.ma.getdata(values)
    kind = values.dtype.kind
    if kind in "iuf":
        with np.errstate(all="ignore"):
            numbers = np.asarray(values, dtype=np.float64)
        return [RawColumn(name, [np.where(absent, np.nan, numbers) if absent.any() else numbers])]
    if kind not in "bOSUTM":
        return [unreadable(name, len(values), f"of type {values.dtype}")]
    cells = [None if gone else cell for gone, cell in zip(absent.tolist(), values, strict=True)]
    if kind in "bM":
        return [RawColumn(name, [pl.Series(map(_cell_text, cells), dtype=pl.String)], categories=())]
    return from_cells(name, cells)


def from_array(array: NDArray[Any]) -> list[RawColumn]:
    """Columns from a (rows, columns) array or a vector of records."""
    if isinstance(array, np.matrix):
        array = np.asarray(array)
    if array.dtype.names and array.ndim == 1:
        check_table(len(array), len(array.dtype.names))
        return [column for name in array.dtype.names for column in from_field(name, array[name])]
    if array.ndim != 2:
        raise InputError(f"a table is an array of shape (rows, columns), not {array.shape}")
    if array.dtype.kind in "cVm":
        raise InputError(f"a table holds real numbers or text, not {array.dtype}")
    check_table(*array.shape)
    columns = [column for index in range(array.shape[1]) for column in from_vector("", array[:, index])]
    for column in columns:
        # Numpy turns NaN among strings into the text "nan".
        column.literal = array.dtype.kind == "O"
    return columns


def from_field(name: str, values: NDArray[Any]) -> list[RawColumn]:
    """A named vector, or the columns name.1, name.2, … of an array with more dimensions."""
    if values.dtype.names:
        return [unreadable(name, len(values), "being records")]
    if values.ndim == 1:
        return from_vector(name, values)
    flat = values.reshape(len(values), -1) if len(values) else np.empty((0, 0))
    check_table(*flat.shape)
    return [column for place, part in enumerate(flat.T, 1) for column in from_vector(f"{name}.{place}", part)]


def from_any(name: str, values: Any) -> list[RawColumn]:
    """The column that is a list, a numpy vector, or a series of pandas or polars."""
    if isinstance(values, list | tuple):
        return from_cells(name, values)
    if isinstance(values, pl.Series):
        return from_series(values.alias(name))
    if np.ndim(values) == 0:
        raise InputError("each value of the mapping must be one column")
    if hasattr(values, "iloc") and values.ndim == 1:
        return _from_pandas_column(name, values)
    return from_field(name, np.asanyarray(values))


def _from_pandas_column(name: str, series: Any) -> list[RawColumn]:
    kind = series.dtype
    if kind.kind in "iuf":
        return from_vector(name, series.to_numpy(dtype=np.float64, na_value=np.nan))
    if kind.kind == "m":
        return [RawColumn(name, [series.dt.total_seconds().to_numpy()], notes=["read in seconds"])]
    if kind.kind == "c":
        return [unreadable(name, len(series), "being complex")]
    if kind.name == "category":
        levels = [str(level) for level in kind.categories]
        return [from_codes(name, series.cat.codes.to_numpy(), levels)]
    if kind.kind in "bM" or kind.name.startswith(("period", "interval")):
        cells = pl.Series(map(_cell_text, series.tolist()), dtype=pl.String)
        return [RawColumn(name, [cells], categories=())]
    return from_cells(name, series.tolist())


def from_codes(name: str, codes: NDArray[Any], levels: Sequence[str]) -> RawColumn:
    """A factor from indices into `levels`, with −1 for a missing value."""
    cells = pl.Series([None, *levels], dtype=pl.String).gather(codes.astype(np.int64) + 1)
    return RawColumn(name, [cells], [level.strip() for level in levels], literal=True)


def from_pandas(frame: Any) -> list[RawColumn]:
    """Columns from a pandas frame, with its index first if that says more than the row's number."""
    check_table(*frame.shape)
    columns = []
    for level, name in enumerate(frame.index.names):
        values = frame.index.get_level_values(level)
        if name is not None or values.dtype.kind not in "iuf":
            columns += _from_pandas_column("" if name is None else str(name), values.to_series())
    for column in columns:
        column.role = Role.IDENTIFIER
    numbered = list(frame.columns) == list(range(frame.shape[1]))
    for position, name in enumerate(frame.columns):
        text = " ".join(map(str, name)) if isinstance(name, tuple) else str(name)
        columns += _from_pandas_column("" if numbered else text, frame.iloc[:, position])
    return columns
