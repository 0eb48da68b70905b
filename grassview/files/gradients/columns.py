"""Gradient tables that are plain rows of numbers, told apart by which columns hold directions."""

from dataclasses import replace

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.errors import InputError
from grassview.directions.table import USUAL_B0_THRESHOLD, BScale, GradientTable, check_rows
from grassview.files.gradients.formats import Format
from grassview.files.gradients.lengths import is_unit_or_zero, without_b_values
from grassview.files.gradients.scanners import philips_placeholder

# MRtrix may follow b with the four columns of its phase encoding.
MOST_COLUMNS = 8
_WIDTHS = {
    Format.MRTRIX: range(4, MOST_COLUMNS + 1),
    Format.PHILIPS: [4],
    Format.CARUYER: [4],
    Format.XYZ: [3],
    Format.FSL: [3],
    Format.AZEL: [2],
}


def are_b_values(column: Floats) -> bool:
    """Whether the numbers are too large to be anything but b-values beside unit vectors."""
    return bool(column.min() >= 0 and column.max() >= USUAL_B0_THRESHOLD)


def are_whole(values: Floats) -> bool:
    return bool(np.all(values == np.round(values)))


def _are_short(vectors: Floats) -> bool:
    """Whether the rows fit in the unit cube, as vectors do whose lengths scale the b-value."""
    return bool(np.abs(np.nan_to_num(vectors)).max() <= 1.001)


def _format_by_rows(rows: Floats) -> Format | None:
    width = rows.shape[1]
    if width == 2:
        in_range = np.abs(rows[:, 0]).max() < 6.3 and rows[:, 1].min() >= 0 and rows[:, 1].max() < 3.15
        return Format.AZEL if in_range else None
    if width == 3:
        return Format.XYZ if is_unit_or_zero(rows) else None
    if not 4 <= width <= MOST_COLUMNS:
        return None
    first = rows[:, 0]
    if are_b_values(rows[:, 3]) and _are_short(rows[:, :3]):
        return Format.MRTRIX
    labels = are_b_values(first) or (are_whole(first) and first.min() >= 0)
    if width == 4 and labels and is_unit_or_zero(rows[:, 1:]):
        return Format.CARUYER
    return Format.MRTRIX if is_unit_or_zero(rows[:, :3]) and rows[:, 3].min() >= 0 else None


def guess_layout(rows: Floats, named: Format | None) -> tuple[Format | None, Floats]:
    """The format that the numbers fit, if any, and the numbers with one row for each volume."""
    count, width = rows.shape
    by_rows = _format_by_rows(rows)
    if named is Format.FSL and 3 in rows.shape:
        only_rows_fit = by_rows is Format.XYZ and not is_unit_or_zero(rows.T)
        return (Format.XYZ, rows) if count != 3 or only_rows_fit else (Format.FSL, rows.T)
    if count == 3 and (width > 3 or by_rows is None) and is_unit_or_zero(rows.T):
        return Format.FSL, rows.T
    if count == 3 and width > 6 and abs(np.linalg.norm(rows, axis=0).max() - 1) < 1e-3:
        # The lengths of the columns give the b-values.
        return Format.FSL, rows.T
    if by_rows is None and count == 4 and are_b_values(rows[3]) and _are_short(rows[:3]):
        return Format.MRTRIX, rows.T
    if by_rows is None and named in (Format.MRTRIX, Format.PHILIPS) and width in _WIDTHS[Format.MRTRIX]:
        return Format.MRTRIX, rows
    return by_rows, rows


def stated_layout(rows: Floats, format: Format) -> Floats:
    """The numbers with one row for each volume, if they fit the `format` that the user named."""
    if format is Format.FSL and len(rows) == 3:
        rows = rows.T
    if rows.shape[1] not in _WIDTHS[format]:
        raise InputError(f"it has {rows.shape[1]} numbers to a line, which does not fit --from {format}")
    return rows


def vectors_of(columns: Floats) -> Floats:
    """Three columns, in which a row of NaN stands for the missing direction of b = 0."""
    check_rows(len(columns))
    return np.where(np.isnan(columns).all(axis=1, keepdims=True), 0.0, columns)


def from_mrtrix(rows: Floats) -> GradientTable:
    vectors = vectors_of(rows[:, :3])
    for row in np.flatnonzero(rows[:, 3] < USUAL_B0_THRESHOLD):
        if np.array_equal(vectors[row], philips_placeholder(int(row))):
            vectors[row] = 0
    return GradientTable(vectors, rows[:, 3], extra=rows[:, 4:] if rows.shape[1] > 4 else None)


def from_caruyer(rows: Floats) -> GradientTable:
    """The first column is the shell's number. People also put the b-value or the row's number there."""
    first = rows[:, 0]
    vectors = vectors_of(rows[:, 1:])
    if len(rows) > 3 and np.all(np.diff(first) == 1):
        return replace(without_b_values(vectors), notes=("the first column only counts the rows",))
    if are_b_values(first):
        return GradientTable(vectors, first, notes=("the first column is taken as the b-value",))
    has_direction = vectors.any(axis=1)
    counts_from_zero = np.any(first[has_direction] == 0)
    return GradientTable(vectors, (first + counts_from_zero) * has_direction, BScale.UNKNOWN)


def from_angles(rows: Floats) -> GradientTable:
    if np.abs(rows).max() > 6.3:
        raise InputError(f"two columns are angles in radians, which {np.abs(rows).max():g} is too large for")
    azimuth, polar = rows.T
    across = np.sin(polar)
    vectors = np.column_stack([across * np.cos(azimuth), across * np.sin(azimuth), np.cos(polar)])
    note = "its two columns are taken as the azimuth and the angle from +z, in radians"
    return replace(without_b_values(vectors), notes=(note,))
