"""A column as one small number for each point, ready to index a palette."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from grassview.base.arrays import Floats, Ints
from grassview.base.errors import InputError
from grassview.base.wording import listed, number_text, shown
from grassview.data.colour_names import find_colour, parse_colour
from grassview.data.dates import time_text
from grassview.data.table import Column, Role, Table

Codes = NDArray[np.uint16]

MISSING_CODE = 255
# A legend of up to this many classes is taken in at a glance.
FEW_CATEGORIES = 20
MAX_CATEGORIES = 5000

_CLASS_NAMES = ("species", "class", "label", "target", "cluster", "group", "type", "variety", "diagnosis")
_CLUSTERINGS = ("leiden", "louvain", "kmeans", "dbscan")
_SCALE_CLASSES = 10


def class_codes(count: int) -> Codes:
    """The codes of `count` classes: 0, 1, 2 and so on, passing over `MISSING_CODE`."""
    numbers = np.arange(count, dtype=np.uint16)
    return numbers + (numbers >= MISSING_CODE)


@dataclass(frozen=True, eq=False)
class Colouring:
    """`codes` are the `class_codes` of `categories`, or run from 0 to 254 between `limits`.

    Code 255 is a missing value.
    """

    name: str
    codes: Codes
    categories: tuple[str, ...] | None = None
    limits: tuple[float, float] | None = None
    dates: bool = False
    """Whether the limits are seconds since 1970."""
    own_colours: Mapping[str, int] = field(default_factory=dict)
    """0xFFRRGGBB for each category whose colour the user has chosen."""

    @cached_property
    def code_of(self) -> dict[str, int]:
        categories = self.categories or ()
        return dict(zip(categories, class_codes(len(categories)).tolist(), strict=True))

    def scale_text(self, fraction: float) -> str:
        """The value at a fraction of the way along a scale."""
        low, high = self.limits or (0, 1)
        value = (1 - fraction) * low + fraction * high
        if self.dates:
            return time_text(value, high - low)
        # Enough digits to tell the ends apart, as with years.
        digits = next((k for k in range(4, 16) if abs(high - low) > 10 ** (2 - k) * abs(high)), 4)
        return f"{value:.{digits}g}"

    def classes(self) -> Codes:
        """The codes as classes for an index. A scale is cut into ten parts with about as many rows each."""
        present = self.codes != MISSING_CODE
        if self.categories is not None or not present.any():
            return self.codes
        cuts = np.quantile(self.codes[present], np.arange(1, _SCALE_CLASSES) / _SCALE_CLASSES)
        return np.where(present, np.searchsorted(cuts, self.codes), MISSING_CODE).astype(np.uint16)

    def recoloured(self, palette: Mapping[object, object] | Sequence[object]) -> "Colouring":
        """A copy with colours for some classes by name, or for the first ones in turn."""
        if self.categories is None:
            raise InputError(f"'{self.name}' is shown on a scale, so it has no classes to give colours to")
        if isinstance(palette, str) or not isinstance(palette, Mapping | Sequence | np.ndarray):
            raise InputError(
                f"a palette is a list of colours, or a dict from class to colour, not {shown(palette)}"
            )
        pairs = (
            palette.items() if isinstance(palette, Mapping) else zip(self.categories, palette, strict=False)
        )
        chosen = {str(name): parse_colour(colour) for name, colour in pairs}
        if chosen and not chosen.keys() & self.code_of.keys():
            raise InputError(
                f"the palette names no class of '{self.name}', which has {listed(self.categories)}"
            )
        return replace(self, own_colours={**self.own_colours, **chosen})


def _scale(name: str, values: Floats, dates: bool = False) -> Colouring:
    low = float(np.nanmin(values))
    high = float(np.nanmax(values))
    # Halved so that the span cannot overflow.
    along = (values / 2 - low / 2) / ((high / 2 - low / 2) or 1)
    codes = np.nan_to_num(np.rint(along * (MISSING_CODE - 1)), nan=MISSING_CODE).astype(np.uint16)
    return Colouring(name, codes, limits=(low, high), dates=dates)


def _categories(name: str, indices: Ints, levels: Sequence[str], most: int) -> Colouring:
    """The levels that occur as classes. If they are more than `most`, the rarest are pooled."""
    counts = np.bincount(indices + 1, minlength=len(levels) + 1)[1:]
    kept = np.flatnonzero(counts)
    pooled = len(kept) > most
    if pooled:
        kept = np.sort(np.argsort(-counts, kind="stable")[: most - 1])
    categories = [levels[index] for index in kept.tolist()]
    if pooled:
        categories.append("all other" if "other" in categories else "other")
    codes = class_codes(len(kept) + 1)
    lookup = np.full(len(levels) + 1, codes[-1])
    lookup[kept] = codes[:-1]
    lookup[-1] = MISSING_CODE
    return Colouring(name, lookup[indices], tuple(categories))


def _written_colours(column: Column) -> list[int] | None:
    """The colour of each level, if every level is one."""
    colours = []
    for level in column.levels or ():
        if (colour := find_colour(level)) is None:
            return None
        colours.append(colour)
    return colours or None


def _colour_column(column: Column, rows: Ints, colours: list[int]) -> Colouring:
    indices = column.values[rows]
    levels = column.levels or ()
    if len(levels) > MAX_CATEGORIES:
        # Four bits a channel leave at most 4096 colours.
        leading = np.array(colours, np.uint32) & 0xFFF0F0F0
        distinct, places = np.unique(leading | (leading & 0xF0F0F0) >> 4, return_inverse=True)
        indices = np.append(places, -1)[indices]
        colours = distinct.tolist()
        levels = [f"#{colour & 0xFFFFFF:06x}" for colour in colours]
    colouring = _categories(column.name, indices, levels, MAX_CATEGORIES)
    return replace(colouring, own_colours=dict(zip(levels, colours, strict=True)))


def _are_classes(name: str, distinct: Floats, rows: int) -> bool:
    """Whether a label's distinct numbers stand for classes, and not for amounts."""
    if len(distinct) <= FEW_CATEGORIES:
        return True
    if len(distinct) > MAX_CATEGORIES or (distinct % 1).any():
        return False
    named = any(word in name.lower() for word in (*_CLASS_NAMES, *_CLUSTERINGS))
    counted_off = abs(distinct[0]) <= 1 and np.ptp(distinct) < 1.2 * len(distinct)
    return bool((named or counted_off) and 2 * len(distinct) <= rows)


def colour_by(column: Column, rows: Ints, most: int = MAX_CATEGORIES) -> Colouring:
    """A scale for amounts and dates, the colours themselves for a column of colours, and else classes."""
    if column.times is not None and len(np.unique(times := column.times.seconds[rows])) > 2:
        return _scale(column.name, times, dates=True)
    if column.levels is not None and column.role is not Role.MEASUREMENT:
        if colours := _written_colours(column):
            return _colour_column(column, rows, colours)
        return _categories(column.name, column.values[rows], column.levels, most)
    values = column.numbers()[rows]
    distinct = np.unique(values[~np.isnan(values)])
    if len(distinct) and (
        column.role is Role.MEASUREMENT or not _are_classes(column.name, distinct, len(rows))
    ):
        return _scale(column.name, values)
    indices = np.where(np.isnan(values), -1, np.searchsorted(distinct, values))
    return _categories(column.name, indices, [number_text(value) for value in distinct.tolist()], most)


def with_colours_of(colouring: Colouring, column: Column, rows: Ints) -> Colouring:
    """A copy in which each class has the colour that a column of colours gives its first row."""
    if not _written_colours(column):
        raise InputError(f"column '{column.name}' does not hold colours, such as teal or #rrggbb")
    coloured = np.flatnonzero(~column.absent()[rows])
    codes, firsts = np.unique(colouring.codes[coloured], return_index=True)
    first_row = dict(zip(codes.tolist(), rows[coloured[firsts]].tolist(), strict=True))
    return colouring.recoloured(
        {name: column.text(first_row[code]) for name, code in colouring.code_of.items() if code in first_row}
    )


def best_label(table: Table) -> str | None:
    """The label that makes the best legend: a few classes, mostly present, and named like a class."""
    ranked = []
    for position, column in enumerate(table.columns):
        if column.role is not Role.LABEL or column.missing * 2 > table.rows:
            continue
        count = len(column.levels if column.levels is not None else np.unique(column.values))
        named = any(word in column.name.lower() for word in _CLASS_NAMES)
        # A label that never repeats only names its rows, unless it is called a class or holds colours.
        groups_rows = count < table.rows - column.missing or named or _written_colours(column)
        if count > 1 and groups_rows and column.times is None:
            # A file without names mostly has its class last.
            unnamed_last = position == len(table.columns) - 1 and column.name == f"V{position + 1}"
            rank = count > FEW_CATEGORIES, not (named or unnamed_last), column.levels is None, position
            ranked.append((rank, column.name))
    return min(ranked)[1] if ranked else None
