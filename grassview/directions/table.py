"""A gradient table, and the grouping of its rows into shells."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Bools, Floats, Ints
from grassview.base.checks import indices_within, real_array, real_number
from grassview.base.errors import InputError, Named
from grassview.base.limits import MAX_SUBSPACES
from grassview.base.wording import counted, shown
from grassview.geometry.packing import Packing

MAX_ROWS = MAX_SUBSPACES
# Scanners report an unweighted volume as b = 5 or 15 s/mm², since the imaging gradients weight it a little.
USUAL_B0_THRESHOLD = 50.0
# The widest gap between neighbouring b-values of one shell, in s/mm². MRtrix uses the same.
_SHELL_GAP = 80.0
_LARGEST_NUMBER = 1e15


class BScale(Named):
    """What the numbers in `GradientTable.b_values` are."""

    ABSOLUTE = "absolute"
    RELATIVE = "relative"  # fractions of a b_max that is set on the scanner
    UNKNOWN = "unknown"  # only the number of each row's shell, with 0 for b = 0


@dataclass(frozen=True, eq=False)
class Shell:
    """The rows of one strength. `b` is their mean, on the table's scale."""

    b: float
    rows: Ints
    label: str


def check_rows(count: int) -> None:
    if count > MAX_ROWS:
        raise InputError(f"{count:,} rows is above the limit of {MAX_ROWS:,} for a gradient table")


def shell_numbers(b_values: Floats, scale: BScale = BScale.ABSOLUTE) -> Ints:
    """The shell of each positive b-value, counted from 0 in rising b."""
    levels, level_of = np.unique(b_values, return_inverse=True)
    gap = {BScale.ABSOLUTE: _SHELL_GAP, BScale.RELATIVE: 0.025, BScale.UNKNOWN: 0.0}[scale]
    widest = np.maximum(gap, 0.01 * levels[1:] * (scale is BScale.ABSOLUTE))
    # Weak shells lie closer together than strong ones scatter, so the gap also shrinks with b.
    begins_shell = np.diff(levels) > np.minimum(widest, 0.1 * levels[1:])
    return np.concatenate([[0], np.cumsum(begins_shell)])[level_of]


def _frozen_numbers(values: ArrayLike, what: str) -> Floats:
    array = np.array(real_array(values, f"the {what}", finite=False), dtype=np.float64, order="C", ndmin=1)
    if (faults := np.argwhere(~(np.abs(array) < _LARGEST_NUMBER))).size:
        raise InputError(f"row {faults[0, 0] + 1} of the {what} holds {array[tuple(faults[0])]:g}")
    array.flags.writeable = False
    return array


@dataclass(frozen=True, eq=False, repr=False)
class GradientTable:
    """The rows of a diffusion MRI scan in the order of acquisition: a direction and a b-value each.

    Parameters
    ----------
    vectors : array_like, shape (rows, 3)
        Kept as given, with their signs. A b = 0 row may have a vector of zeros.
    b_values : array_like, shape (rows,)
        In s/mm², unless `b_scale` says otherwise.
    b_scale : {"absolute", "relative", "unknown"}
        Whether `b_values` are b-values, fractions of the greatest, or only the numbers of shells.
    b0_threshold : float, optional
        A row below this counts as b = 0. The default is 50, or a twentieth of the greatest b if that is less.
    extra : array_like, shape (rows, k), optional
        The columns after b in an MRtrix table, such as the phase encoding.
    coordinate_system : {"xyz", "prs"}
        As a Siemens file states it.
    notes : tuple of str
        What the reader assumed or left out.

    Examples
    --------
    >>> table = GradientTable([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]], [5, 995, 1005, 2000])
    >>> table
    <GradientTable: 2 at b = 1000, 1 at b = 2000 and 1 at b = 0>
    >>> table.shells[0].rows
    array([1, 2])
    >>> table.take([0, 3]).with_b_values([3000]).describe()
    '1 at b = 3000 and 1 at b = 0'
    """

    vectors: Floats
    b_values: Floats
    b_scale: BScale = BScale.ABSOLUTE
    b0_threshold: float | None = None
    extra: Floats | None = None
    coordinate_system: str = "xyz"
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "vectors", _frozen_numbers(self.vectors, "vectors"))
        object.__setattr__(self, "b_values", _frozen_numbers(self.b_values, "b-values"))
        object.__setattr__(self, "b_scale", BScale(self.b_scale))
        if self.vectors.ndim != 2 or self.vectors.shape[1] != 3:
            raise InputError(f"the vectors must have the shape (rows, 3), not {self.vectors.shape}")
        check_rows(len(self))
        if self.b_values.shape != (len(self),):
            raise InputError(f"{counted(len(self), 'vector')} cannot have {self.b_values.size} b-values")
        if (negative := np.flatnonzero(self.b_values < 0)).size:
            raise InputError(f"row {negative[0] + 1} has a negative b-value, {self.b_values[negative[0]]:g}")
        if self.extra is not None:
            object.__setattr__(self, "extra", _frozen_numbers(self.extra, "extra columns"))
            if self.extra.ndim != 2 or len(self.extra) != len(self):
                raise InputError(f"the extra columns must have {len(self)} rows, not {self.extra.shape}")
        if self.b0_threshold is not None:
            object.__setattr__(self, "b0_threshold", real_number(self.b0_threshold, "b0_threshold", 0))
        if str(self.coordinate_system) not in ("xyz", "prs"):
            raise InputError(f"the coordinate system is xyz or prs, not {shown(self.coordinate_system)}")
        if not (isinstance(self.notes, tuple) and all(isinstance(note, str) for note in self.notes)):
            raise InputError(f"the notes must be a tuple of sentences, not {shown(self.notes)}")
        if not len(self) or not self.weighted.size:
            raise InputError("no row has both a direction and a b-value above 0")

    @cached_property
    def is_b0(self) -> Bools:
        """Which rows count as b = 0."""
        threshold = self.b0_threshold
        if threshold is None:
            threshold = {
                BScale.ABSOLUTE: min(USUAL_B0_THRESHOLD, 0.05 * self.b_values.max()),
                BScale.RELATIVE: 0.006,
                BScale.UNKNOWN: 0.0,
            }[self.b_scale]
        return (self.b_values < threshold) | (self.b_values == 0)

    @cached_property
    def directions(self) -> Floats:
        """The vectors at unit length, or zero."""
        lengths = np.linalg.norm(self.vectors, axis=1, keepdims=True)
        return self.vectors / np.where(lengths > 1e-9, lengths, np.inf)

    @cached_property
    def weighted(self) -> Ints:
        """The rows that belong to a shell. A trace image has a b-value but no direction, and is in none."""
        return np.flatnonzero(~self.is_b0 & self.directions.any(axis=1))

    @cached_property
    def shell_of(self) -> Ints:
        """The shell of each of the `weighted` rows, which are also the lines of `packing`."""
        return shell_numbers(self.b_values[self.weighted], self.b_scale)

    @cached_property
    def shells(self) -> tuple[Shell, ...]:
        """In rising b, each with its mean `b` and the indices of its `rows`."""
        shells = []
        for number in range(self.shell_of.max() + 1):
            rows = self.weighted[self.shell_of == number]
            values = self.b_values[rows]
            # Measured from the first value, the mean of equal values is exact.
            b = float(values[0] + np.mean(values - values[0]))
            shells.append(Shell(b, rows, self._label(b)))
        return tuple(shells)

    def _label(self, b: float) -> str:
        if self.b_scale is BScale.UNKNOWN:
            return f"shell {b:g}"
        if self.b_scale is BScale.RELATIVE:
            return "b_max" if round(b, 3) == 1 else f"{b:.3g} b_max"
        return f"b = {b:.0f}" if b >= 100 else f"b = {b:.3g}"

    @cached_property
    def packing(self) -> Packing:
        """The lines of all shells, in the order of the rows."""
        return Packing(self.vectors[self.weighted])

    def take(self, indices: ArrayLike) -> GradientTable:
        """The table of some rows.

        Parameters
        ----------
        indices : array_like of int
            The rows, in the order wanted.
        """
        rows = indices_within(indices, "the rows", len(self))
        extra = None if self.extra is None else self.extra[rows]
        return replace(self, vectors=self.vectors[rows], b_values=self.b_values[rows], extra=extra)

    def with_b_values(self, b_values: ArrayLike) -> GradientTable:
        """A copy with other b-values.

        Parameters
        ----------
        b_values : array_like
            One for each shell, in s/mm². A trace image takes that of the shell nearest to it in b.
        """
        given = real_array(b_values, "the b-values").ravel()
        if len(given) != len(self.shells):
            raise InputError(
                f"it has {counted(len(self.shells), 'shell')}, but --b-values gives {len(given)}"
            )
        nearest = np.abs(self.b_values[:, None] - [shell.b for shell in self.shells]).argmin(axis=1)
        values = np.where(self.is_b0, 0, given[nearest])
        values[self.weighted] = given[self.shell_of]
        table = replace(self, b_values=values, b_scale=BScale.ABSOLUTE)
        if len(table.weighted) < len(self.weighted):
            raise InputError(f"a shell of b = {given.min():g} would count as b = 0 (see --b0-threshold)")
        return table

    def describe(self) -> str:
        """Such as "30 at b = 1000, 60 at b = 2000 and 5 at b = 0"."""
        word = "in" if self.b_scale is BScale.UNKNOWN else "at"
        parts = [f"{len(shell.rows)} {word} {shell.label}" for shell in self.shells]
        if len(parts) > 6:
            parts = [f"{len(self.weighted)} directions in {len(parts)} shells"]
        elif len(parts) == 1 and self.b_scale is BScale.UNKNOWN:
            parts = [counted(len(self.weighted), "direction")]
        if self.is_b0.any():
            parts.append(f"{self.is_b0.sum()} at b = 0")
        return f"{', '.join(parts[:-1])} and {parts[-1]}" if len(parts) > 1 else parts[0]

    def __len__(self) -> int:
        return len(self.vectors)

    def __eq__(self, other: object) -> bool:
        """Equal in every digit of every row. The notes do not count."""
        names = [field.name for field in fields(self) if field.name != "notes"]
        return isinstance(other, GradientTable) and all(
            np.array_equal(getattr(self, name), getattr(other, name)) for name in names
        )

    def __hash__(self) -> int:
        return hash((self.vectors + 0.0).tobytes())

    def __repr__(self) -> str:
        return f"<GradientTable: {self.describe()}>"


def checked_table(table: object) -> GradientTable:
    if not isinstance(table, GradientTable):
        raise InputError(f"a GradientTable is needed, as read_gradients gives, not {shown(table)}")
    return table


def with_directions(table: GradientTable, directions: Floats) -> GradientTable:
    """A copy whose `weighted` rows point along the unit `directions`. Unmoved rows keep every digit."""
    vectors = table.vectors.copy()
    moved = np.abs(directions - table.directions[table.weighted]).max(axis=1) > 1e-14
    vectors[table.weighted[moved]] = directions[moved]
    return replace(table, vectors=vectors)
