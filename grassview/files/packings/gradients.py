"""A gradient table that is opened as a packing gives its lines in R³."""

from dataclasses import dataclass, field
from pathlib import Path

from grassview.base.errors import InputError
from grassview.directions.table import GradientTable
from grassview.files.gradients.formats import format_in_name
from grassview.files.gradients.read import Likeness, Options, likeness, parse_gradients
from grassview.files.gradients.scanners import SeveralSets
from grassview.files.numbers import parse_numbers
from grassview.files.packings import shapes
from grassview.files.packings.record import PackingRecord
from grassview.files.packings.shapes import Shape


@dataclass(frozen=True)
class GradientRecord(PackingRecord):
    """The lines of all shells together, and the table that they come from."""

    table: GradientTable = field(kw_only=True)


def _table_in(text: str, path: Path) -> GradientTable:
    try:
        return parse_gradients(text, path, Options())
    except SeveralSets as error:
        raise InputError(f"{error}, in 'grassview directions score' or 'convert'") from None


def gradient_record(text: str, path: Path, shape: Shape | None) -> GradientRecord | None:
    """The lines of `text` if it is a gradient table, and None if it is a plain packing.

    A `shape` of lines in R³ settles a doubt in favour of the table, and any other shape against it.
    """
    if shape is not None and shape[:2] != (3, 1):
        return None
    if shape is None and shapes.shape_in_name(path.name) and not format_in_name(path):
        return None
    found = likeness(text, path)
    if found is Likeness.NONE:
        return None
    table = _table_in(text, path)
    count = len(table.weighted)
    if shape is None and found is Likeness.POSSIBLE:
        widths = parse_numbers(text, allow_nan=True).widths
        shapes.only([(3, 1, count), (widths[0], 1, len(widths))], "as a gradient table or as plain vectors")
    if shape is None and found is Likeness.LIKELY:
        line = parse_numbers(text, allow_nan=True).lines[int(table.is_b0.argmax())]
        raise shapes.AmbiguousShape(
            f"the vector on line {line} is zero or NaN, so it has rank 0 and is no line; if it is the b = 0 "
            f"row of a gradient table, give --shape 3 1 {count}",
            [(3, 1, count)],
        )
    return GradientRecord(table.packing, table=table)
