"""Files of arrays: one matrix, or named variables among which are a matrix and its labels."""

import io
import math
import re
import zipfile
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from grassview.base.errors import InputError
from grassview.base.wording import listed, number_text
from grassview.data.table import Reading, Role
from grassview.files.encoding import decode
from grassview.files.limits import MAX_TABLE_BYTES, check_size, check_table
from grassview.files.npy import npy_header, parse_npy
from grassview.files.source import parsing
from grassview.files.tables.assemble import RawTable
from grassview.files.tables.columns import RawColumn
from grassview.files.tables.frames import from_array, from_vector
from grassview.files.tables.headers import Verdict, doubt_note, judge_numbers
from grassview.files.tables.options import TableOptions, sheet_note

_VECTORS = "vectors"
_NAMES_OF_COLUMNS = re.compile(r"feature|col|var|header|gene|wave", re.I)


def dense(matrix: Any, transpose: bool = False) -> NDArray[Any]:
    """An array from an array or a sparse matrix, once its shape is known to be within the limits."""
    if transpose and matrix.ndim == 2:
        matrix = matrix.T
    if isinstance(matrix, np.ndarray):
        return matrix
    check_table(*matrix.shape)
    if hasattr(matrix, "check_format"):
        # scipy follows the indices without looking at them, and its own check passes a falling indptr.
        if np.any(np.diff(matrix.indptr) < 0):
            raise ValueError("a sparse matrix is damaged")
        matrix.check_format(full_check=True)
    return np.asarray(matrix.toarray())


def matrix_table(matrix: Any, reading: Reading, options: TableOptions) -> RawTable:
    """The columns of an array or a sparse matrix. With `header`, its first row holds their names."""
    array = dense(matrix, options.transpose)
    is_numeric = array.ndim == 2 and array.dtype.kind in "iuf" and len(array) > 2
    columns = from_array(array[1:] if is_numeric and options.header else array)
    notes = []
    if is_numeric and options.header:
        for column, value in zip(columns, array[0].tolist(), strict=True):
            column.name = number_text(float(value))
    elif is_numeric and options.header is None:
        with np.errstate(all="ignore"):
            top = array[:100, :300].astype(float)
        top[~np.isfinite(top)] = np.nan
        if judge_numbers(top[0], top[1:]) is Verdict.HEADER:
            notes.append(doubt_note(" ".join(f"{value:g}" for value in top[0])))
    return RawTable(columns, reading, notes, transposed=options.transpose and array.ndim == 2)


def _as_vector(value: Any) -> NDArray[Any] | None:
    if isinstance(value, np.ndarray) and not value.dtype.names and value.size == max(value.shape, default=0):
        return value.ravel() if value.size > 1 else None
    return None


def _is_table(value: Any) -> bool:
    if value.dtype.names:
        return bool(value.ndim == 1)
    return bool(value.ndim == 2 and min(value.shape) > 1 and value.dtype.kind not in "cVm")


def _add_vectors(table: RawTable, vectors: Mapping[str, NDArray[Any]]) -> None:
    """Vectors with a value for each row are labels. One with a name for each column names them."""
    matrix = list(table.columns)
    for name, vector in vectors.items():
        could_name = len(vector) == len(matrix) and not any(column.name for column in matrix)
        says_names = _NAMES_OF_COLUMNS.search(name)
        is_text = vector.dtype.kind in "SUTO"
        if len(vector) == len(matrix[0]) and not (could_name and says_names):
            table.columns += [replace(column, role=Role.LABEL) for column in from_vector(name, vector)]
        elif could_name and (says_names or is_text) and (names := _distinct_names(vector)):
            for column, text in zip(matrix, names, strict=True):
                column.name = text
        elif len(vector) == len(matrix):
            table.notes.append(
                f"'{name}' has a value for each column: if those are the rows, see --transpose"
            )


def _distinct_names(vector: NDArray[Any]) -> list[str]:
    names = from_vector("", vector)[0].text().fill_null("")
    return names.to_list() if names.is_unique().all() else []


def variables_table(variables: Mapping[str, Any], kind: str, options: TableOptions) -> RawTable:
    """The chosen matrix, or else the largest, with its labels. Vectors of one length count as a matrix."""
    vectors = {name: vector for name, value in variables.items() if (vector := _as_vector(value)) is not None}
    sizes = {name: math.prod(value.shape) for name, value in variables.items() if _is_table(value)}
    lengths = Counter(len(vector) for vector in vectors.values() if vector.dtype.kind in "iuf")
    rows = max(lengths, key=lambda length: (lengths[length] > 1, length * lengths[length]), default=0)
    are_labels = any(rows in variables[name].shape for name in sizes)
    if lengths[rows] > 1 and _VECTORS not in sizes:
        sizes[_VECTORS] = 0 if are_labels else rows * lengths[rows]
    if not sizes:
        shapes = [f"{name} {value.shape}" for name, value in variables.items()]
        raise InputError(f"it holds no real matrix{', only: ' + listed(shapes) if shapes else ''}")
    chosen = options.sheet_among(list(sizes), "array")
    sheet = chosen or max(sizes, key=lambda name: sizes[name])
    reading = Reading(kind, tuple(sizes), sheet)
    if sheet in variables and _is_table(variables[sheet]):
        table = matrix_table(variables[sheet], reading, options)
        _add_vectors(table, vectors)
    else:
        columns: list[RawColumn] = []
        for name, vector in vectors.items():
            columns += from_vector(name, vector) if len(vector) == rows else []
        table = RawTable(columns, reading)
    if not chosen and sum(size > 0 for size in sizes.values()) > 1:
        table.notes.append(sheet_note("array", sheet, list(sizes)))
    return table


def read_npy(data: bytes, options: TableOptions) -> RawTable:
    array = parse_npy(data, MAX_TABLE_BYTES)
    with parsing("npy file"):
        return matrix_table(array, Reading("npy"), options)


def _sparse_npz(arrays: Mapping[str, NDArray[Any]]) -> Any:
    """The matrix that scipy's `save_npz` stored as `arrays`."""
    from scipy import sparse

    layout = arrays["format"].astype(str).item()
    shape = tuple(arrays["shape"].tolist())
    check_table(max(shape), min(shape))
    if layout in ("csr", "csc", "bsr"):
        build = getattr(sparse, f"{layout}_array")
        return build((arrays["data"], arrays["indices"], arrays["indptr"]), shape=shape)
    if layout == "dia":
        return sparse.dia_array((arrays["data"], arrays["offsets"]), shape=shape)
    places = arrays["coords"] if "coords" in arrays else (arrays["row"], arrays["col"])
    return sparse.coo_array((arrays["data"], tuple(places)), shape=shape)


def read_npz(archive: zipfile.ZipFile, options: TableOptions) -> RawTable:
    size = sum(member.file_size for member in archive.infolist())
    check_size(size, MAX_TABLE_BYTES, "the unpacked file")
    arrays = {}
    pickled = []
    for member in archive.namelist():
        data = archive.read(member)
        if npy_header(io.BytesIO(data))[2].hasobject:
            pickled.append(member.removesuffix(".npy"))
        else:
            arrays[member.removesuffix(".npy")] = parse_npy(data, MAX_TABLE_BYTES)
    if {"format", "shape", "data"} <= arrays.keys():
        return matrix_table(_sparse_npz(arrays), Reading("npz"), options)
    left_out = f"left out {listed(pickled)}: pickled Python objects are never loaded"
    try:
        table = variables_table(arrays, "npz", options)
    except InputError as error:
        raise InputError(f"{error}; {left_out}" if pickled else str(error)) from None
    table.notes += [left_out] if pickled else []
    return table


def read_matrix_market(data: bytes, options: TableOptions) -> RawTable:
    from scipy.io import mminfo, mmread

    # scipy's parser takes only ASCII, and reads past the end of a last line that has no line end.
    lines = decode(data, options.encoding).replace("\r\n", "\n").replace("\r", "\n")
    lines = lines.replace("\xa0", " ").strip()
    if "\0" in lines:
        raise InputError("it is not a readable Matrix Market file (it holds bytes that are not text)")
    text = lines.encode("ascii", errors="replace") + b"\n"
    with parsing("Matrix Market file"):
        rows, columns, entries, layout, _, symmetry = mminfo(io.BytesIO(text))
        check_table(*((columns, rows) if options.transpose else (rows, columns)))
        if symmetry != "general" and rows != columns:
            raise ValueError(f"a {symmetry} matrix must be square")
        if not rows * columns:
            raise InputError("it holds no rows of data")
        if layout == "coordinate" and not 0 <= entries <= text.count(b"\n"):
            raise ValueError(f"it promises {entries:,} entries, but has fewer lines")
        return matrix_table(mmread(io.BytesIO(text), spmatrix=False), Reading("matrix market"), options)
