"""b-values that are written as the lengths of vectors: a length is √(b/b_max)."""

import re

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.wording import number_text
from grassview.directions.table import BScale, GradientTable

# Enough to give back any b-value of up to six decimals, in a line of under 80 characters.
DECIMALS = 12
# Tables are published with as few as two decimals.
UNIT_TOLERANCE = 0.02
_B_MAX_COMMENT = re.compile(r"^[ \t]*#[ \t]*b_max = (\d{1,15}(?:\.\d+)?(?:e[+-]?\d\d?)?)\b", re.M)


def b_max_comment(b_max: float) -> str:
    return f"# b_max = {number_text(b_max)} (the b-value to set on the scanner)"


def stated_b_max(text: str) -> float | None:
    """The b-value that `b_max_comment` recorded."""
    match = _B_MAX_COMMENT.search(text.replace("\r", "\n"))
    return float(match[1]) if match else None


def is_unit_or_zero(vectors: Floats) -> bool:
    """Whether the rows are directions, some of which may be left out as zeros or NaN."""
    lengths = np.linalg.norm(np.nan_to_num(vectors), axis=1)
    return bool(lengths.any() and np.all((lengths == 0) | (np.abs(lengths - 1) < UNIT_TOLERANCE)))


def _roundest(value: float, error: float) -> float:
    """The number with the fewest digits that is within `error` of `value`."""
    roundings = (float(f"{value:.{digits}g}") for digits in range(1, 17))
    return next((rounded for rounded in roundings if abs(rounded - value) <= error), value)


def _without_rounding_noise(squares: Floats, vectors: Floats, b_max: float) -> Floats:
    """`b_max` times the squared lengths, so that four decimals give b = 1000 and not 999.93 and 1000.04."""
    exact = (places for places in range(3, DECIMALS) if np.array_equal(vectors.round(places), vectors))
    # Half a unit in the last place of three coordinates moves a squared length by up to √3 units.
    errors = 2 * 10.0 ** -next(exact, DECIMALS) * np.sqrt(squares) * b_max
    values = squares * b_max
    order = np.argsort(values)
    for run in np.split(order, np.flatnonzero(np.diff(values[order]) > 2 * errors[order][1:]) + 1):
        error = errors[run].max()
        if np.ptp(values[run]) <= 2 * error:
            values[run] = _roundest(float(values[run].mean()), error)
    return values


def from_lengths(vectors: Floats, b_max: float | None) -> GradientTable:
    """The table whose b-values are in the lengths of `vectors`. Without `b_max` they are relative."""
    unit = without_b_values(vectors).directions
    squares = np.sum(vectors**2, axis=1)
    if squares.max() > (1 + UNIT_TOLERANCE) ** 2:
        squares = squares / squares.max()
    b_values = _without_rounding_noise(squares, vectors, b_max or 1.0)
    return GradientTable(unit, b_values, BScale.ABSOLUTE if b_max else BScale.RELATIVE)


def without_b_values(vectors: Floats) -> GradientTable:
    """One shell of unknown strength. Vectors of zeros are its b = 0 rows."""
    return GradientTable(vectors, vectors.any(axis=1).astype(float), BScale.UNKNOWN)


def to_lengths(table: GradientTable) -> Floats:
    """The vectors of `table` at the lengths that give its b-values."""
    b_max = 1.0 if table.b_scale is BScale.RELATIVE else table.b_values.max()
    return table.directions * np.sqrt(table.b_values / b_max)[:, None]
