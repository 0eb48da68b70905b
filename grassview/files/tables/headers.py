"""Headers that look like data: wavelengths, years, and the stacked levels of a pivot table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import groupby

import numpy as np

from grassview.base.arrays import Bools, Floats
from grassview.files.tables.cells import Row, is_missing, is_number, is_word, rough_number

_NAME_OF_NAMES = re.compile(
    r"(sample|name|id|label|class|index|key|wave|lambda|freq|time|date|year|country|region|geo|gene|site|"
    r"subject|species|group|type|variable|item|unnamed|row|cluster|target|category|word)"
    r"(s|es|[ _]?(id|name|length|number|uency))?\b.*",
    re.I,
)
_MOST_LEVELS = 5
_MOST_CELLS = 30_000


class Verdict(Enum):
    """What a row of numbers at the top of a table is."""

    DATA = auto()
    DOUBTFUL = auto()
    HEADER = auto()


def is_common_name(cell: str) -> bool:
    """Whether `cell` is what people often call a column of names or classes, such as "Sample ID"."""
    return bool(_NAME_OF_NAMES.fullmatch(cell))


def doubt_note(row: str) -> str:
    return (
        f"the first row, {row[:40]!r}, is unlike the rest, but was read as data: "
        "if it holds names, say so (--header)"
    )


def _is_monotone(values: Floats) -> bool:
    steps = np.diff(values)
    return bool(np.all(steps > 0) or np.all(steps < 0))


def _is_even(values: Floats) -> bool:
    """Whether three or more values rise or fall by one step, but for rounding."""
    steps = np.diff(values)
    return len(values) >= 3 and _is_monotone(values) and bool(np.ptp(steps) <= 0.02 * np.abs(steps).max())


def _are_years(values: Floats) -> Bools:
    return (values >= 1800) & (values <= 2100) & (values % 1 == 0)


@dataclass(frozen=True)
class _Contrast:
    """The numbers of one row, and under them those of the next rows, with NaN where there is none."""

    row: Floats
    below: Floats

    @property
    def rest(self) -> Floats:
        return self.below[~np.isnan(self.below)]

    @property
    def far(self) -> bool:
        """Whether most of the numbers are more than two ranges away from the rest of their column."""
        if len(self.below) < 2:
            return False
        low = np.fmin.reduce(self.below)
        high = np.fmax.reduce(self.below)
        # The range of a few rows, or of a constant column, says too little.
        span = np.where((high > low) & (len(self.below) >= 5), high - low, np.ptp(self.rest))
        return bool(np.mean(np.maximum(low - self.row, self.row - high) > 2 * span) > 0.5)

    @property
    def apart(self) -> bool:
        """Whether every number is above, or every number below, all those of the other rows."""
        return bool(self.row.min() > self.rest.max() or self.row.max() < self.rest.min())

    @property
    def whole_above_fractions(self) -> bool:
        return bool(np.all(self.row % 1 == 0) and np.mean(self.rest % 1 != 0) > 0.75)

    @property
    def alone_in_order(self) -> bool:
        return _is_monotone(self.row) and 5 * sum(map(_is_monotone, self.below)) < len(self.below)

    @property
    def alone_even(self) -> bool:
        return _is_even(self.row) and 5 * sum(map(_is_even, self.below)) < len(self.below)

    @property
    def years(self) -> bool:
        distinct = len(np.unique(self.row)) == len(self.row)
        return bool(distinct and _are_years(self.row).all() and np.mean(_are_years(self.rest)) < 0.5)


def _contrast(row: Floats, below: Floats) -> _Contrast | None:
    present = ~np.isnan(row)
    row = row[present]
    below = below[:, present]
    if len(row) > 4 and not _is_monotone(row) and _is_monotone(row[1:]):
        # A matrix that carries both its axes has a filler in the corner.
        row = row[1:]
        below = below[:, 1:]
    return _Contrast(row, below) if len(row) >= 2 and not np.isnan(below).all() else None


def judge_numbers(row: Floats, below: Floats, named: bool = False) -> Verdict:
    """Whether `row` names the columns of `below`. With `named`, a word in the row already suggests so."""
    with np.errstate(all="ignore"):
        contrast = _contrast(row, below)
        return Verdict.DATA if contrast is None else _weigh(contrast, named)


def _weigh(contrast: _Contrast, named: bool) -> Verdict:
    """Two independent signs make a header, and one makes a doubt. Short rows are in order by chance."""
    count = len(contrast.row)
    in_order = _is_monotone(contrast.row)
    even = contrast.alone_even
    far = contrast.far
    rounded = contrast.whole_above_fractions
    long_run = count >= 5 and (contrast.alone_in_order or (in_order and contrast.apart and far))
    if named and (even or far or long_run or contrast.years or (in_order and rounded)):
        return Verdict.HEADER
    if far and (even or long_run or contrast.years or (in_order and rounded and count >= 3)):
        return Verdict.HEADER
    if even and (count >= 8 or contrast.years):
        return Verdict.HEADER
    varied = len(np.unique(contrast.rest)) > 12
    if (far and len(contrast.below) >= 3) or (long_run and count >= 8) or (even and count >= 4 and varied):
        return Verdict.DOUBTFUL
    return Verdict.DOUBTFUL if rounded and in_order and count >= 4 else Verdict.DATA


def _numbers(rows: Sequence[Row], columns: Sequence[int]) -> Floats:
    values = [[rough_number(row[column]) for column in columns] for row in rows]
    return np.array(values).reshape(len(rows), len(columns))


def _sample(below: Sequence[Row], width: int) -> list[Row]:
    return [row for row in below if len(row) == width and any(row)][: max(5, _MOST_CELLS // width)]


def _outline(cell: str) -> str:
    """How a cell is built: "Plot 12" is "Aa 9"."""
    cell = re.sub(r"[0-9]+", "9", cell)
    return "".join(key for key, _ in groupby("A" if c.isupper() else "a" if c.islower() else c for c in cell))


def _heads(cell: str, under: Sequence[str]) -> bool:
    """Whether `cell` is more like a name for the cells `under` it than like one of them."""
    if cell in under or len(under) < 2:
        return False
    if not cell:
        return True
    if not is_word(cell):
        return False
    outlines = {_outline(other) for other in under}
    if _outline(cell) not in outlines and (len(outlines) == 1 or is_common_name(cell)):
        return True
    is_name = is_common_name(cell) and not re.search(r"\d", cell) and cell[:4] != under[0][:4]
    odd_case = cell[0].islower() and all(other[:1].isupper() for other in under)
    return bool(is_name) or odd_case or len(set(under)) * 3 <= len(under)


def _is_named(row: Row, below: Sequence[Row], numeric: Sequence[int]) -> bool:
    """Whether a cell of `row` that is no number heads its column. A gap among numbers is just a gap."""
    numbers = set(numeric) - {0}
    odd = [index for index, cell in enumerate(row) if is_word(cell) or (not cell and index not in numbers)]
    return any(_heads(row[index], [other[index] for other in below]) for index in odd[:20])


def judge_row(row: Row, below: Sequence[Row], numeric: Sequence[int], width: int) -> Verdict:
    """Whether a row of text cells that looks like data is a header. `numeric` columns hold numbers."""
    below = _sample(below, width)
    if row and len(row) == width - 1 and is_number(row[0]) and 0 not in numeric:
        row = ["", *row]  # R leaves out the name of the row names.
    if len(row) < width or not below:
        return Verdict.DATA
    row = row[:width]
    values = _numbers([row], numeric)[0]
    named = _is_named(row, below, numeric)
    verdict = judge_numbers(values, _numbers(below, numeric), named)
    if not named or verdict is Verdict.HEADER:
        return verdict
    # The word is then the only sign, so it matters how plainly it is a name.
    plainly_named = (0 in numeric and is_word(row[0])) or any(map(is_common_name, row))
    present = values[~np.isnan(values)]
    in_order = len(present) >= 2 and _is_monotone(present)
    if plainly_named and in_order:
        return Verdict.HEADER
    if any(map(is_common_name, row)) or (in_order and len(present) >= 3 and all(row)):
        return Verdict.DOUBTFUL
    return verdict


@dataclass(frozen=True)
class Stack:
    """A header of `height` rows, with the names that its levels make together."""

    height: int
    names: Row
    indices: int  # How many columns at the left name the rows.


def _carried(cells: Row) -> Row:
    """A merged cell of a spreadsheet has its text only in its first column."""
    filled: Row = []
    for cell in cells:
        filled.append(cell or (filled[-1] if filled else ""))
    return filled


def _index_row(rows: Sequence[Row]) -> int | None:
    """Under the levels of its columns, pandas writes the names of the index on a row of their own."""
    for height, row in enumerate(rows[1 : _MOST_LEVELS + 1], 1):
        words = sum(map(bool, row))
        if 0 < words <= len(row) - 2 and all(map(is_word, row[:words])):
            return height
    return None


def _is_level(row: Row, above: Row, below: Sequence[Row], columns: range) -> bool:
    """Whether `row` is a level of the header, and not the first data, under the level `above`."""
    cells = row[columns.start :]
    if not any(map(is_number, cells)):
        return not all(map(is_missing, cells))
    with np.errstate(all="ignore"):
        contrast = _contrast(_numbers([row], columns)[0], _numbers(below, columns))
        if contrast and (contrast.far or contrast.whole_above_fractions):
            return True
    groups = [
        tuple(cell for _, cell in run) for _, run in groupby(zip(above, cells, strict=False), lambda p: p[0])
    ]
    return len(groups) > 1 and len(set(groups)) == 1 and len(set(groups[0])) == len(groups[0]) > 1


def stacked_header(rows: Sequence[Row], numeric: Sequence[int], width: int) -> Stack | None:
    """The header at the start of `rows`, if no one row of it names every column."""
    rows = [(row + [""] * width)[:width] for row in rows[: _MOST_LEVELS + 1 + max(5, _MOST_CELLS // width)]]
    if len(rows) < 3 or not numeric or width < 3:
        return None
    index_row = _index_row(rows)
    if index_row is not None and (stack := _stack(rows, sum(map(bool, rows[index_row])), index_row)):
        return stack
    top = rows[0]
    starts_group = 0 in numeric and top[0] and top[1] in ("", top[0])
    first = 0 if starts_group else next((column for column in numeric if column and top[column]), width)
    return _stack(rows, first, None) if sum(map(bool, top[first:])) >= 2 else None


def _stack(rows: Sequence[Row], first: int, index_row: int | None) -> Stack | None:
    """Join levels over the columns from `first` on, until the names differ or the index's row comes."""
    columns = range(first, len(rows[0]))
    levels = [_carried(rows[0][first:])]
    runs = [name for name, _ in groupby(levels[0])]
    if not all(runs) or len(runs) != len(set(runs)):
        return None
    body = _sample(rows[(index_row or 2) + 1 :], len(rows[0]))
    repeats = len(runs) < len(columns)
    if any(map(is_number, runs)):
        named = _is_named(rows[0], body, columns) and index_row is not None
        if not (named or (repeats and _is_level(rows[0], [], body, columns))):
            return None
    elif not repeats and not (index_row and index_row > 1 and _is_named(rows[1], body, columns)):
        return None

    def names() -> Row:
        return [" ".join(filter(None, parts)) for parts in zip(*levels, strict=True)]

    for height in range(1, index_row or min(_MOST_LEVELS, len(rows) - 1)):
        cells = rows[height][first:]
        if index_row is None and len(set(names())) == len(columns):
            break
        vouched = index_row is not None and (repeats or height > 1) and _is_named(rows[height], body, columns)
        if not (
            vouched or _is_level(rows[height], names(), _sample(rows[height + 1 :], len(rows[0])), columns)
        ):
            return None
        if index_row is None and len(set(cells)) == len(cells) and all(map(is_word, cells)):
            return None  # This row names the columns by itself.
        is_last = len(set(zip(names(), cells, strict=True))) == len(columns) and "" not in cells[1:2]
        levels.append(cells if is_last else _carried(cells))
    if len(set(names())) < len(columns) or (index_row is None and len(levels) == 1):
        return None
    if index_row is not None:
        return Stack(index_row + 1, rows[index_row][:first] + names(), first)
    corner = [
        next(filter(None, cells), "")
        for cells in zip(*(row[:first] for row in rows[: len(levels)]), strict=True)
    ]
    return Stack(len(levels), corner + names(), 0)
