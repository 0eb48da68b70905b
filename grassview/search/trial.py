"""One start of a search: what a strategy is given, and the moves it can make."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from grassview.base.arrays import Floats
from grassview.search.kernels import descent
from grassview.search.kernels.dynamics import STRIDE
from grassview.search.orbits import Action, Orbits, random_orbits
from grassview.search.scales import Measure, scales_of
from grassview.search.swarm import Swarm

# A descent that may set a record goes to this accuracy. Only the final winner is polished further.
FINE = 1e-9
# Work between two looks at the clock and the controls, in the units of `Swarm.step_cost`.
_SLICE = 8000.0
_CALL_COST = 30.0
_MAX_STEPS = 12_000


@dataclass(frozen=True)
class Problem:
    """What is searched, with n ≤ m/2. A start ends early once it has reached `goal`."""

    m: int
    n: int
    N: int
    metric: Measure
    goal: float
    action: Action | None = None


@dataclass(frozen=True, eq=False)
class Candidate:
    bases: Floats
    value: float  # its least d²
    promise: float  # what that would be after polishing
    orbits: Orbits | None = None  # the symmetry that it has, or was descended from
    tolerance: float = np.inf  # how closely `promise` is known; infinite unless the descent converged


@dataclass(frozen=True)
class Plan:
    """What one start knows of the starts before it."""

    index: int
    strategy: str
    effort: float  # the steps that it may take
    record: float = -np.inf  # the best value so far
    entry: float = -np.inf  # the promise below which a result is of no use
    parent: Candidate | None = None  # for the strategies that improve on an earlier result
    symmetric: Sequence[Orbits] = field(default=())  # the symmetries that have done best


class Finished(Exception):
    """Ends a start from within: the goal is reached, or the search has been stopped."""


# Called between slices of work with the swarm, or None while it is not worth showing, and the steps made.
Checkpoint = Callable[[Swarm | None, int], None]


class Recorder(Protocol):
    """Follows one swarm through every step."""

    def follows(self, swarm: Swarm) -> bool: ...
    def created(self, swarm: Swarm) -> None: ...
    def moved(self, swarm: Swarm, steps: int) -> None: ...
    def offered(self, swarm: Swarm, tolerance: float) -> None: ...


class Trial:
    """A strategy moves swarms with `relax` and `anneal` until `spent`; the best result is kept for it."""

    def __init__(
        self, problem: Problem, plan: Plan, seed: int, checkpoint: Checkpoint, watched: bool
    ) -> None:
        self.problem, self.plan = problem, plan
        self.rng = np.random.default_rng([seed, plan.index])
        self.seed = self.rng.integers(2**63, size=1, dtype=np.uint64)
        self.scales = scales_of(problem.m, problem.n, problem.N, problem.metric)
        self.best: Candidate | None = None
        self.record, self.work, self.steps = plan.record, 0.0, 0
        self.step_cost = Swarm.cost(problem.m, problem.n, problem.N, problem.N, problem.metric)
        self.watched, self._checkpoint = watched, checkpoint
        self._latest: Swarm | None = None
        self.recorder: Recorder | None = None

    @property
    def steps_left(self) -> float:
        return self.plan.effort - self.work / self.step_cost

    @property
    def spent(self) -> bool:
        return self.steps_left <= 0

    def between(self, low: float, high: float) -> float:
        """A random setting, uniform in its logarithm."""
        return low * (high / low) ** self.rng.random()

    def swarm(self, bases: Floats, distance: float | None = None, orbits: Orbits | None = None) -> Swarm:
        swarm = Swarm(bases, self.problem.metric, orbits)
        if distance is not None:
            swarm.claim(distance)
        self.work += 2 * _CALL_COST
        if self.recorder:
            self.recorder.created(swarm)
        return swarm

    def random_swarm(self, count: int | None = None) -> Swarm:
        return self.swarm(self.rng.standard_normal((count or self.problem.N, self.problem.n, self.problem.m)))

    def shaken(self, bases: Floats, size: float) -> Floats:
        """`bases` with each subspace moved by about `size` cages."""
        reach = size * self.scales.width / np.sqrt(self.scales.slope * bases[0].size)
        return bases + reach * self.rng.standard_normal(bases.shape)

    def charge(self, work: float) -> None:
        """Count work that moves no swarm, and let the search pause or stop."""
        self.work += work
        self._checkpoint(None, self.steps)

    def account(self, swarm: Swarm, steps: int, shown: bool = True) -> None:
        """Charge for some steps, and let the search show them, pause or stop."""
        self.work += steps * swarm.step_cost + _CALL_COST
        if self.recorder:
            self.recorder.moved(swarm, steps)
        shown = shown and swarm.count == self.problem.N
        if shown:
            self._latest, self.steps = swarm, self.steps + steps
        self._checkpoint(swarm if shown else None, self.steps)

    def slice_of(self, swarm: Swarm) -> int:
        """How many steps fit between two checkpoints."""
        if self.recorder and self.recorder.follows(swarm):
            return 1
        return max(1, int(_SLICE / swarm.step_cost))

    def descend(self, swarm: Swarm, tolerance: float, cutoff: float, limit: int, shown: bool = True) -> int:
        """Continue a descent up to `limit` steps in all. How it is sliced does not affect where it goes."""
        progress, status = swarm.progress, descent.RUNNING
        progress["tolerance"], progress["cutoff"] = tolerance, cutoff
        work, first = self.work, int(progress["steps"])
        while status == descent.RUNNING and (done := int(progress["steps"])) < limit:
            stride = (
                min(self.slice_of(swarm), 1 + done // 10) if self.watched and shown else self.slice_of(swarm)
            )
            status = swarm.descend(min(done + stride, limit))
            self.account(swarm, int(progress["steps"]) - done, shown)
        self.work = work + (int(progress["steps"]) - first) * swarm.step_cost + _CALL_COST
        return status

    def screen(self, swarm: Swarm, softness: float, cutoff: float, limit: int = 600) -> float:
        """A quick, unseen descent that only tells roughly how good a basin is."""
        swarm.begin_descent(softness, 3e-3)
        status = self.descend(swarm, 3e-3 * self.scales.width, cutoff, limit, shown=False)
        estimate = float(swarm.progress["estimate"]) if swarm.progress["rounds"] else swarm.least
        if status == descent.HOPELESS:
            return min(estimate, cutoff)
        # An unfinished descent promises too much.
        return estimate if status == descent.CONVERGED else 0.8 * estimate + 0.2 * swarm.least

    def relax(self, swarm: Swarm, softness: float, cutoff: float | None = None) -> Candidate:
        """Descend to a local optimum, giving up once it cannot reach `cutoff` (by default, be of use)."""
        if cutoff is None:
            cutoff = max(self.plan.entry, self.best.promise if self.best else -np.inf)
        rough = 1e-4 * self.scales.width
        swarm.begin_descent(softness, 4e-4)
        status = self.descend(swarm, rough, cutoff, _MAX_STEPS // 2)
        tolerance = rough if status == descent.CONVERGED else np.inf
        contends = swarm.count == self.problem.N and status != descent.HOPELESS
        if contends and swarm.progress["estimate"] > self.record - rough:
            spare = swarm.progress["estimate"] - self.problem.goal
            if spare > 10 * FINE and swarm.least < self.problem.goal:
                status = self.descend(swarm, spare / 2, self.record + FINE, _MAX_STEPS)
            if swarm.least < self.problem.goal:
                status = self.descend(swarm, FINE, self.record + FINE, _MAX_STEPS)
                if status == descent.CONVERGED:
                    tolerance = FINE
        promise = swarm.least if status in (descent.RUNNING, descent.STALLED) else swarm.progress["estimate"]
        return self.offer(swarm, float(promise), tolerance)

    def offer(self, swarm: Swarm, promise: float, tolerance: float = np.inf) -> Candidate:
        """Take the swarm as it stands as a result of this start."""
        candidate = Candidate(swarm.bases(), swarm.least, promise, swarm.orbits, tolerance)
        if swarm.count == self.problem.N and np.isfinite(candidate.bases).all():
            record = candidate.value > self.record
            holds_record = self.best is not None and self.best.value == self.record
            if record or self.best is None or (promise > self.best.promise and not holds_record):
                self.best = candidate
            self.record = max(self.record, candidate.value)
            if self.recorder:
                self.recorder.offered(swarm, tolerance)
            if candidate.value >= self.problem.goal:
                raise Finished
        return candidate

    def anneal(
        self, swarm: Swarm, softness: float, hot: float, cold: float, steps: float, shown: bool = True
    ) -> None:
        """Cool from heat `hot` to heat `cold` (see `Scales.temperature`)."""
        stages = int(np.clip(steps // 600, 2, 12))
        strides = max(1, int(steps / stages / STRIDE))
        swarm.work[1] = 0
        for heat in hot * (cold / hot) ** ((np.arange(stages) + 0.5) / stages):
            dt, work = swarm.time_step(softness, self.seed), self.work
            most = max(
                1, min(self.slice_of(swarm) // STRIDE, strides // 4 if self.watched and shown else strides)
            )
            for done in range(0, strides, most):
                swarm.simulate(softness, heat, dt, min(most, strides - done), self.seed)
                self.account(swarm, min(most, strides - done) * STRIDE, shown)
            self.work = work + (0.8 * strides * STRIDE + 11) * swarm.step_cost + 2 * _CALL_COST

    def salvage(self) -> None:
        """After an interruption, count the unfinished descent too: a large packing may have no other."""
        swarm = self._latest
        if swarm is not None and (self.best is None or swarm.least > self.best.value):
            bases = swarm.bases()
            if np.isfinite(bases).all():
                self.best = Candidate(bases, swarm.least, swarm.least, swarm.orbits)

    def unoptimized(self) -> Candidate:
        """Some packing that meets the problem's terms, for a search that was stopped before it had one."""
        problem, placed = self.problem, None
        while problem.action is not None and placed is None:
            placed = random_orbits(problem.action, problem.n, problem.N, self.seed)
        return Candidate(placed[0] if placed else self.random_swarm().bases(), 0.0, 0.0)
