"""Gathering a column piece by piece, and deciding whether it holds numbers or text."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import polars as pl

from grassview.base.arrays import Bools, Floats
from grassview.base.wording import counted, number_text
from grassview.data.table import Column, Role, natural_order
from grassview.files.tables.cells import MISSING_NUMBER, MISSING_TEXT, UNIT_AFTER, to_numbers, without_flags
from grassview.files.tables.options import TableOptions

_MANY_LEVELS = 10_000
_SENTINELS = (-99, -999, -9999, -99999, -99.9, -99.99, -999.9, -999.99, 999, 9999, 99999, 999.9, 999999)
_PLAIN = re.compile(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?")
_TRUTH = {"true": 1.0, "false": 0.0, "yes": 1.0, "no": 0.0}


class _Levels(Sequence[str]):
    """Strings left in polars, since millions of Python strings are slow to make and to keep."""

    def __init__(self, series: pl.Series) -> None:
        self._series = series

    def __len__(self) -> int:
        return len(self._series)

    def __getitem__(self, index: Any) -> Any:
        return self._series[index]


@dataclass
class RawColumn:
    """A column as a reader found it: pieces that are float64 arrays or series of text.

    `categories` is set, perhaps to no names, where the format itself says that the column is a factor.
    `codes` gives the number that the format stores for each category.
    `quoted` says that its cells were in quotes where other numbers were not.
    `literal` says that the format has a missing value of its own, so that the text "NA" is just text.
    `role` is the one to give its numbers, where the format settles that and they need no guess.
    """

    name: str
    pieces: list[Floats | pl.Series] = field(default_factory=list)
    categories: Sequence[str] | None = None
    quoted: bool = False
    notes: list[str] = field(default_factory=list)
    literal: bool = False
    role: Role | None = None
    codes: Mapping[str, float] | None = None

    def __len__(self) -> int:
        return sum(map(len, self.pieces))

    def text(self) -> pl.Series:
        """All the cells as trimmed text."""
        return pl.concat([_as_text(piece) for piece in self.pieces])

    @property
    def is_plain(self) -> bool:
        """Whether every cell is plainly a number or missing."""
        return all(isinstance(piece, np.ndarray) for piece in self.pieces)

    @property
    def ends_in_numbers(self) -> bool:
        return bool(self.pieces) and isinstance(self.pieces[-1], np.ndarray)

    def add_cells(self, cells: Sequence[str], decimal: str = ".") -> None:
        """As `add`, for Python's strings."""
        if self.categories is None and decimal == "." and all(map(_PLAIN.fullmatch, cells)):
            self.pieces.append(np.array(cells, dtype=np.float64))
        else:
            self.add(pl.Series(cells, dtype=pl.String), decimal)

    def add(self, cells: pl.Series, decimal: str = ".") -> None:
        """Append cells, as numbers if they are plainly that, since text takes far more memory."""
        if cells.dtype != pl.String:
            # Chunk by chunk, most need no copy.
            self.pieces += [chunk.to_numpy() for chunk in cells.cast(pl.Float64).get_chunks()]
            return
        numbers = None
        if self.categories is None and (len(cells) < 1000 or _plain(cells.head(8), decimal) is not None):
            numbers = _plain(cells, decimal)
        if numbers is None or (self.literal and np.isnan(numbers).all()):
            self.pieces.append(cells)
        else:
            self.pieces.append(numbers)


@dataclass(frozen=True)
class _Text:
    """Cells as `codes` into their distinct `levels`, with each level's count and its `worth` as a number."""

    levels: pl.Series
    codes: np.ndarray
    counts: np.ndarray
    worth: Floats
    absent: Bools  # The levels that, among numbers, would be missing values.
    notes: list[str]


def _plain(cells: pl.Series, decimal: str) -> Floats | None:
    text = cells.str.strip_chars()
    # Codes such as 00501 keep their zeros.
    if text.str.contains(r"^0[0-9]{3,}$" if decimal == "." else r"^0[0-9]{3,}$|\.").any():
        return None
    numbers = (text if decimal == "." else text.str.replace(",", ".", literal=True)).cast(
        pl.Float64, strict=False
    )
    if numbers.null_count() > text.null_count():
        rest = text.filter(numbers.is_null()).drop_nulls().unique()
        if len(rest) > len(MISSING_TEXT) or any(cell.lower() not in MISSING_TEXT for cell in rest):
            return None
    return numbers.to_numpy()


def _as_text(piece: Floats | pl.Series) -> pl.Series:
    if isinstance(piece, pl.Series):
        return piece.str.strip_chars()
    return pl.Series(piece, nan_to_null=True).cast(pl.String).str.strip_suffix(".0")


def _factor(cells: pl.Series) -> tuple[pl.Series, np.ndarray]:
    """The distinct cells in order, and for each cell its index among them or −1."""
    levels = cells.drop_nulls().unique().sort()
    if len(levels) <= _MANY_LEVELS:
        codes = cells.cast(pl.Enum(levels)).to_physical().cast(pl.Int32)
    else:
        codes = cells.rank("dense").cast(pl.Int32) - 1
    return levels, codes.fill_null(-1).to_numpy()


def _places(rows: np.ndarray, cells: Sequence[str]) -> str:
    places = [f"{cell[:30]!r} in row {row + 1}" for row, cell in zip(rows[:3].tolist(), cells, strict=False)]
    return ", ".join(places) + (f" and {len(rows) - 3:,} more" if len(rows) > 3 else "")


def _sentinel_note(values: Floats) -> list[str]:
    """Point out a value that looks like a code for missing. It is never taken as one unasked."""
    low = np.fmin.reduce(values)
    high = np.fmax.reduce(values)
    for code in (low, high):
        if code not in _SENTINELS and not (code <= -9 and code.is_integer()):
            continue
        others = values[(values != code) & ~np.isnan(values)]
        far = code in _SENTINELS and others.size and np.abs(others).max() < abs(code) / 2
        only_negative = code < 0 and others.size > 10 and others.min() >= 0 and np.sum(values == code) > 1
        if far or only_negative:
            text = number_text(float(code))
            return [
                f"{text} was read as a number: if it stands for a missing value, say so (--missing={text})"
            ]
    return []


def _numeric(raw: RawColumn, values: Floats, options: TableOptions, notes: list[str]) -> Column:
    """`values` must be the column's own, for they are changed."""
    infinite = np.flatnonzero(np.isinf(values))
    if infinite.size:
        places = _places(infinite, [str(value) for value in values[infinite[:3]]])
        notes.append(f"not finite, so counted as missing: {places}")
        values[infinite] = np.nan
    if options.missing:
        codes = pl.Series(options.missing).str.replace(",", ".").cast(pl.Float64, strict=False)
        values[np.isin(values, codes.to_numpy())] = np.nan
    return Column(raw.name, Role.MEASUREMENT, values, notes=(*raw.notes, *notes, *_sentinel_note(values)))


def _textual(raw: RawColumn, text: _Text, options: TableOptions, notes: list[str]) -> Column:
    levels = text.levels
    worth = text.worth
    absent = levels.is_in(["", *options.missing])
    if not raw.literal:
        absent |= levels.str.to_lowercase().is_in(MISSING_TEXT) & ~levels.is_in(list(raw.categories or [""]))
        if "NA" in levels and len(levels) > 2 and levels.str.contains("^([A-Z]{2})?$").all():
            notes = [*notes, "NA was counted as missing, though it is like the other codes"]
    order = np.flatnonzero(~absent.to_numpy())
    kept: Sequence[str]
    if len(order) <= _MANY_LEVELS:
        names = levels.to_list()
        declared = {name: index for index, name in enumerate(raw.categories or ())}
        order = np.array(
            sorted(order, key=lambda i: (declared.get(names[i], -1), natural_order(names[i]))), dtype=int
        )
        kept = tuple(names[index] for index in order)
        if all(name.lower() in _TRUTH for name in kept):
            worth = np.array([_TRUTH.get(name.lower(), np.nan) for name in names])
        if raw.codes:
            worth = np.array([raw.codes.get(name, np.nan) for name in names])
    else:
        kept = _Levels(levels.gather(order))
    renumbered = np.full(len(levels) + 1, -1, dtype=np.int32)
    renumbered[order] = np.arange(len(order))
    numbers = None if np.isnan(worth[order]).all() else worth[order]
    return Column(raw.name, Role.LABEL, renumbered[text.codes], kept, (*raw.notes, *notes), numbers)


def _worth(levels: pl.Series, counts: np.ndarray, decimal: str, fixed: bool) -> tuple[Floats, list[str]]:
    """Each level as a number, under the decimal mark that suits most of the column's cells."""
    worth = np.full(len(levels), np.nan)
    candidates = np.flatnonzero(levels.str.contains(r"^[^\pL]{0,4}\d[^:/]*$").to_numpy())
    if not candidates.size:
        return worth, []
    cells = levels.gather(candidates)
    counts = counts[candidates]
    notes = []
    numbers = to_numbers(cells, decimal).to_numpy()
    if not fixed and np.isnan(numbers).any():
        other = to_numbers(cells, "." if decimal == "," else ",").to_numpy()
        if counts[np.isnan(other)].sum() < counts[np.isnan(numbers)].sum():
            numbers = other
            notes.append(
                f"read with a decimal {'point' if decimal == ',' else 'comma'}, unlike the first rows"
            )
    parsed = cells.filter(pl.Series(~np.isnan(numbers)))
    units = parsed.str.extract(UNIT_AFTER)
    if units.null_count() < len(units):
        # Numbers in another unit than the rest, or in none, are not comparable with them.
        usual = units.mode().sort()[0]
        numbers = numbers.copy()
        numbers[np.flatnonzero(~np.isnan(numbers))[units.ne_missing(usual).to_numpy()]] = np.nan
        notes += [f"read without the unit {usual}"] if usual else []
    worth[candidates] = numbers
    return worth, notes


def _unflag(levels: pl.Series) -> tuple[pl.Series, list[str]]:
    """The levels without flags such as the e of "79.2 e", and a note if there were any."""
    bare = without_flags(levels)
    flagged = levels.filter((bare != levels) & (bare != ":"))
    if flagged.is_empty():
        return bare, []
    # Whole numbers that all carry letters, such as "4 b" and "4 c", are names.
    if len(flagged) == len(levels) > bare.n_unique() and not bare.str.contains("[.,]").any():
        return levels, []
    return bare, [f"read without the flags after its numbers, as in {flagged[0]!r}"]


def _read_text(pieces: Sequence[Floats | pl.Series], decimal: str, options: TableOptions) -> _Text:
    levels, codes = _factor(pl.concat([_as_text(piece) for piece in pieces]))
    counts = np.bincount(codes + 1, minlength=len(levels) + 1)[1:]
    bare, flag_notes = _unflag(levels)
    worth, notes = _worth(bare, counts, decimal, options.decimal is not None)
    absent = bare.str.to_lowercase().is_in(MISSING_NUMBER) | levels.is_in(options.missing)
    return _Text(levels, codes, counts, worth, absent.to_numpy(), flag_notes + notes)


def _as_numbers(
    pieces: list[Floats | pl.Series], text: _Text, literal: bool
) -> tuple[Floats | None, list[str]]:
    """The values if the `text` among `pieces` is mostly numbers, else None; and notes on either."""
    starts = np.cumsum([0, *map(len, pieces)])
    texts = [index for index, piece in enumerate(pieces) if isinstance(piece, pl.Series)]
    stray = np.isnan(text.worth) & ~text.absent
    words = int(text.counts[stray].sum())
    numbers = int(text.counts[~np.isnan(text.worth)].sum())
    numbers += sum(int((~np.isnan(piece)).sum()) for piece in pieces if isinstance(piece, np.ndarray))
    if not (numbers or words or literal):
        return np.full(starts[-1], np.nan), []
    if not numbers or numbers * 4 < words:
        return None, []

    rows = np.concatenate([np.arange(starts[index], starts[index + 1]) for index in texts])
    values = np.concatenate([p if isinstance(p, np.ndarray) else np.empty(len(p)) for p in pieces])
    values[rows] = np.append(text.worth, np.nan)[text.codes]
    if text.levels.str.contains("^0[0-9]{3,}$").any() and np.all(np.nan_to_num(values) % 1 == 0):
        return None, ["taken as codes, since its numbers start with zeros"]
    strays = np.flatnonzero(np.append(stray, False)[text.codes])
    places = _places(rows[strays], text.levels.gather(text.codes[strays[:3]]).to_list())
    if not _is_mostly_numbers(values, numbers, words, int(stray.sum())):
        return None, [f"taken as text, since {counted(words, 'cell')} of it are not numbers: {places}"]
    return values, text.notes + ([f"not a number, so counted as missing: {places}"] if words else [])


def finish(raw: RawColumn, decimal: str, options: TableOptions) -> Column:
    """The column as a measurement if it holds numbers, else as a label. The pieces are used up."""
    pieces = raw.pieces
    raw.pieces = []
    texts = [piece for piece in pieces if isinstance(piece, pl.Series)]
    if raw.categories is not None:
        return _textual(raw, _read_text(pieces, decimal, options), options, [])
    if not texts:
        return _numeric(raw, np.concatenate(pieces), options, [])
    # Only the pieces that are text are searched for words.
    text = _read_text(texts, decimal, options)
    values, notes = _as_numbers(pieces, text, raw.literal)
    if values is not None:
        return _numeric(raw, values, options, notes)
    if len(texts) < len(pieces):
        text = _read_text(pieces, decimal, options)
    return _textual(raw, text, options, notes)


def _is_mostly_numbers(values: Floats, numbers: int, words: int, distinct_words: int) -> bool:
    """Whether words among numbers are strays, not categories (2, 3, 4, "more") or codes ("A/5 21171")."""
    if words * 10 <= numbers or (words <= 2 and words <= numbers):
        return True
    present = values[~np.isnan(values)]
    if np.any(present % 1):
        return words <= numbers or distinct_words <= 3
    return words <= numbers and distinct_words <= 3 and len(np.unique(present)) > 10
