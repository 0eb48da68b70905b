"""Between the problem that was asked and the one that the kernels solve."""

import math

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Floats
from grassview.base.errors import InputError
from grassview.base.limits import check_space
from grassview.geometry import Metric, Packing, best_bound, least_squared_distance
from grassview.search.groups import prescribed_group
from grassview.search.holes import resized
from grassview.search.orbits import Action, random_orbits
from grassview.search.trial import FINE, Candidate, Problem
from grassview.search.warmup import warm_up


class Translation:
    """The kernels take n ≤ m/2, so larger subspaces are searched as their complements. For lines every
    metric has the same best packings, so they are searched in the chordal one, which is the fastest."""

    def __init__(
        self, m: int, n: int, N: int, metric: Metric, target: float | None, group: ArrayLike | None
    ) -> None:
        check_space(m, n, N)
        self.space, self.metric = (m, n, N), metric
        k = min(n, m - n)
        inner = self._inner = Metric.CHORDAL if k == 1 else metric
        self._angles = inner is not metric
        self.bound = best_bound(m, k, N, inner).value
        self.target = math.inf if target is None else target
        if self._angles and self.target < math.inf:
            self.target = math.sin(math.sqrt(self.target)) ** 2 if self.target <= math.pi**2 / 4 else math.inf
        action = None if group is None else _action(group, m, k, N)
        self.problem = Problem(m, k, N, inner, min(self.bound - 3 * FINE, self.target), action)

    def value(self, inner: float) -> float:
        return math.asin(math.sqrt(min(max(inner, 0), 1))) ** 2 if self._angles else max(inner, 0.0)

    def packing(self, bases: Floats) -> Packing:
        return Packing(bases) if self.problem.n == self.space[1] else Packing(bases).complement()

    def check_start(self, start: Packing) -> None:
        m, n, _ = self.space
        if (start.m, start.n) != (m, n):
            raise InputError(f"the starting packing lies in G({start.m},{start.n}), not in G({m},{n})")

    def candidate(self, start: Packing, seed: list[int]) -> Candidate:
        """`start`, brought to N subspaces."""
        warm_up()
        problem = self.problem
        inner = start if problem.n == start.n else start.complement()
        distance = least_squared_distance(inner, self._inner)
        bases = resized(inner.bases, problem.N, problem.metric, distance, np.random.default_rng(seed))
        value = least_squared_distance(Packing(bases), self._inner)
        return Candidate(bases, value, value)


def _action(generators: ArrayLike, m: int, n: int, N: int) -> Action:
    action = Action(*prescribed_group(generators, m))
    warm_up()
    seed = np.zeros(1, dtype=np.uint64)
    if not any(random_orbits(action, n, N, seed) for _ in range(max(20, 4000 // len(action.group)))):
        raise InputError(
            f"found no {N} distinct subspaces that the group, of order {len(action.group)}, permutes"
        )
    return action
