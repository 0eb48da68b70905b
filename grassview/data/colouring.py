"""A column as one byte for each point, ready to index a palette."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from grassview.base.arrays import Floats, Ints
from grassview.base.wording import number_text
from grassview.data.table import Column, Role, Table

MISSING_CODE = 255
MAX_CATEGORIES = 20
_CLASS_NAMES = ("species", "class", "label", "target", "cluster", "group", "type", "variety", "diagnosis")


@dataclass(frozen=True, eq=False)
class Colouring:
    """`codes` index `categories`, or run from 0 to 254 between `limits`. Code 255 is a missing value."""

    name: str
    codes: NDArray[np.uint8]
    categories: tuple[str, ...] | None = None
    limits: tuple[float, float] | None = None


def _scale(name: str, values: Floats) -> Colouring:
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    # Halved so that the span cannot overflow.
    along = (values / 2 - low / 2) / ((high / 2 - low / 2) or 1)
    codes = np.nan_to_num(np.rint(along * (MISSING_CODE - 1)), nan=MISSING_CODE).astype(np.uint8)
    return Colouring(name, codes, limits=(low, high))


def colour_by(column: Column, rows: Ints) -> Colouring:
    """A scale for a measurement or for many numbers, else categories, of which the rarest are pooled."""
    if column.levels is None or column.role is Role.MEASUREMENT:
        values = column.numbers()[rows]
        distinct = np.unique(values[~np.isnan(values)])
        if len(distinct) > (0 if column.role is Role.MEASUREMENT else MAX_CATEGORIES):
            return _scale(column.name, values)
        levels = [number_text(value) for value in distinct.tolist()]
        indices = np.where(np.isnan(values), -1, np.searchsorted(distinct, values))
    else:
        levels, indices = None, column.values[rows]
    names = levels or column.levels or ()
    counts = np.bincount(indices + 1, minlength=len(names) + 1)[1:]
    kept = np.flatnonzero(counts)
    pooled = len(kept) > MAX_CATEGORIES
    if pooled:
        kept = np.sort(np.argsort(-counts, kind="stable")[: MAX_CATEGORIES - 1])
    categories = [names[index] for index in kept.tolist()]
    if pooled:
        categories.append("all other" if "other" in categories else "other")
    lookup = np.full(len(names) + 1, len(kept), dtype=np.uint8)
    lookup[kept] = np.arange(len(kept))
    lookup[-1] = MISSING_CODE
    return Colouring(column.name, lookup[indices], tuple(categories))


def best_label(table: Table) -> str | None:
    """The label that makes the best legend: a few classes, mostly present, and named like a class."""
    ranked = []
    for position, column in enumerate(table.columns):
        if column.role is not Role.LABEL or column.missing * 2 > table.rows:
            continue
        count = len(column.levels if column.levels is not None else np.unique(column.values))
        if count > 1:
            named = any(word in column.name.lower() for word in _CLASS_NAMES)
            # A file without names mostly has its class last.
            unnamed_last = position == len(table.columns) - 1 and column.name == f"V{position + 1}"
            rank = count > MAX_CATEGORIES, not (named or unnamed_last), column.levels is None, position
            ranked.append((rank, column.name))
    return min(ranked)[1] if ranked else None
