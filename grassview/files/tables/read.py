"""The three ways in: a file, pasted text, and an object of Python's. Polars is imported on first use."""

from __future__ import annotations

import io
import threading
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from grassview.base.errors import InputError
from grassview.data.table import Reading, Table
from grassview.files import limits
from grassview.files.encoding import decode
from grassview.files.npy import parse_npy
from grassview.files.source import parsing, plain_name, read_bytes, read_head, reading, unpacked
from grassview.files.tables.formats import HEAD_BYTES, table_format
from grassview.files.tables.options import TableOptions, Watch

if TYPE_CHECKING:
    from grassview.files.tables.assemble import RawTable


def _read_raw(path: Path, options: TableOptions, watch: Watch) -> RawTable:
    from grassview.files.tables import arff, delimited, frames, parquet, r_tables, workbook
    from grassview.files.tables.assemble import READING_SHARE, RawTable

    size = path.stat().st_size
    limits.check_size(size, limits.MAX_TABLE_BYTES)
    head = read_head(path, HEAD_BYTES)
    if not head:
        raise InputError("the file is empty")
    kind = table_format(head, plain_name(path).suffix.lower())
    if options.sheet is not None and kind not in ("workbook", "r"):
        raise InputError(f"there is no sheet '{options.sheet}': only workbooks and R files have sheets")
    if kind == "workbook":
        return workbook.read_workbook(read_bytes(path, limits.MAX_UNPACKED_BYTES), options, watch)
    if kind == "r":
        return r_tables.read_r(read_bytes(path, limits.MAX_UNPACKED_BYTES), path.stem, options)
    if kind == "parquet":
        return parquet.read_parquet(path, watch)
    if kind == "npy":
        array = parse_npy(read_bytes(path, limits.MAX_TABLE_BYTES), limits.MAX_TABLE_BYTES)
        with parsing("npy file"):
            return RawTable(frames.from_array(array), Reading("npy"))
    if kind == "arff":
        return arff.read_arff(decode(read_bytes(path, limits.MAX_UNPACKED_BYTES), options.encoding), watch)
    with path.open("rb") as file, unpacked(file) as stream:
        return delimited.read_delimited(stream, options, lambda: watch(READING_SHARE * file.tell() / size))


def read_table(
    path: str | Path,
    options: TableOptions | None = None,
    *,
    progress: Callable[[float], None] | None = None,
    cancel: threading.Event | None = None,
) -> Table:
    """Read a table in any format, which is known by content. It may be compressed.

    `progress` is called with the fraction done. Setting `cancel` raises `Cancelled`.
    """
    from grassview.files.tables.assemble import assemble

    path, options, watch = Path(path), options or TableOptions(), Watch(progress, cancel)
    watch(0.0)
    with reading(path):
        return assemble(path.name, _read_raw(path, options, watch), options, watch)


def read_pasted(text: str, options: TableOptions | None = None) -> Table:
    """Read cells copied from a spreadsheet, or any delimited text."""
    from grassview.files.tables.assemble import assemble
    from grassview.files.tables.delimited import read_delimited

    options = replace(options or TableOptions(), encoding="utf-8")
    try:
        raw = read_delimited(io.BytesIO(text.encode(errors="replace")), options, lambda: None)
        raw.reading = replace(raw.reading, encoding=None)
        return assemble("pasted cells", raw, options, Watch())
    except InputError as error:
        raise InputError(f"cannot read the pasted cells: {error}") from error


def as_table(data: Any, name: str = "data") -> Table:
    """A table from a (rows, columns) array, a pandas or polars frame, or a mapping of names to columns.

    The values are copied. A `Table` is returned as it is.
    """
    if isinstance(data, Table):
        return data
    import polars as pl

    from grassview.files.tables import frames
    from grassview.files.tables.assemble import RawTable, assemble

    if isinstance(data, pl.DataFrame | pl.LazyFrame):
        columns = [column for series in data.lazy().collect() for column in frames.from_series(series)]
    elif hasattr(data, "iloc") and hasattr(data, "columns"):
        columns = frames.from_pandas(data)
    elif isinstance(data, Mapping):
        if any(np.ndim(values) != 1 for values in data.values()):
            raise InputError("each value of the mapping must be one column")
        columns = [frames.from_vector(str(key), np.asanyarray(values)) for key, values in data.items()]
    else:
        try:
            array = np.asanyarray(data)
        except ValueError:
            raise InputError("the rows are not all of one length") from None
        if array.ndim == 0:
            raise InputError(f"a table is an array or a data frame, not {type(data).__name__}")
        columns = frames.from_array(array)
    return assemble(name, RawTable(columns, Reading()), TableOptions(), Watch())
