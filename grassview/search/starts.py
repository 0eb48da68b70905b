"""Running one start, here or in a helper process, in touch with the search that it belongs to."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

from grassview.base.arrays import Floats
from grassview.search.strategies import all_strategies
from grassview.search.swarm import Swarm
from grassview.search.trial import Candidate, Finished, Plan, Problem, Trial

_REPORT_INTERVAL = 0.01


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


@dataclass(frozen=True)
class Job:
    problem: Problem
    plan: Plan
    seed: int
    watched: bool
    order: Order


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

    def flush(self) -> None:
        glimpses, self._kept, self._current = self._kept + self._current, [], []
        self.order = self._report(glimpses)
        self._due = time.perf_counter() + _REPORT_INTERVAL


def run_start(job: Job, report: Report) -> Done:
    """The start's best result, and its work in steps."""
    reporter = _Reporter(job, report)
    trial = Trial(job.problem, job.plan, job.seed, reporter.checkpoint, job.watched)
    try:
        all_strategies()[job.plan.strategy].run(trial)
    except Finished:
        if reporter.order is Order.SALVAGE:
            trial.salvage()
    if job.watched:
        reporter.flush()
    return trial.best, trial.work / trial.step_cost
