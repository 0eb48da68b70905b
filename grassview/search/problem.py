"""What a search solves, and what it finds."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from grassview.base.arrays import Ints, Scalars
from grassview.geometry import Field, Packing, Space

if TYPE_CHECKING:
    from grassview.search.objectives.base import Objective
    from grassview.search.orbits import Orbits, Representation
    from grassview.search.scales import Scales

# A descent that may set a record goes to the first accuracy, and only the winner to the second.
FINE = 1e-9
POLISHED = 2e-14


@dataclass(frozen=True, eq=False)
class Subsets:
    """A division of the members into groups, each to be well spread by itself."""

    labels: Ints  # each member's subset, numbered from 0 without gaps
    within: float  # the weight of the spread within the subsets; the spread of all has the rest

    @cached_property
    def members(self) -> list[Ints]:
        return [np.flatnonzero(self.labels == label) for label in range(self.labels.max() + 1)]


@dataclass(frozen=True, eq=False)
class Problem:
    """N members of a space with n ≤ m/2, to be given the greatest score by an objective."""

    space: Space
    N: int
    objective: Objective
    fixed: Scalars | None = None  # (K, n, m): the first K members, which do not move
    subsets: Subsets | None = None
    symmetry: Representation | None = None  # a group that must permute the members
    bound: float = math.inf  # a score that no packing exceeds
    target: float = math.inf  # the score that the user asked for

    @property
    def m(self) -> int:
        return self.space.m

    @property
    def n(self) -> int:
        return self.space.n

    @cached_property
    def degree(self) -> int:
        """How many real numbers make a coordinate."""
        return self.space.field.degree

    @cached_property
    def real_m(self) -> int:
        """How many make a vector."""
        return self.degree * self.m

    @property
    def kept(self) -> int:
        return 0 if self.fixed is None else len(self.fixed)

    @property
    def members_alike(self) -> bool:
        """Whether any member can take the place of any other, so that they may be reordered or removed."""
        return self.fixed is None and self.subsets is None

    @cached_property
    def scales(self) -> Scales:
        return self.objective.scales(self)

    @cached_property
    def step_cost(self) -> float:
        return self.objective.step_cost(self, self.N)

    @property
    def goal(self) -> float:
        """The score at which the search may end."""
        return min(self.bound - 3 * FINE, self.target)

    @property
    def polishes_goal(self) -> bool:
        """Whether the descent that passes the goal goes on to its optimum.

        That takes several times as long as passing a target. A real search does it all the same, since
        programs written for the first release count on those digits.
        """
        return self.space.field is Field.REAL or self.target >= self.bound

    def resolution(self, record: float = -math.inf) -> float:
        """How closely scores must be known to tell most local optima apart.

        Where the best score so far is very near the bound, they crowd into the room that is left.
        """
        usual = self.objective.resolution * self.scales.width
        return min(usual, max(10 * FINE, (self.bound - record) / 200))

    def with_count(self, N: int) -> Problem:
        return self if N == self.N else replace(self, N=N)

    def score(self, bases: Scalars) -> float:
        """The score of (N, n, m) bases by plain geometry, without the kernels."""
        return self.objective.score_of(self, self.objective.measure(self, Packing(bases)))

    def with_fixed(self, bases: Scalars) -> Scalars:
        """`bases` with the fixed members in their places."""
        return bases if self.fixed is None else np.concatenate([self.fixed, bases[self.kept :]])


@dataclass(frozen=True, eq=False)
class Candidate:
    bases: Scalars
    score: float
    promise: float  # what the score would be after polishing
    orbits: Orbits | None = None  # the symmetry that it has, or was descended from
    tolerance: float = math.inf  # how closely `promise` is known; infinite unless the descent converged
