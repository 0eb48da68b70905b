"""R's data frames, tibbles and matrices."""

import numpy as np
import polars as pl

from grassview.base.errors import InputError
from grassview.base.wording import listed
from grassview.data.table import Reading
from grassview.files.limits import check_table
from grassview.files.r_objects import RValue, parse_r
from grassview.files.source import parsing
from grassview.files.tables.assemble import RawTable
from grassview.files.tables.columns import RawColumn
from grassview.files.tables.frames import from_cells, from_series, from_vector, unreadable
from grassview.files.tables.options import TableOptions, sheet_note


def _is_frame(value: RValue) -> bool:
    return isinstance(value.data, list) and "data.frame" in value.attribute("class")


def _is_matrix(value: RValue) -> bool:
    return isinstance(value.data, np.ndarray) and len(value.shape) == 2


def r_tables(objects: dict[str, RValue]) -> dict[str, RValue]:
    """The frames and matrices among `objects`, and within those that are plain lists."""
    tables = {}
    for name, value in objects.items():
        if _is_frame(value) or _is_matrix(value):
            tables[name] = value
        elif isinstance(value.data, list):
            names = value.attribute("names") or range(1, len(value.data) + 1)
            tables |= r_tables(
                {f"{name}${part}": item for part, item in zip(names, value.data, strict=False)}
            )
    return tables


def _vector(name: str, value: RValue) -> RawColumn:
    classes = value.attribute("class")
    if "factor" in classes:
        levels = value.attribute("levels")
        cells = pl.Series([None, *levels], dtype=pl.String).gather(np.ma.filled(value.data, 0))
        return RawColumn(
            name, [cells], [level.strip() for level in levels if level is not None], literal=True
        )
    if "integer64" in classes:
        return from_vector(name, np.ma.masked_equal(value.data.view(np.int64), np.iinfo(np.int64).min))[0]
    if "Date" in classes or "POSIXct" in classes:
        counts = pl.Series(name, np.ma.filled(value.data.astype(float), np.nan)).cast(pl.Int64, strict=False)
        if "Date" in classes:
            return from_series(counts.cast(pl.Date))[0]
        return RawColumn(name, [(counts * 1000).cast(pl.Datetime("ms")).dt.to_string("%F %T")], ())
    return from_vector(name, value.data)[0]


def _columns(name: str, value: RValue, rows: int) -> list[RawColumn]:
    """The columns of a vector, matrix or frame. Those within another frame have its `name` before theirs."""
    if _is_frame(value):
        names = value.attribute("names") or [""] * len(value.data)
        parts = list(zip(names, value.data, strict=True))
    elif _is_matrix(value):
        check_table(*value.shape)
        dimnames = value.attribute("dimnames")
        names = dimnames[1].data if dimnames and dimnames[1].data is not None else [""] * value.shape[1]
        vectors = value.data.reshape(value.shape[::-1])
        parts = [(part, RValue(vector)) for part, vector in zip(names, vectors, strict=True)]
    elif isinstance(value.data, np.ndarray) and len(value.data) == rows:
        return [_vector(name, value)]
    elif isinstance(value.data, list) and len(value.data) == rows:
        items = [item.data.tolist() if isinstance(item.data, np.ndarray) else None for item in value.data]
        return from_cells(name, items)
    else:
        return [unreadable(name, rows, "being of no plain type")]
    columns = []
    for index, (part, item) in enumerate(parts, 1):
        full = (f"{name}.{part or index}" if len(parts) > 1 else name) if name else part or ""
        columns += _columns(full, item, rows)
    return columns


def _row_names(value: RValue) -> tuple[int, list[RawColumn]]:
    """The number of rows, and their names as a column unless they are only numbers."""
    if _is_frame(value):
        names = value.attributes["row.names"].data
        # R stores the row numbers 1, …, n as (NA, ±n).
        rows = abs(int(names[1])) if len(names) == 2 and names[0] is np.ma.masked else len(names)
    else:
        rows = value.shape[0]
        dimnames = value.attribute("dimnames")
        names = dimnames[0].data if dimnames else None
    check_table(rows, len(value.data) if _is_frame(value) else 1)
    if names is None or names.dtype != object or all(str(name).isdigit() for name in names):
        return rows, []
    return rows, from_vector("", names)


def read_r(data: bytes, name: str, options: TableOptions) -> RawTable:
    """Read the chosen object, or else the largest frame or matrix."""
    objects = parse_r(data, name)
    with parsing("R file"):
        tables = r_tables(objects)
        if not tables:
            shapes = [f"{key} {' × '.join(map(str, value.shape))}".strip() for key, value in objects.items()]
            raise InputError(f"it holds no data frame or matrix, only: {listed(shapes)}")
        chosen = options.sheet_among(list(tables), "object")

        def cells(value: RValue) -> int:
            return _row_names(value)[0] * len(value.data) if _is_frame(value) else len(value.data)

        sheet = chosen or max(tables, key=lambda key: cells(tables[key]))
        rows, row_names = _row_names(tables[sheet])
        columns = _columns("", tables[sheet], rows)
    if row_names and not any(column.name for column in columns):
        # The row names go last, so that the unnamed columns are V1, V2, … as in R.
        row_names[0].name = "rownames"
        columns += row_names
        row_names = []
    notes = []
    if len(tables) > 1 and not chosen:
        notes.append(sheet_note("object", sheet, list(tables)))
    return RawTable(row_names + columns, Reading("r", tuple(tables), sheet), notes)
