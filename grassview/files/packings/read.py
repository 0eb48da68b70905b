"""Reading a packing from any of the formats, which are known by content.

The functions here pass generators as (N, n, m). The exception is complex lines from a file that does not
state its field. They are passed as (N, m), and `_record` makes real planes of them unless the complex field
was asked for, as programs for release 0.1.0 expect.
"""

import logging
import math
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from grassview.base.arrays import Floats, Scalars
from grassview.base.checks import file_path
from grassview.base.errors import InputError
from grassview.base.limits import MAX_COORDINATES, check_space
from grassview.base.wording import shown
from grassview.catalog.standing import standing
from grassview.files.encoding import decode
from grassview.files.limits import MAX_PACKING_BYTES
from grassview.files.npy import NPY_MAGIC, parse_npy
from grassview.files.numbers import Numbers, parse_numbers
from grassview.files.packings import shapes
from grassview.files.packings.gradients import gradient_record
from grassview.files.packings.matlab import GRASSBOX_VARIABLE, MAT_MAGIC, OWN_VARIABLE, parse_mat
from grassview.files.packings.record import FORMAT, PackingRecord, RealPlanesRecord, from_json
from grassview.files.packings.shapes import Shape, describe, is_orthonormal, is_unit
from grassview.files.source import plain_name, read_bytes, reading
from grassview.geometry.metric import Metric
from grassview.geometry.packing import Packing
from grassview.geometry.pairs import least_squared_distance
from grassview.geometry.sharing import largest_correlation
from grassview.geometry.space import Field

logger = logging.getLogger(__name__)


def _reshape(values: Floats, shape: Shape) -> Floats:
    if values.size != math.prod(shape):
        raise InputError(f"it holds {values.size} numbers, but {describe(shape)} need {math.prod(shape)}")
    return values.reshape(shape[::-1])


def _complex_from_flat(values: Floats, shape: Shape) -> Scalars:
    m, n, N = check_space(*shape)
    if values.size != 2 * m * n * N:
        wanted = describe(shape, Field.COMPLEX)
        raise InputError(f"it holds {values.size} numbers, but {wanted} need {2 * m * n * N}")
    return shapes.complex_rows(values, N).reshape(N, n, m)


def _from_flat(values: Floats, shape: Shape | None, name: str, field: Field | None) -> Scalars:
    lines = shapes.complex_shape_in_name(name)
    if field is Field.COMPLEX:
        if shape is None and lines is None and (fitting := shapes.complex_line_shapes(values)):
            lines = shapes.only(fitting, field=field)
        shape = shape or lines
        if shape and (shape == lines or values.size != math.prod(shape)):
            return _complex_from_flat(values, shape)
    named = lines and (2 * lines[0], 2, lines[2])
    shape = shape or named or shapes.only(shapes.flat_shapes(values))
    m, n, N = shape
    check_space(m, n, N)
    if n == 2 and m % 2 == 0 and values.size == m * N:
        rows = shapes.complex_rows(values, N)
        if shape == named or is_unit(rows):
            return rows
    if shape == named and values.size != m * n * N:
        raise InputError(f"it holds {values.size} numbers, but {N} lines in C^{m // 2} need {m * N}")
    return _reshape(values, shape)


def _from_rows(rows: Floats, shape: Shape | None, *, lines_expected: bool) -> Floats:
    count, width = rows.shape
    if shape is None:
        if count < width and is_unit(rows.T) and not is_unit(rows):
            # One vector to a column, as frames and FSL's gradient tables are kept.
            return _from_rows(rows.T, None, lines_expected=lines_expected)
        if width == 4 and is_unit(rows[:, :3]) and not is_unit(rows):
            # Gradient tables may have a b-value after each direction.
            shapes.only([(3, 1, count), (4, 1, count)])
        shape = shapes.only(shapes.row_shapes(rows, lines_expected=lines_expected))
    m, n, N = shape
    if (width, count, m, n) == (4, N, 3, 1):
        if not (is_unit(rows[:, :3]) and rows[:, 3].min() >= 0):
            raise InputError(
                "its vectors have 4 coordinates, and the last is not a b-value after a direction"
            )
        return rows[:, None, :3]
    if width != m and (count, width) == (m, n * N):
        rows = rows.T
    elif width not in (m, m * n) and rows.size == m * n * N:
        raise InputError(f"its vectors have {width} coordinates, but {describe(shape)} need {m}")
    return _reshape(rows, shape)


def _from_numbers(numbers: Numbers, shape: Shape | None, name: str, field: Field | None) -> Scalars:
    if shape and numbers.stated_complex:
        return _complex_from_flat(numbers.values, shape)
    widths = numbers.widths
    if max(widths) == 1 or len(widths) == 1:
        return _from_flat(numbers.values, shape, name, field)
    # Fortran fills each line and leaves the last one short.
    filled = len(set(widths[:-1])) == 1 and widths[-1] < widths[0]
    if shape and filled and numbers.values.size == math.prod(shape):
        return _reshape(numbers.values, shape)
    rows = numbers.rows()
    block = numbers.block()
    if shape is None and block and 1 < block < rows.shape[1]:
        shape = rows.shape[1], block, len(rows) // block
    return _from_rows(rows, shape, lines_expected=not numbers.commas)


def _record(generators: Scalars, field: Field | None) -> PackingRecord:
    if generators.ndim == 2 and field is not Field.COMPLEX:
        return RealPlanesRecord(Packing(shapes.real_planes(generators)), lines=Packing(generators))
    return PackingRecord(Packing(generators))


def _from_text(text: str, shape: Shape | None, name: str, field: Field | None) -> PackingRecord:
    expected = shape or shapes.shape_in_name(name)
    count = math.prod(expected) if expected else None
    numbers = parse_numbers(text, count, allow_complex=field is Field.COMPLEX)
    # The file's own comment outranks its name, which anyone may have changed.
    shape = shape or numbers.stated or expected
    if shape:
        check_space(*shape)
    generators = _from_numbers(numbers, shape, name, field)
    try:
        return _record(generators, field)
    except InputError as error:
        subspace = re.search(r"subspace (\d+)", str(error))
        if subspace and np.isrealobj(generators) and len(numbers.lines) % len(generators) == 0:
            line = numbers.lines[(int(subspace[1]) - 1) * len(numbers.lines) // len(generators)]
            raise InputError(f"{error} (it starts on line {line})") from None
        raise


def _from_array(
    array: NDArray[Any], shape: Shape | None, name: str, field: Field | None, *, either_order: bool = False
) -> Scalars:
    if array.dtype.kind not in "iufc" or not 1 <= array.ndim <= 3 or not array.size:
        raise InputError(f"a packing is numbers of shape (N, n, m), not {array.dtype} of shape {array.shape}")
    if array.size > MAX_COORDINATES:
        raise InputError(f"{array.size:,} coordinates is above the limit of {MAX_COORDINATES:,}")
    array = array.astype(Field.of(array).dtype)
    if array.dtype.kind == "c" and array.ndim < 3:
        if array.ndim != 2:
            raise InputError(f"complex lines are an array of shape (N, d), not {array.shape}")
        by_column = is_unit(array.T) and not is_unit(array)
        if shape and field is Field.COMPLEX and shape[0] != shape[2]:
            by_column = array.shape == (shape[0], shape[2])
        return array.T if by_column else array
    if array.ndim == 3:
        # MATLAB users mostly stack m × n matrices along the last axis.
        orders = [array, array.T] if either_order else [array]
        orders = [order for order in orders if shape in (None, order.shape[::-1])] or orders[:1]
        orders = [order for order in orders if is_orthonormal(order)] or orders
        orders = [order for order in orders if order.shape[1] < order.shape[2]] or orders[:1]
        shapes.only(list(dict.fromkeys(order.shape[::-1] for order in orders)), field=Field.of(array))
        return orders[0]
    shape = shape or shapes.shape_in_name(name)
    if array.ndim == 1 or 1 in array.shape:
        return _from_flat(array.ravel(), shape, name, field)
    return _from_rows(array, shape, lines_expected=True)


def _from_mat(data: bytes, shape: Shape | None, name: str, field: Field | None) -> PackingRecord:
    variable, array, texts = parse_mat(data)
    grassbox = variable == GRASSBOX_VARIABLE and array.ndim == 3 and array.dtype.kind == "c"
    own = (grassbox or variable == OWN_VARIABLE) and texts.get("metric") in list(Metric)
    array = array.T if grassbox else array
    record = _record(_from_array(array, shape, name, field, either_order=not (own or grassbox)), field)
    if not own:
        return record
    seed = int(texts["seed"]) if re.fullmatch(r"-?\d{1,99}", texts.get("seed", "")) else None
    return replace(record, metric=Metric(texts["metric"]), seed=seed, origin=texts.get("origin", ""))


def _parse(data: bytes, shape: Shape | None, path: Path, field: Field | None) -> PackingRecord:
    name = plain_name(path).name
    suffix = Path(name).suffix.lower()
    if data.startswith(NPY_MAGIC) or suffix == ".npy":
        return _record(_from_array(parse_npy(data, MAX_PACKING_BYTES), shape, name, field), field)
    if data.startswith(MAT_MAGIC) or (suffix == ".mat" and b"\0" in data[:20]):
        return _from_mat(data, shape, name, field)
    text = decode(data)
    if re.match(r'\s*\{\s*"' if suffix != ".json" else r"\s*[\[{]", text):
        return from_json(text.lstrip())
    if f'"{FORMAT}"' in text and "{" in text:
        # Behind a comment or in a code fence, its numbers would otherwise be read as plain vectors.
        return from_json(text[text.index("{") : text.rfind("}") + 1])
    return gradient_record(text, path, shape) or _from_text(text, shape, name, field)


def read_packing_record(
    path: str | Path, shape: Shape | None = None, field: Field | str | None = None
) -> PackingRecord:
    """Read a packing with its metric, seed and origin, where the format carries them.

    The shape (m, n, N) comes from `shape`, else from the content or the name. Raises `AmbiguousShape`,
    which lists the candidates, if they leave it open.
    """
    path = file_path(path)
    field = None if field is None else Field(field)
    if shape is not None:
        is_sequence = isinstance(shape, tuple | list | np.ndarray)
        if not is_sequence or np.array(shape, dtype=object).shape != (3,):
            raise InputError(f"a shape is the three numbers (m, n, N), not {shown(shape)}")
        shape = check_space(*shape)
    with reading(path), np.errstate(all="ignore"):
        record = _parse(read_bytes(path, MAX_PACKING_BYTES), shape, path, field)
        held = record.packing
        if field is Field.REAL and held.field is not field:
            raise InputError(f"it holds {held.describe()}, not a real packing")
        if field is Field.COMPLEX:
            record = PackingRecord(Packing(held.bases, field), record.metric, record.seed, record.origin)
        if shape not in (None, held.space):
            raise InputError(f"it holds {held.describe()}, not {describe(shape, record.packing.field)}")
    return record


def complex_lines_note(path: Path, record: RealPlanesRecord) -> str:
    """What the file holds, how good that is, and how to read it so."""
    lines = record.lines
    rank = standing(*lines.space, least_squared_distance(lines), field=lines.field)
    return (
        f"{path.name} holds {lines.describe()} of coherence {largest_correlation(lines):.8f} ({rank.text}). "
        f'They are read as {record.packing.describe()}: give --field complex, or field="complex" in Python, '
        "for the lines themselves."
    )


def read_packing(
    path: str | Path, shape: Shape | None = None, *, field: Field | str | None = None
) -> Packing:
    """Read a packing in any format: JSON, npy, mat, the field's text layouts, or a gradient table.

    A gradient table gives the lines of all its shells in R³, without the b = 0 rows; `read_gradients`
    keeps those and the b-values.

    Parameters
    ----------
    path : str or Path
        The format is known from the content.
    shape : (m, n, N), optional
        N subspaces of dimension n in R^m or C^m. By default it comes from the file's content or name, and if
        those leave it open, the error lists the shapes that fit.
    field : {"real", "complex"}, optional
        By default the file's own. But Game of Sloanes text and a complex array of two axes give the real
        planes span(z, iz) in R^2m, with a note in the log, unless "complex" is asked for. "complex" puts
        a real packing into C^m.

    Returns
    -------
    Packing
        Its `bases` have the shape (N, n, m): each subspace is spanned by n orthonormal rows.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("axes.txt").write_text("1 0 0\\n0 1 0\\n0 0.6 0.8\\n")
    >>> read_packing("axes.txt").bases.shape
    (3, 1, 3)
    """
    record = read_packing_record(path, shape, field)
    if field is None and isinstance(record, RealPlanesRecord):
        logger.warning("%s", complex_lines_note(file_path(path), record))
    return record.packing
