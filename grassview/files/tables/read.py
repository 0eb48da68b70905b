"""The three ways in: a file, pasted text, and an object of Python's. Polars is imported on first use."""

from __future__ import annotations

import io
import threading
import zipfile
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from grassview.base.checks import file_path
from grassview.base.errors import InputError
from grassview.base.wording import shown
from grassview.data.table import Reading, Table
from grassview.files import limits
from grassview.files.encoding import decode
from grassview.files.source import parsing, read_bytes, reading, unpacked
from grassview.files.tables.formats import HDF5_MAGIC, file_format
from grassview.files.tables.options import READING_SHARE, TableOptions, Watch

if TYPE_CHECKING:
    from grassview.files.tables.assemble import RawTable

_WITH_SHEETS = ("workbook", "r", "npz", "matlab", "json", "h5ad")


def _read_large(path: Path, kind: str, options: TableOptions, watch: Watch) -> RawTable | None:
    """Read the formats to which the larger limit of size applies. For any other, return None."""
    from grassview.files.tables import annotated, arrays, arrow, delimited, parquet

    if kind == "parquet":
        return parquet.read_parquet(path, watch)
    if kind == "arrow":
        return arrow.read_arrow(read_bytes(path, limits.MAX_TABLE_BYTES), watch)
    if kind == "npy":
        return arrays.read_npy(read_bytes(path, limits.MAX_TABLE_BYTES), options)
    with path.open("rb") as file:
        if kind == "npz":
            with parsing("npz file"):
                return arrays.read_npz(zipfile.ZipFile(file), options)
        if kind == "h5ad":
            is_packed = file.read(len(HDF5_MAGIC)) != HDF5_MAGIC
            source = io.BytesIO(read_bytes(path, limits.MAX_UNPACKED_BYTES)) if is_packed else path
            return annotated.read_h5ad(source, options)
        if kind == "text":
            size = path.stat().st_size
            with unpacked(file) as stream:
                return delimited.read_delimited(
                    stream, options, lambda: watch(READING_SHARE * file.tell() / size)
                )
    return None


def _read_raw(path: Path, options: TableOptions, watch: Watch) -> RawTable:
    from grassview.files.tables import arff, arrays, json_tables, matlab, r_tables, statistical, workbook

    limits.check_size(path.stat().st_size, limits.MAX_TABLE_BYTES)
    kind, _ = file_format(path)
    if options.sheet is not None and kind not in _WITH_SHEETS:
        raise InputError(
            f"there is no sheet '{options.sheet}': only workbooks and files of several arrays have sheets"
        )
    if (raw := _read_large(path, kind, options, watch)) is not None:
        return raw
    data = read_bytes(path, limits.MAX_UNPACKED_BYTES)
    readers: dict[str, Callable[[], RawTable]] = {
        "workbook": lambda: workbook.read_workbook(data, options, watch),
        "r": lambda: r_tables.read_r(data, path.stem, options),
        "arff": lambda: arff.read_arff(decode(data, options.encoding), watch),
        "json": lambda: json_tables.read_json(decode(data, options.encoding), options, watch),
        "matlab": lambda: matlab.read_matlab(data, options),
        "matrix market": lambda: arrays.read_matrix_market(data, options),
    }
    return readers[kind]() if kind in readers else statistical.read_statistical(data, kind, options)


def _table(name: str, raw: RawTable, options: TableOptions, watch: Watch) -> Table:
    from grassview.files.tables.assemble import assemble
    from grassview.files.tables.transposing import transposed

    if options.transpose and not raw.transposed:
        raw = transposed(raw, options, watch)
    return assemble(name, raw, options, watch)


def _labelled(table: Table, options: TableOptions, watch: Watch) -> Table:
    if options.labels is None:
        return table
    from grassview.files.tables.labels import with_labels

    return with_labels(table, Path(options.labels), _read_raw, replace(watch, progress=None))


def read_table(
    path: str | Path,
    options: TableOptions | None = None,
    *,
    transpose: bool = False,
    labels: str | Path | None = None,
    progress: Callable[[float], None] | None = None,
    cancel: threading.Event | None = None,
) -> Table:
    """Read a table of data, and guess which of its columns are measurements, labels and identifiers.

    The format is known by content: delimited text, xlsx, xls, ODS, Parquet, Arrow, Feather, JSON, JSON Lines,
    npy, npz, MATLAB, Matrix Market, word vectors, ARFF, rda, rds and, with extras, h5ad, SPSS, Stata and SAS.
    The file may be compressed. Nothing is unpickled.

    Parameters
    ----------
    path : str or Path
        The file.
    options : grassview.files.tables.TableOptions, optional
        Overrides of what would be found from the file, such as its sheet, separator or header.
    transpose : bool, default False
        Make the file's rows the columns, as for genes in rows.
    labels : str or Path, optional
        A second file with a label, or a row of labels, for each row.
    progress : callable, optional
        Called with the fraction done, from 0 to 1.
    cancel : threading.Event, optional
        Setting it stops the reading with `Cancelled`.

    Returns
    -------
    Table
        Its `columns` each have a name, a role and values of shape (rows,). Its `all_notes` tell whatever
        was skipped or guessed.

    Raises
    ------
    InputError
        If the file cannot be read, with the cause.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("trees.csv").write_text("girth,height,kind\\n1.5,20,oak\\nNA,30,elm\\n2.5,25,elm\\n")
    >>> table = read_table("trees.csv")
    >>> table.rows, table.names("measurement"), table.names("label")
    (3, ('girth', 'height'), ('kind',))
    >>> table.column("girth").mean
    2.0
    """
    path = file_path(path)
    if not isinstance(options, TableOptions | None):
        raise InputError(f"options must be a TableOptions, not {shown(options)}")
    if not (progress is None or callable(progress)):
        raise InputError(f"progress must be a function, not {shown(progress)}")
    options = options or TableOptions()
    if transpose is not False:
        options = replace(options, transpose=transpose)
    if labels is not None:
        options = replace(options, labels=labels)
    watch = Watch(progress, cancel)
    watch(0.0)
    with reading(path):
        table = _table(path.name, _read_raw(path, options, watch), options, watch)
    return _labelled(table, options, watch)


def read_pasted(text: str, options: TableOptions | None = None) -> Table:
    """Read cells copied from a spreadsheet, any delimited text, or JSON."""
    from grassview.files.tables.delimited import read_delimited
    from grassview.files.tables.formats import HEAD_BYTES, text_format
    from grassview.files.tables.json_tables import read_json

    options = replace(options or TableOptions(), encoding="utf-8")
    try:
        if text_format(text[:HEAD_BYTES], "") == "json":
            raw = read_json(text, options, Watch())
        else:
            raw = read_delimited(io.BytesIO(text.encode(errors="replace")), options, lambda: None)
        raw.reading = replace(raw.reading, encoding=None)
        table = _table("pasted cells", raw, options, Watch())
    except InputError as error:
        raise InputError(f"cannot read the pasted cells: {error}") from error
    return _labelled(table, options, Watch())


def _raw_object(data: Any, options: TableOptions) -> RawTable:
    import polars as pl

    from grassview.files.tables import annotated, arrays, frames
    from grassview.files.tables.assemble import RawTable

    if hasattr(data, "obsm") and hasattr(data, "obs"):
        return annotated.from_anndata(data, options)
    if options.sheet is not None:
        raise InputError(f"there is no entry '{options.sheet}': only an AnnData has entries")
    if isinstance(data, pl.DataFrame | pl.LazyFrame):
        columns = [column for series in data.lazy().collect() for column in frames.from_series(series)]
    elif hasattr(data, "iloc") and hasattr(data, "columns"):
        columns = frames.from_pandas(data)
    elif isinstance(data, Mapping):
        columns = [column for key, values in data.items() for column in frames.from_any(str(key), values)]
    elif isinstance(data, list) and data and all(isinstance(record, Mapping) for record in data):
        columns = frames.from_records(data)
    elif hasattr(data, "toarray"):
        columns = frames.from_array(arrays.dense(data))
    else:
        try:
            array = np.asanyarray(data)
        except ValueError:
            raise InputError("the rows are not all of one length") from None
        if array.ndim == 0:
            raise InputError(f"a table is an array or a data frame, not {type(data).__name__}")
        columns = frames.from_array(array)
    return RawTable(columns, Reading())


def as_table(data: Any, name: str = "data", *, sheet: str | None = None) -> Table:
    """A table from an array of shape (rows, columns), a data frame, an AnnData, or a mapping of columns.

    The array may be sparse, and the frame pandas' or polars'. Of an AnnData, `sheet` names an entry of obsm
    or "X", and obs gives the labels. The values are copied. A `Table` is returned as it is.
    """
    if isinstance(data, Table):
        return data
    options = TableOptions(sheet=sheet)
    return _table(name, _raw_object(data, options), options, Watch())
