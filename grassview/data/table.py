"""A table of data as it was read: columns with their roles, and notes on anything that was not plain."""

from __future__ import annotations

import difflib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from grassview.base.arrays import Bools, Floats
from grassview.base.errors import InputError, Named
from grassview.base.wording import counted, listed, number_text
from grassview.data.dates import Times, number_times, text_times

# How a note starts that explains a guessed role, and so lapses with it.
ROLE_NOTES = ("set aside", "taken as")


class Role(Named):
    """Measurements are toured, labels give colours, and identifiers name rows."""

    MEASUREMENT = "measurement"
    LABEL = "label"
    IDENTIFIER = "identifier"
    IGNORED = "ignored"


@dataclass(frozen=True, eq=False)
class Column:
    """Numbers, as float64 with NaN for missing; or text, as int32 indices into `levels` with −1 for missing.

    `level_numbers` says what each level is worth as a number (NaN if nothing), where any is one.
    """

    name: str
    role: Role
    values: NDArray[Any]
    levels: Sequence[str] | None = None
    notes: tuple[str, ...] = ()
    level_numbers: Floats | None = None

    def __post_init__(self) -> None:
        values = np.asarray(self.values, dtype=np.float64 if self.levels is None else np.int32).view()
        values.flags.writeable = False
        object.__setattr__(self, "values", values)
        object.__setattr__(self, "role", Role(self.role))
        if self.role is Role.MEASUREMENT:
            self.numbers()

    @property
    def can_measure(self) -> bool:
        """Whether the column may be given the role of a measurement."""
        return self.levels is None or self.level_numbers is not None

    def numbers(self) -> Floats:
        """The values as numbers, with NaN for missing."""
        if self.levels is None:
            return self.values
        if self.level_numbers is None:
            raise InputError(f"column '{self.name}' holds text, so it cannot be a measurement")
        return np.append(self.level_numbers, np.nan)[self.values]

    @cached_property
    def times(self) -> Times | None:
        """The rows as dates or times, or None if the column holds something else."""
        if self.levels is None:
            return None if self.role is Role.MEASUREMENT else number_times(self.name, self.values)
        found = text_times(self.levels)
        return found and replace(found, seconds=np.append(found.seconds, np.nan)[self.values])

    def absent(self) -> Bools:
        if self.levels is None or self.role is Role.MEASUREMENT:
            return np.isnan(self.numbers())
        return self.values < 0

    @cached_property
    def missing(self) -> int:
        """How many rows have no value."""
        return int(np.count_nonzero(self.absent()))

    @cached_property
    def mean(self) -> float | None:
        """The mean of a measurement's present values."""
        if self.role is not Role.MEASUREMENT or self.missing == len(self.values):
            return None
        present = self.numbers()[~self.absent()]
        with np.errstate(over="ignore", invalid="ignore"):
            mean = present.mean()
        return float(mean if np.isfinite(mean) else np.sum(present / len(present)))

    def text(self, row: int) -> str:
        """One cell as plain text, empty if it is missing."""
        value = self.values[row]
        if self.levels is not None:
            return self.levels[int(value)] if value >= 0 else ""
        return "" if np.isnan(value) else number_text(float(value))


def natural_order(text: str) -> list[tuple[int, str]]:
    """A key for sorting that puts "c2" before "c10"."""
    parts = re.findall(r"([0-9]{0,18})([^0-9]*)", text)
    return [(int(digits or -1), rest.casefold()) for digits, rest in parts]


def label_column(name: str, values: ArrayLike) -> Column:
    """A label from one value for each row: numbers, or else text. None, NaN and "" are missing."""
    array = np.asarray(values)
    if array.ndim != 1:
        raise InputError(f"'{name}' needs one value for each row, not an array of shape {array.shape}")
    if array.dtype.kind in "iuf":
        return Column(name, Role.LABEL, np.where(np.isfinite(array), array, np.nan))
    # numpy would spell a NaN among strings as "nan", so a list is gone through as it came.
    cells = (
        values if isinstance(values, list | tuple) else array if array.dtype.kind == "M" else array.tolist()
    )
    texts = ["" if is_absent(cell) else str(cell) for cell in cells]
    levels = tuple(sorted(set(texts) - {""}, key=lambda text: (natural_order(text), text)))
    codes = {level: code for code, level in enumerate(levels)}
    return Column(name, Role.LABEL, np.array([codes.get(text, -1) for text in texts]), levels)


def is_absent(cell: object) -> bool:
    """Whether a value of Python's, numpy's or pandas' stands for a missing one."""
    # NaN and NaT differ from themselves, and comparing pandas' NA gives NA again.
    same = cell == cell
    return cell is None or not (isinstance(same, bool | np.bool_) and same)


@dataclass(frozen=True)
class Reading:
    """How a file was read. A field is None or empty where the format leaves no such choice.

    `sheets` are a workbook's sheets, or the arrays or tables of a file that has several. A `separator` of
    " " means any run of blanks. `skip` counts the lines above the header, or else above the data.
    """

    format: str = ""
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    separator: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    header: bool | None = None
    skip: int | None = None


@dataclass(frozen=True, eq=False)
class Table:
    """Columns of one length with distinct names. `notes` are on the whole; a column has its own."""

    name: str
    columns: tuple[Column, ...]
    notes: tuple[str, ...] = ()
    reading: Reading = Reading()

    def __post_init__(self) -> None:
        if len({len(column.values) for column in self.columns}) != 1:
            raise InputError("a table needs at least one column, and all columns of one length")
        if len(self._by_name) != len(self.columns):
            raise InputError("the columns of a table need distinct names")

    @cached_property
    def _by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}

    @property
    def rows(self) -> int:
        return len(self.columns[0].values)

    @property
    def all_notes(self) -> tuple[str, ...]:
        """The table's notes, then those of the columns, with one line for all columns that share a note."""
        sharing: dict[str, list[str]] = {}
        for column in self.columns:
            for note in column.notes:
                sharing.setdefault(note, []).append(column.name)
        return self.notes + tuple(f"{listed(names)}: {note}" for note, names in sharing.items())

    def names(self, role: Role | str | None = None) -> tuple[str, ...]:
        """The names of all columns, or of those with `role`."""
        return tuple(column.name for column in self.columns if role is None or column.role is Role(role))

    def column(self, name: str) -> Column:
        if name in self._by_name:
            return self._by_name[name]
        close = difflib.get_close_matches(str(name), self.names(), 1)
        hint = f"did you mean '{close[0]}'?" if close else f"the columns are {listed(self.names(), 12)}"
        raise InputError(f"there is no column '{name}': {hint}")

    def with_roles(self, roles: Mapping[str, Role | str]) -> Table:
        """A copy in which the named columns have other roles. Notes on the old roles are dropped."""
        changed = dict(self._by_name)
        for name, role in roles.items():
            column = self.column(name)
            if Role(role) is not column.role:
                notes = tuple(note for note in column.notes if not note.startswith(ROLE_NOTES))
                changed[name] = replace(column, role=Role(role), notes=notes)
        return replace(self, columns=tuple(changed.values()))

    def with_column(self, column: Column) -> Table:
        """A copy with `column` at the end, or in place of the column of the same name."""
        if len(column.values) != self.rows:
            raise InputError(
                f"'{column.name}' has {counted(len(column.values), 'value')}, "
                f"but {self.name} has {counted(self.rows, 'row')}"
            )
        return replace(self, columns=tuple((self._by_name | {column.name: column}).values()))

    def with_label(self, name: str, values: ArrayLike) -> Table:
        """A copy with a label that has one value for each row. See `label_column`."""
        return self.with_column(label_column(name, values))

    def row_text(self, row: int) -> dict[str, str]:
        """Column name → plain text of the cell, for a row counted from 0. Missing cells are empty."""
        return {column.name: column.text(row) for column in self.columns}

    def __repr__(self) -> str:
        return (
            f"<Table {self.name!r} of {counted(self.rows, 'row')} and {counted(len(self.columns), 'column')}>"
        )
