"""Running one start, here or in a helper process, in touch with the search that it belongs to."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

from grassview.base.arrays import Floats
from grassview.geometry import Packing, least_squared_distance
from grassview.search.first_descent import Sampler
from grassview.search.kernels.descent import RUNNING
from grassview.search.scales import scales_of
from grassview.search.strategies import all_strategies
from grassview.search.swarm import Swarm
from grassview.search.trial import FINE, Candidate, Finished, Plan, Problem, Trial

_REPORT_INTERVAL = 0.01
_FINISHING_STEPS = 6000


class Order(Enum):
    GO = auto()
    STEP = auto()  # report every frame
    DROP = auto()  # the result is no longer needed
    SALVAGE = auto()  # end with the best so far


@dataclass(frozen=True, eq=False)
class Glimpse:
    """A frame of a descent. Steps count from its beginning."""

    bases: Floats
    value: float
    step: int
    first: bool
    last: bool = False


@dataclass(frozen=True)
class Job:
    problem: Problem
    plan: Plan
    seed: int
    watched: bool
    order: Order
    recorded: bool = False  # whether to report its first descent, and no other


# Takes the frames since the last report, may wait while the search is paused, and says how to go on.
Report = Callable[[list[Glimpse]], Order]
Done = tuple[Candidate | None, float]


class _Reporter:
    """Reports every so often. Descents that came and went between reports are left out, but for the best."""

    def __init__(self, job: Job, report: Report) -> None:
        self.order, self._watched, self._report = job.order, job.watched, report
        self._swarm: Swarm | None = None
        self._origin, self._due, self._best = 0, time.perf_counter() + _REPORT_INTERVAL, -math.inf
        self._kept: list[Glimpse] = []
        self._current: list[Glimpse] = []

    def _end_descent(self) -> None:
        if self._current and self._current[-1].value >= self._best:
            self._best = self._current[-1].value
            self._kept = self._current
        self._current = []

    def checkpoint(self, swarm: Swarm | None, step: int) -> None:
        shown = self._watched and swarm is not None
        if shown and swarm is not None:
            first = swarm is not self._swarm
            if first:
                self._end_descent()
                self._swarm, self._origin = swarm, step - 1
            self._current.append(Glimpse(swarm.bases(), swarm.least, step - self._origin, first))
        if (shown and self.order is Order.STEP) or time.perf_counter() >= self._due:
            self.flush()
            if self.order in (Order.DROP, Order.SALVAGE):
                raise Finished

    def add(self, glimpse: Glimpse) -> None:
        self._current.append(glimpse)

    def flush(self) -> None:
        glimpses, self._kept, self._current = self._kept + self._current, [], []
        self.order = self._report(glimpses)
        self._due = time.perf_counter() + _REPORT_INTERVAL


class _FirstDescent:
    """Records the first swarm of a start that has all N members."""

    def __init__(self, job: Job, reporter: _Reporter) -> None:
        self._job = job
        self._reporter = reporter
        self._swarm: Swarm | None = None
        self._steps = 0
        self._over = False
        problem = job.problem
        self._scales = scales_of(problem.m, problem.n, problem.N, problem.metric)
        cage = self._scales.width / math.sqrt(self._scales.slope)
        self._sampler = Sampler(problem.N * problem.n * problem.m, cage)

    def follows(self, swarm: Swarm) -> bool:
        return swarm is self._swarm and not self._over

    def created(self, swarm: Swarm) -> None:
        if self._swarm is not None:
            self.finish()
        elif swarm.count == self._job.problem.N:
            self._swarm = swarm
            bases = swarm.bases()
            self._sampler.keeps(bases, 0)
            value = least_squared_distance(Packing(bases), self._job.problem.metric)
            self._reporter.add(Glimpse(bases, value, 0, first=True))

    def moved(self, swarm: Swarm, steps: int) -> None:
        if self.follows(swarm):
            self._steps += steps
            bases = swarm.bases()
            if self._sampler.keeps(bases, self._steps):
                self._reporter.add(Glimpse(bases, swarm.least, self._steps, first=False))

    def offered(self, swarm: Swarm, tolerance: float) -> None:
        if self.follows(swarm):
            self.finish(converged=tolerance <= FINE or all_strategies()[self._job.plan.strategy].rival)

    def finish(self, converged: bool = False) -> None:
        """A descent that the start left unfinished goes on in a copy, so that the search is unaffected."""
        if self._swarm is None or self._over:
            return
        swarm = self._swarm
        if not converged:
            orbits = swarm.orbits if self._job.problem.action else None
            self._swarm = Swarm(swarm.bases(), swarm.metric, orbits)
            self._swarm.claim(swarm.claimed)
            swarm = self._swarm
            swarm.begin_descent(0.005, 4e-4)
            swarm.progress["tolerance"] = FINE
            status = RUNNING
            while status == RUNNING and (done := int(swarm.progress["steps"])) < _FINISHING_STEPS:
                status = swarm.descend(done + 1)
                self.moved(swarm, int(swarm.progress["steps"]) - done)
                self._reporter.checkpoint(None, 0)
        self._over = True
        self._reporter.add(Glimpse(swarm.bases(), swarm.least, self._steps + 1, first=False, last=True))


def run_start(job: Job, report: Report) -> Done:
    """The start's best result, and its work in steps."""
    reporter = _Reporter(job, report)
    trial = Trial(job.problem, job.plan, job.seed, reporter.checkpoint, job.watched)
    trial.recorder = recorder = _FirstDescent(job, reporter) if job.recorded else None
    try:
        all_strategies()[job.plan.strategy].run(trial)
        if recorder:
            recorder.finish()
    except Finished:
        if reporter.order is Order.SALVAGE:
            trial.salvage()
    if job.watched or job.recorded:
        reporter.flush()
    return trial.best, trial.work / trial.step_cost
