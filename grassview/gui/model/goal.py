"""What a search in the window aims at, and how its values read."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from grassview.base.arrays import Ints
from grassview.directions.design import DEFAULT_WITHIN
from grassview.directions.subset import Objective
from grassview.geometry import Metric, Packing
from grassview.gui.model.members import Members
from grassview.render.values import Readout, readout

OBJECTIVES = {"distance": "Greatest least distance", "energy": "Least energy"}


@dataclass(frozen=True, eq=False)
class Goal:
    """An objective for the `packing` on show, whose pinned members stay and whose shells are each spread."""

    packing: Packing
    metric: Metric
    objective: str
    members: Members

    @property
    def lower_is_better(self) -> bool:
        return self.objective == "energy"

    @property
    def has_shells(self) -> bool:
        return self.members.table is not None and len(self.members.table.shells) > 1

    @property
    def plain(self) -> bool:
        """Whether it is the problem that the atlas, the bounds and the paper's tables are about."""
        return self.objective == "distance" and not self.has_shells and not self.members.pinned

    @property
    def readout(self) -> Readout:
        if self.lower_is_better:
            return Readout("weighted energy" if self.has_shells else "energy", "", 4, lambda values: values)
        if self.has_shells:
            return Readout("Cheng's score", "°", 4, np.degrees)
        return readout(self.packing.grassmannian, self.metric)

    @cached_property
    def _order(self) -> Ints:
        """The search wants the pinned members first, and is quickest if each shell's members are together."""
        count = self.packing.N
        return np.lexsort([self.members.shell_of(count), ~self.members.pin_mask(count)])

    def to_search(self, packing: Packing) -> Packing:
        return packing if self.members.plain else packing.take(self._order)

    def from_search(self, packing: Packing) -> Packing:
        """A packing of the search, numbered as in the window."""
        return packing if self.members.plain else packing.take(np.argsort(self._order))

    @property
    def classes(self) -> Ints | None:
        """Members may trade places in a glide only within a class: a shell, or one pinned member."""
        if self.members.plain:
            return None
        count = self.packing.N
        return np.where(self.members.pin_mask(count), -1 - np.arange(count), self.members.shell_of(count))

    def keywords(self) -> dict[str, Any]:
        """Those of `Search` that state the problem, with the members in the order of `to_search`."""
        keywords: dict[str, Any] = {
            "field": self.packing.field,
            "metric": self.metric,
            "objective": self.objective,
        }
        if self.members.pinned:
            keywords["keep"] = self.packing.bases[self._order[: len(self.members.pinned)]]
        if self.has_shells:
            keywords["subsets"] = self.members.shell_of(self.packing.N)[self._order]
            keywords["within"] = DEFAULT_WITHIN[Objective.ENERGY if self.lower_is_better else Objective.ANGLE]
        return keywords
