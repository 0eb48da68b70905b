"""One start of a search: what a strategy is given, and the moves that it can make."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from grassview.base.arrays import Scalars
from grassview.search.kernels import descent
from grassview.search.orbits import Orbits
from grassview.search.problem import FINE, POLISHED, Candidate, Problem
from grassview.search.state import DescentState

NO_CUTOFF = -math.inf
# Work between two looks at the clock and the controls, in the units of `Objective.step_cost`.
_SLICE = 8000.0
CALL_COST = 30.0
_MAX_STEPS = 12_000
_SETTLING_STEPS = 200
# See `descent.PROGRESS`. With shorter rounds a descent ends sooner, but may be cut off by mistake.
_CARE = 1e-3
_QUICK_CARE = 3e-3
_MARGIN = 1e-12  # by which a kernel's score must pass the goal, so that plain geometry agrees
FINISHING_STEPS = 3000  # after the goal is passed
# After this many steps a descent must be able to set a record, or it ends.
_PATIENCE = 800


@dataclass(frozen=True)
class Plan:
    """What one start knows of the starts before it."""

    index: int
    strategy: str
    effort: float  # the steps that it may take
    record: float = -math.inf  # the best score so far
    entry: float = -math.inf  # the promise below which a result is of no use
    parent: Candidate | None = None  # for the strategies that improve on an earlier result
    symmetric: Sequence[Orbits] = ()  # the symmetries that have done best


class Finished(Exception):
    """Ends a start from within: the goal is reached, or the search has been stopped."""


class Observer:
    """Whoever watches or steers a trial. This one does nothing. Any method may raise `Finished`."""

    def checkpoint(self) -> None:
        """Called between slices of work."""

    def placed(self, state: DescentState) -> None:
        """A new state has been made."""

    def stride(self, state: DescentState, done: int, shown: bool) -> float:
        """The most steps that it wants to pass unseen, in a run of them of which `done` are made."""
        return math.inf

    def moved(self, state: DescentState, steps: int, shown: bool) -> None:
        """`shown` is False while the state is not worth showing."""

    def offered(self, state: DescentState, tolerance: float) -> None:
        """The state has been taken as a result, whose promise is known to this tolerance."""


def _estimate(state: DescentState) -> float:
    return float(state.progress["estimate"]) if state.progress["rounds"] else state.score


def _guess(state: DescentState) -> float:
    """What an unfinished descent will reach. Its own estimate promises too much."""
    return 0.8 * _estimate(state) + 0.2 * state.score


class Trial:
    """A strategy moves states with `relax` and in a `Bath` until `spent`; the best result is kept for it."""

    def __init__(self, problem: Problem, plan: Plan, seed: int, observer: Observer) -> None:
        self.problem = problem
        self.plan = plan
        self.scales = problem.scales
        self.rng = np.random.default_rng([seed, plan.index])
        self.seed = self.rng.integers(2**63, size=1, dtype=np.uint64)  # for the kernels
        self.best: Candidate | None = None
        self.record = plan.record
        self.resolution = problem.resolution(plan.record)
        self.work = 0.0
        self._observer = observer
        self._latest: DescentState | None = None

    @property
    def steps_made(self) -> float:
        """Its work so far, in steps of the whole problem."""
        return self.work / self.problem.step_cost

    @property
    def steps_left(self) -> float:
        return self.plan.effort - self.steps_made

    @property
    def spent(self) -> bool:
        return self.steps_left <= 0

    def between(self, low: float, high: float) -> float:
        """A random setting, uniform in its logarithm."""
        return low * (high / low) ** self.rng.random()

    def follow(self, state: DescentState) -> DescentState:
        """Take up a new state as this trial's."""
        self.work += 2 * CALL_COST
        self._observer.placed(state)
        return state

    def place(self, bases: Scalars, score: float | None = None, orbits: Orbits | None = None) -> DescentState:
        """A state of any number of members. `score` is a guess at what it will reach."""
        return self.follow(DescentState(self.problem.with_count(len(bases)), bases, score, orbits))

    def random_bases(self, count: int | None = None) -> Scalars:
        return self.problem.space.random_generators(count or self.problem.N, self.rng)

    def scatter(self, count: int | None = None) -> DescentState:
        return self.place(self.random_bases(count))

    def shaken(self, bases: Scalars, size: float) -> Scalars:
        """`bases` with each member moved by about `size` cages."""
        reach = size * self.scales.cage / math.sqrt(self.problem.degree * bases[0].size)
        return bases + reach * self.random_bases(len(bases))

    def charge(self, work: float) -> None:
        """Count work that moves no state, and let the search pause or stop."""
        self.work += work
        self._observer.checkpoint()

    def _is_whole(self, state: DescentState) -> bool:
        return state.problem.N == self.problem.N

    def account(self, state: DescentState, steps: int, shown: bool = True) -> None:
        """Charge for some steps, and let the search show them, pause or stop."""
        shown = shown and self._is_whole(state)
        if shown:
            self._latest = state
        self._observer.moved(state, steps, shown)
        self.charge(steps * state.step_cost + CALL_COST)

    def stride(self, state: DescentState, done: int, shown: bool = True) -> int:
        """How many steps to make before the next checkpoint."""
        return max(1, int(min(_SLICE / state.step_cost, self._observer.stride(state, done, shown))))

    def descend(
        self, state: DescentState, tolerance: float, cutoff: float, limit: int, shown: bool = True
    ) -> int:
        """Continue a descent up to `limit` steps in all. How it is sliced does not affect where it goes."""
        state.progress["tolerance"] = tolerance
        state.progress["cutoff"] = cutoff
        work_before = self.work
        steps_before = state.steps
        status = descent.RUNNING
        while status == descent.RUNNING and (done := state.steps) < limit:
            status = state.descend(min(done + self.stride(state, done, shown), limit))
            self.account(state, state.steps - done, shown)
        # The charge must not depend on the slices either, since a watched start has more of them.
        self.work = work_before + (state.steps - steps_before) * state.step_cost + CALL_COST
        return status

    def screen(self, state: DescentState, softness: float, cutoff: float, limit: int = 600) -> float:
        """A quick, unseen descent that only tells roughly how good a basin is."""
        state.begin_descent(softness, _QUICK_CARE)
        tolerance = 30 * self.resolution
        status = self.descend(state, tolerance, cutoff, limit, shown=False)
        if status == descent.HOPELESS:
            return min(_estimate(state), cutoff)
        return _estimate(state) if status == descent.CONVERGED else _guess(state)

    def settle(self, state: DescentState, softness: float, limit: int | None = None) -> float:
        """An unseen descent to the nearest optimum of soft members. Returns its *level*.

        That is a score which is too high by about the same amount for all packings at this softness. It
        ranks them as well as a descent three times as long would.
        """
        smooth = self.problem.objective.smooth
        fineness = self.resolution / self.problem.resolution()
        limit = limit or int(_SETTLING_STEPS / fineness**0.33)
        state.begin_descent(softness, 1e-4 * fineness)
        self.descend(state, 10 * self.resolution if smooth else math.inf, NO_CUTOFF, limit, shown=False)
        return state.score if smooth else -float(state.progress["f"])

    def _is_outrun(self, state: DescentState) -> bool:
        """Whether a slow descent is plainly heading for less than the record."""
        estimate = float(state.progress["estimate"])
        return state.progress["rounds"] > 1 and estimate + abs(estimate - state.score) / 2 < self.record

    def relax(self, state: DescentState, softness: float, cutoff: float | None = None) -> Candidate:
        """Descend to a local optimum, giving up once it cannot reach `cutoff` (by default, be of use)."""
        if cutoff is None:
            cutoff = max(self.plan.entry, self.best.promise if self.best else NO_CUTOFF)
        rough = self.resolution
        state.begin_descent(softness, _CARE)
        if self._is_whole(state):
            state.progress["enough"] = self.problem.goal + _MARGIN
        for limit in range(_PATIENCE, _MAX_STEPS // 2 + 1, _PATIENCE // 2):
            status = self.descend(state, rough, cutoff, limit)
            if status != descent.RUNNING:
                break
            if self._is_outrun(state):
                return self.offer(state, _guess(state))
        tolerance = rough if status == descent.CONVERGED else math.inf
        contends = self._is_whole(state) and status not in (descent.HOPELESS, descent.ENOUGH)
        if contends and state.progress["estimate"] > self.record - rough:
            status = self.descend(state, FINE, self.record + FINE, _MAX_STEPS)
            if status == descent.CONVERGED:
                tolerance = FINE
        if status == descent.ENOUGH:
            self._finish(state)
        has_estimate = status in (descent.CONVERGED, descent.HOPELESS)
        promise = state.progress["estimate"] if has_estimate else state.score
        return self.offer(state, float(promise), tolerance)

    def dash(self, state: DescentState, softness: float) -> None:
        """Descend only for as long as the goal may be reached. If it is not, the result is a poor one."""
        state.begin_descent(softness, _CARE)
        state.progress["enough"] = self.problem.goal + _MARGIN
        if self.descend(state, FINE, self.problem.goal, _MAX_STEPS // 2) == descent.ENOUGH:
            self._finish(state)
        self.offer(state, state.score)

    def _finish(self, state: DescentState) -> None:
        """End the start with a state that has passed the goal. With its multipliers it is soon polished."""
        with suppress(Finished):
            self.offer(state, state.score)
        if self.problem.polishes_goal:
            passed = state.score
            state.progress["enough"] = math.inf
            state.progress["care"] = _QUICK_CARE
            status = self.descend(state, POLISHED, NO_CUTOFF, state.steps + FINISHING_STEPS)
            if state.score >= passed - POLISHED:
                self.offer(state, state.score, POLISHED if status == descent.CONVERGED else math.inf)
        raise Finished

    def offer(self, state: DescentState, promise: float, tolerance: float = math.inf) -> Candidate:
        """Take the state as it stands as a result of this start."""
        candidate = Candidate(state.bases(), state.score, promise, state.orbits, tolerance)
        if self._is_whole(state) and np.isfinite(candidate.bases).all():
            sets_record = candidate.score > self.record
            best_holds_record = self.best is not None and self.best.score == self.record
            if sets_record or self.best is None or (promise > self.best.promise and not best_holds_record):
                self.best = candidate
            self.record = max(self.record, candidate.score)
            self._observer.offered(state, tolerance)
            if candidate.score >= self.problem.goal:
                raise Finished
        return candidate

    def salvage(self) -> None:
        """After an interruption, count the unfinished descent too: a large packing may have no other."""
        state = self._latest
        if state is not None and (self.best is None or state.score > self.best.score):
            bases = state.bases()
            if np.isfinite(bases).all():
                self.best = Candidate(bases, state.score, state.score, state.orbits)
