"""A quick look at what a file could be, for opening whatever is dropped or named."""

import io
import re
from enum import StrEnum
from pathlib import Path

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.errors import InputError
from grassview.files.encoding import decode
from grassview.files.npy import npy_header, parse_npy
from grassview.files.numbers import parse_numbers
from grassview.files.packings import shapes
from grassview.files.packings.matlab import GRASSBOX_VARIABLE, OWN_VARIABLE
from grassview.files.r_objects import parse_r
from grassview.files.source import plain_name, read_head, reading
from grassview.files.tables.formats import HEAD_BYTES, file_format
from grassview.files.tour_paths import PATH_DIMENSIONS

SESSION_SUFFIX = ".grassview"
# More rows of numbers than this, unless they are unit vectors, are data and not worth a question.
_FEW_ROWS = 30
_SMALL_R_BYTES = 2**21
# The largest packing, of complex numbers, is a little smaller than this.
_SMALL_MAT_BYTES = 2**25 + 2**20


class Kind(StrEnum):
    PACKING = "packing"
    TABLE = "table"
    TOUR_PATH = "tour path"
    SESSION = "session"


def _of_rows(rows: Floats, whole: bool) -> tuple[Kind, ...]:
    """Rows of numbers and nothing else, perhaps only the first of them."""
    if not whole and len(rows) < 2:
        return (Kind.TABLE,)
    if shapes.is_unit(rows) or (whole and shapes.is_unit(rows.T) and len(rows) < rows.shape[1]):
        return Kind.PACKING, Kind.TABLE
    # A fourth column beside a direction is often a weight or a b-value.
    vectors = rows[:, :3] if rows.shape[1] == 4 else rows
    with np.errstate(all="ignore"):
        share_of_units = np.mean(np.abs(np.linalg.norm(vectors, axis=1) - 1) < 1e-3)
    if share_of_units > 0.6:
        return Kind.PACKING, Kind.TABLE
    return (Kind.TABLE, Kind.PACKING) if whole and len(rows) <= _FEW_ROWS else (Kind.TABLE,)


def _of_npy(head: bytes, named: bool) -> tuple[Kind, ...]:
    shape, fortran, dtype = npy_header(stream := io.BytesIO(head))
    if len(shape) == 3:
        # A packing is (N, n, m) and a tour path (columns, d, bases): only orthonormality tells them apart.
        if shape[1] in PATH_DIMENSIONS and len(head) < HEAD_BYTES and dtype.kind == "f":
            array = parse_npy(head, HEAD_BYTES)
            if shapes.is_orthonormal(array.T) and not shapes.is_orthonormal(array):
                return Kind.TOUR_PATH, Kind.PACKING
        return (Kind.PACKING,)
    if dtype.names or dtype.kind not in "iufc" or 0 in shape:
        return (Kind.TABLE,)
    if named or len(shape) != 2 or dtype.kind == "c":
        return (Kind.PACKING,)
    if len(head) < HEAD_BYTES:
        return _of_rows(parse_npy(head, HEAD_BYTES).astype(float), True)
    count = 0 if fortran else (len(head) - stream.tell()) // (dtype.itemsize * shape[1])
    first = np.frombuffer(head, dtype, count * shape[1], stream.tell())
    return _of_rows(first.reshape(count, shape[1]).astype(float), False)


def _of_r(path: Path) -> tuple[Kind, ...]:
    data = read_head(path, _SMALL_R_BYTES)
    if len(data) == _SMALL_R_BYTES:
        return (Kind.TOUR_PATH,) if b"history_array" in data else (Kind.TABLE,)
    # The class names are in the bytes, which saves parsing most files.
    if b"data.frame" in data and b"history_array" not in data:
        return (Kind.TABLE,)
    arrays = [value.shape for value in parse_r(data, "").values()]
    paths = sum(len(shape) == 3 and shape[1] in PATH_DIMENSIONS for shape in arrays)
    if not paths:
        return (Kind.TABLE,)
    return (Kind.TOUR_PATH,) if paths == len(arrays) else (Kind.TOUR_PATH, Kind.TABLE)


def _of_mat(path: Path, named: bool) -> tuple[Kind, ...]:
    from grassview.files.tables.matlab import mat_variables

    data = read_head(path, _SMALL_MAT_BYTES)
    if named or not data.startswith(b"MATLAB "):
        return (Kind.PACKING,)
    if len(data) == _SMALL_MAT_BYTES or not data.startswith(b"MATLAB 5"):
        return (Kind.TABLE,)
    variables, _ = mat_variables(data)
    numeric = [value for value in variables.values() if value.dtype.kind in "iufc" and value.size >= 4]
    if OWN_VARIABLE in variables or GRASSBOX_VARIABLE in variables:
        return (Kind.PACKING,)
    if len(numeric) != 1 or not isinstance(numeric[0], np.ndarray):
        return (Kind.TABLE,)
    if numeric[0].ndim != 2 or numeric[0].dtype.kind == "c":
        return (Kind.PACKING,)
    kinds = _of_rows(numeric[0].astype(float), True)
    return (Kind.PACKING,) if kinds[0] is Kind.PACKING else kinds


def _of_json(head: bytes) -> tuple[Kind, ...]:
    is_packing = re.search(r'"(grassview-packing"|bases"\s*:\s*\[\s*\[)', decode(head))
    return (Kind.PACKING,) if is_packing else (Kind.TABLE,)


def _of_text(head: bytes, name: str, named: bool) -> tuple[Kind, ...]:
    text = decode(head)
    whole = len(head) < HEAD_BYTES
    if shapes.is_sloane_name(name):
        return (Kind.PACKING,)
    try:
        numbers = parse_numbers(text if whole else text[: max(text.rfind("\n"), text.rfind("\r"))])
        if named or numbers.stated or max(numbers.widths) == 1:
            return (Kind.PACKING,)
        kinds = _of_rows(numbers.rows(), whole)
    except InputError:
        return (Kind.PACKING, Kind.TABLE) if named else (Kind.TABLE,)
    has_names = re.match(r"""\s*["']?[^\W\d]""", text)
    return (Kind.TABLE,) if has_names and kinds[0] is Kind.TABLE else kinds


def file_kinds(path: str | Path) -> tuple[Kind, ...]:
    """What the file could be, the likeliest first. If there are several, ask where that is possible.

    Only the start of the file is read, so it may still turn out to be unreadable as that kind.
    """
    path = Path(path)
    name = plain_name(path)
    with reading(path):
        if path.suffix.lower() == SESSION_SUFFIX:
            return (Kind.SESSION,)
        kind, head = file_format(path)
        named = bool(shapes.shape_in_name(name.name))
        if kind == "matlab" or name.suffix.lower() == ".mat":
            return _of_mat(path, named)
        if kind == "json" or name.suffix.lower() == ".json":
            return _of_json(head)
        if kind == "npy":
            return _of_npy(head, named)
        if kind == "r":
            return _of_r(path)
        return _of_text(head, name.name, named) if kind == "text" else (Kind.TABLE,)
