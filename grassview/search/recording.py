"""Taking iterates from a running start for a viewer: a few of every descent, or one descent in detail."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from grassview.base.arrays import Scalars, squared_moduli
from grassview.search.kernels.descent import RUNNING
from grassview.search.problem import FINE, Problem
from grassview.search.state import DescentState
from grassview.search.trial import Observer

MOST_COORDINATES = 4_000_000  # in the iterates of one descent
_MOST_ITERATES = 300
_LONGEST_DESCENT = 20_000  # steps
_FINISHING_STEPS = 6000


@dataclass(frozen=True, eq=False)
class RawIterate:
    """An iterate in the kernels' terms. Steps count from the beginning of its descent."""

    bases: Scalars
    score: float
    step: int
    first: bool = False
    last: bool = False


class Recorder(Observer):
    """It gathers iterates until they are collected. This one gathers none."""

    def __init__(self, checkpoint: Callable[[], None]) -> None:
        self._checkpoint = checkpoint
        self.iterates: list[RawIterate] = []

    def checkpoint(self) -> None:
        self._checkpoint()

    def collect(self) -> list[RawIterate]:
        iterates = self.iterates
        self.iterates = []
        return iterates

    def finish(self) -> None:
        """The start has run to its end."""


class EveryDescent(Recorder):
    """Of the descents that come and go between two collections, only the best is kept."""

    def __init__(self, checkpoint: Callable[[], None]) -> None:
        super().__init__(checkpoint)
        self._state: DescentState | None = None
        self._steps = 0
        self._best_score = -math.inf
        self._best: list[RawIterate] = []

    def stride(self, state: DescentState, done: int, shown: bool) -> float:
        return 1 + done // 10 if shown else math.inf

    def moved(self, state: DescentState, steps: int, shown: bool) -> None:
        if not shown:
            return
        first = state is not self._state
        if first:
            if self.iterates and self.iterates[-1].score >= self._best_score:
                self._best_score = self.iterates[-1].score
                self._best = self.iterates
            self.iterates = []
            self._state = state
        self._steps = 1 if first else self._steps + steps
        self.iterates.append(RawIterate(state.bases(), state.score, self._steps, first))

    def collect(self) -> list[RawIterate]:
        best = self._best
        self._best = []
        return best + super().collect()


class _Sampler:
    """Chooses the iterates to keep as they come, so that a recording is only ever appended to.

    A third of the room goes to the first iterates, a third to those that have moved far since the last
    one kept, and a third to steps spaced evenly in their logarithm.
    """

    def __init__(self, problem: Problem) -> None:
        self._room = min(_MOST_ITERATES, max(9, MOST_COORDINATES // (problem.N * problem.n * problem.real_m)))
        self._third = self._room // 3
        self._ratio = (_LONGEST_DESCENT / self._third) ** (1 / self._third)
        self._cage = problem.scales.cage
        self._kept = 0
        self._kept_for_moving = 0
        self._last_step = 0
        self._last_bases: Scalars = np.zeros(0)

    def keeps(self, bases: Scalars, step: int) -> bool:
        # One place is saved for the optimum itself.
        if self._kept >= self._room - 1:
            return False
        if self._kept >= self._third and step < self._ratio * self._last_step:
            spare = 1 - self._kept_for_moving / self._third
            moved = math.sqrt(squared_moduli(bases - self._last_bases).sum(axis=(1, 2)).max())
            if moved * spare**2 <= 0.05 * self._cage:
                return False
            self._kept_for_moving += 1
        self._kept += 1
        self._last_step = step
        self._last_bases = bases
        return True


class FirstDescent(Recorder):
    """Follows the first state that has all N members, from its scattered start to a local optimum."""

    def __init__(self, checkpoint: Callable[[], None], problem: Problem, to_optimum: bool) -> None:
        """Without `to_optimum` the recording ends where the strategy leaves off."""
        super().__init__(checkpoint)
        self._problem = problem
        self._to_optimum = to_optimum
        self._sampler = _Sampler(problem)
        self._state: DescentState | None = None
        self._steps = 0
        self._over = False

    def _follows(self, state: DescentState) -> bool:
        return state is self._state and not self._over

    def placed(self, state: DescentState) -> None:
        if self._state is not None:
            self.finish()
        elif state.problem.N == self._problem.N:
            self._state = state
            bases = state.bases()
            self._sampler.keeps(bases, 0)
            self.iterates.append(RawIterate(bases, self._problem.score(bases), 0, first=True))

    def stride(self, state: DescentState, done: int, shown: bool) -> float:
        return 1 if self._follows(state) else math.inf

    def moved(self, state: DescentState, steps: int, shown: bool) -> None:
        if self._follows(state):
            self._steps += steps
            bases = state.bases()
            if self._sampler.keeps(bases, self._steps):
                self.iterates.append(RawIterate(bases, state.score, self._steps))

    def offered(self, state: DescentState, tolerance: float) -> None:
        if self._follows(state):
            self._to_optimum &= tolerance > FINE
            self.finish()

    def finish(self) -> None:
        if self._state is None or self._over:
            return
        if self._to_optimum:
            self._descend_in_copy(self._state)
        self._over = True
        self.iterates.append(RawIterate(self._state.bases(), self._state.score, self._steps + 1, last=True))

    def _descend_in_copy(self, unfinished: DescentState) -> None:
        """Finish a descent that the strategy left, without affecting the search."""
        orbits = unfinished.orbits if self._problem.symmetry else None
        self._state = state = DescentState(self._problem, unfinished.bases(), orbits=orbits)
        state.copy_claims(unfinished)
        state.begin_descent(0.005, 4e-4)
        state.progress["tolerance"] = FINE
        status = RUNNING
        while status == RUNNING and (done := state.steps) < _FINISHING_STEPS:
            status = state.descend(done + 1)
            self.moved(state, state.steps - done, shown=True)
            self.checkpoint()
