"""What the window knows of a packing's members beyond their coordinates."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from grassview.base.arrays import Bools, Ints
from grassview.directions.arrange import with_rows
from grassview.directions.table import GradientTable, with_directions
from grassview.geometry import Packing


@dataclass(frozen=True, eq=False)
class Members:
    """Which are pinned, and the gradient table whose lines they are, if any."""

    table: GradientTable | None = None
    pinned: frozenset[int] = frozenset()

    @property
    def plain(self) -> bool:
        return self.table is None and not self.pinned

    def pin_mask(self, count: int) -> Bools:
        return np.isin(np.arange(count), list(self.pinned))

    def shell_of(self, count: int) -> Ints:
        """Without a table, all are in one shell."""
        return np.zeros(count, dtype=np.int64) if self.table is None else self.table.shell_of

    def same_roles(self, other: Members) -> bool:
        """Whether each member is pinned or not, and in the same shell, in both."""
        if self.table is None or other.table is None:
            return self.table is other.table and self.pinned == other.pinned
        return self.pinned == other.pinned and np.array_equal(self.table.shell_of, other.table.shell_of)

    def moved_to(self, packing: Packing) -> Members:
        """The same members at their places in `packing`."""
        if self.table is None:
            return self
        return Members(with_directions(self.table, packing.bases[:, 0]), self.pinned)

    def without(self, index: int) -> Members:
        table = self.table
        if table is not None:
            table = table.take(np.delete(np.arange(len(table)), table.weighted[index]))
        return Members(table, frozenset(pin - (pin > index) for pin in self.pinned if pin != index))

    def with_last_of(self, packing: Packing, like: int) -> Members:
        """With the last member of `packing` added, in the shell of member `like`."""
        if self.table is None:
            return self
        b = self.table.b_values[self.table.weighted[[like]]]
        return Members(with_rows(self.table, packing[-1], b), self.pinned)


@dataclass(frozen=True)
class TableView:
    """Which of a gradient table's directions are on show. None is all."""

    first: int | None = None
    shell: int | None = None
