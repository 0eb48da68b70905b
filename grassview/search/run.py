"""The one run of a search: its starts turned into snapshots, and in the end into a result."""

import logging
import math
import threading
import time
from collections.abc import Iterator
from functools import partial

import numpy as np

from grassview.base.blas import single_threaded_blas
from grassview.base.errors import is_cancelled
from grassview.geometry import Packing
from grassview.search.controls import Controls
from grassview.search.history import Descent
from grassview.search.orbits import random_orbits
from grassview.search.pool import Ended, WorkerPool
from grassview.search.portfolio import Portfolio
from grassview.search.problem import Candidate, Problem
from grassview.search.reduction import ReducedProblem
from grassview.search.results import Iterate, Outcome, Result, Snapshot, Stopped
from grassview.search.settings import Settings
from grassview.search.starts import Instruction, Job, Watch, run_start
from grassview.search.strategies import all_strategies
from grassview.search.trial import FINISHING_STEPS, Finished, Observer, Plan, Trial

logger = logging.getLogger(__name__)

_SNAPSHOT_INTERVAL = 1 / 30
_LEAST_POLISH = 0.1  # seconds, even after a stop
_POLISH_STEPS = 60_000
# A step cannot be interrupted. Where the time would not cover this many, no descent is begun.
_FEWEST_STEPS = 12
_SLOW_STEP = 0.01  # seconds
_ROUNDING = 1e-11  # by how much a score from plain geometry may differ from a kernel's


class _PolishClock(Observer):
    """Ends the polish when the search is stopped or out of time."""

    def __init__(self, controls: Controls, seconds: float) -> None:
        self._controls = controls
        self._seconds = seconds
        self._earliest = time.perf_counter() + _LEAST_POLISH

    def checkpoint(self) -> None:
        hurried = self._controls.stopping or self._controls.seconds > self._seconds
        if hurried and time.perf_counter() > self._earliest:
            raise Finished


def _can_be_orthogonal(problem: Problem) -> bool:
    return problem.symmetry is None and problem.N * problem.n <= problem.m


def is_worth_descending(problem: Problem, seconds: float) -> bool:
    step = 1e-6 * problem.step_cost
    return step < _SLOW_STEP or (_FEWEST_STEPS * step < seconds and not _can_be_orthogonal(problem))


def first_start(problem: Problem, settings: Settings) -> Ended:
    """Run start 0 of a search from scratch in this thread, where nobody can watch or stop it."""
    began = time.perf_counter()
    plan = Portfolio(problem, settings.strategies, settings.seed, settings.effort, []).plan(0)
    job = Job(problem, plan, settings.seed, Watch.NOTHING, Instruction.GO)
    best, steps = run_start(job, lambda _: Instruction.GO)
    return Ended(plan, best, steps, time.perf_counter() - began)


def _unoptimized(problem: Problem, seed: int) -> Candidate:
    """Some packing that meets the problem's terms, for a search that ends before it has one."""
    rng = np.random.default_rng(seed)
    bases = problem.with_fixed(problem.space.random_generators(problem.N, rng))
    orbits = None
    if _can_be_orthogonal(problem):
        bases = np.linalg.qr(bases.reshape(-1, problem.m).T).Q.T.reshape(bases.shape)
    elif problem.symmetry is not None:
        kernel_seed = rng.integers(2**63, size=1, dtype=np.uint64)
        placed = None
        while placed is None:
            placed = random_orbits(problem.symmetry, problem.n, problem.N, kernel_seed)
        bases, orbits = placed
    return Candidate(problem.with_fixed(bases), -math.inf, -math.inf, orbits)


def _packing_of(reduced: ReducedProblem, candidate: Candidate, polished: bool) -> Packing:
    if polished:
        trial = Trial(reduced.problem, Plan(0, "", _POLISH_STEPS // 4), 0, Observer())
        candidate = reduced.problem.objective.polish(trial, candidate)
    return reduced.packing(candidate.bases)


class Run:
    def __init__(
        self, reduced: ReducedProblem, settings: Settings, controls: Controls, starts: list[Packing]
    ) -> None:
        self._reduced = reduced
        self._settings = settings
        self._controls = controls
        self._best: tuple[Plan, Candidate] | None = None
        self._best_packing: Packing | None = None  # made when a snapshot first needs it
        self._count = 0
        self._seen: Iterate | None = None
        self._last_outcomes: tuple[Outcome, ...] = ()
        self.result: Result | None = None

        given = [reduced.candidate(start, [settings.seed, index]) for index, start in enumerate(starts)]
        for candidate in given:
            self._consider(Plan(-1, "resume", 0), candidate)
        self._given_best = self._best
        portfolio = Portfolio(reduced.problem, settings.strategies, settings.seed, settings.effort, given)
        self._pool = WorkerPool(reduced, portfolio, controls, settings)

    def stream(
        self, snapshots: bool, cancel: threading.Event | None, first: Ended | None
    ) -> Iterator[Snapshot]:
        """Run the starts, and then set `result`. The last snapshot is for `last_snapshot` to give.

        `first` is start 0, if that has been run already.
        """
        pool = self._pool
        seconds = self._settings.seconds
        descending = is_worth_descending(self._reduced.problem, seconds)
        # The rest of the time is left for the polish.
        deadline = max(0.95 * seconds, seconds - 2)
        with single_threaded_blas():
            try:
                if descending:
                    pool.start(first)
                else:
                    logger.info(
                        "no descent is begun: a step takes %.2g s", 1e-6 * self._reduced.problem.step_cost
                    )
                    self._controls.run_clock(True)
                while self._wait(deadline, snapshots):
                    if is_cancelled(cancel):
                        self._controls.stop()
                    outcomes = self._collect()
                    if snapshots and (snapshot := self._snapshot(outcomes)):
                        yield snapshot
            finally:
                used_all_starts = descending and pool.active == 0
                pool.dismiss()
            if pool.error is not None:
                raise pool.error
            self._last_outcomes = self._collect()
            self.result = self._conclude("starts" if used_all_starts else "seconds", polishing=descending)

    def last_snapshot(self) -> Snapshot:
        snapshot = self._snapshot(self._last_outcomes)
        assert snapshot is not None
        return snapshot

    def _wait(self, deadline: float, snapshots: bool) -> bool:
        """Sleep until a snapshot is due. False once the search is over."""
        controls = self._controls
        pool = self._pool

        def over() -> bool:
            return (
                pool.active == 0
                or pool.error is not None
                or controls.stopping
                or controls.seconds >= deadline
            )

        def unseen() -> bool:
            iterates = self._shown()[0].iterates
            return controls.held and bool(iterates) and iterates[-1] is not self._seen

        with controls.changed:
            timeout = 0.2 if controls.held else min(_SNAPSHOT_INTERVAL, deadline - controls.seconds)
            controls.changed.wait_for(lambda: over() or (snapshots and unseen()), timeout)
            return not over()

    def _consider(self, plan: Plan, candidate: Candidate) -> None:
        """Of the starts that reach the goal the first one wins, and otherwise the best."""

        def merit(plan: Plan, candidate: Candidate) -> tuple[float, int]:
            return min(candidate.score, self._reduced.problem.goal), -plan.index

        if self._best is None or merit(plan, candidate) > merit(*self._best):
            self._best = plan, candidate
            self._best_packing = None

    def _outcome(self, ended: Ended, candidate: Candidate) -> Outcome:
        value = self._reduced.value
        optimum = None
        tolerance = math.inf
        if candidate.tolerance < math.inf:
            optimum = value(candidate.promise)
            tolerance = abs(optimum - value(candidate.promise - candidate.tolerance))
        make = partial(_packing_of, self._reduced, candidate)
        plan = ended.plan
        return Outcome(
            plan.index, plan.strategy, value(candidate.score), ended.seconds, optimum, tolerance, make
        )

    def _collect(self) -> tuple[Outcome, ...]:
        outcomes = []
        while self._pool.ended:
            ended = self._pool.ended.popleft()
            self._count += 1
            if ended.candidate is not None:
                outcomes.append(self._outcome(ended, ended.candidate))
                self._consider(ended.plan, ended.candidate)
        return tuple(outcomes)

    def _shown(self) -> tuple[Descent, Descent | None]:
        """The descent that a viewer is shown now, and the other method's where both run."""
        histories = self._pool.histories
        only_paper = all(strategy.is_paper for strategy in self._settings.strategies)
        if self._settings.watch is Watch.FIRST_DESCENT:
            return histories[only_paper].first, histories[True].first if self._settings.compares else None
        if self.result is None:
            is_paper = bool(self._pool.strategy) and all_strategies()[self._pool.strategy].is_paper
            shown = histories[is_paper].current
        else:
            is_paper = True in histories and not histories[False].best.iterates
            shown = histories[is_paper].best
        return shown, histories[not is_paper].best if self._settings.compares else None

    def _snapshot(self, outcomes: tuple[Outcome, ...]) -> Snapshot | None:
        ended = self.result is not None
        with self._controls.changed:
            shown, other = self._shown()
            descent = tuple(shown.iterates)
            rival = tuple(other.iterates) if other else ()
            descent_done = ended or shown.done
            rival_done = ended or (other or shown).done
            strategy = shown.strategy or self._pool.strategy
        self._seen = descent[-1] if descent else None
        if self.result is not None:
            best = self.result.packing
            value = self.result.value
        elif self._best is not None:
            best = self._best_packing = self._best_packing or self._reduced.packing(self._best[1].bases)
            value = self._reduced.value(self._best[1].score)
        elif descent:
            best = descent[-1].packing
            value = descent[-1].value
        else:
            return None
        seconds = self._controls.seconds
        return Snapshot(
            best, value, strategy, self._count, seconds, outcomes, descent, rival, descent_done, rival_done
        )

    def _polished(self, best: Candidate) -> Candidate:
        problem = self._reduced.problem
        on_target = problem.target <= best.score < problem.bound - 1e-8
        if on_target and not problem.polishes_goal:
            return best
        # Whoever sets a target wants it soon, and a well-posed optimum needs few steps anyway.
        plan = Plan(0, "", FINISHING_STEPS if on_target else _POLISH_STEPS)
        clock = _PolishClock(self._controls, self._settings.seconds)
        return problem.objective.polish(Trial(problem, plan, self._settings.seed, clock), best)

    def _conclude(self, stopped: Stopped, polishing: bool) -> Result:
        reduced = self._reduced
        problem = reduced.problem
        agreement = self._pool.agreement
        if self._controls.stopping:
            stopped = "interrupted"
        elif agreement is not None and agreement.reached and agreement.starts >= self._pool.limit:
            stopped = "agreed"
            # Later starts may have ended too, but whether they did depends on the threads.
            self._best = self._given_best
            assert agreement.best is not None
            self._consider(*agreement.best)

        strategy = "fresh"
        if self._best is None or (not polishing and _can_be_orthogonal(problem)):
            best = _unoptimized(problem, self._settings.seed)
        else:
            plan, best = self._best
            strategy = plan.strategy
            if polishing and not all_strategies()[strategy].is_paper:
                best = self._polished(best)
        packing = reduced.packing(best.bases)
        self._controls.run_clock(False)
        value = problem.objective.measure(problem, packing)
        if problem.objective.score_of(problem, value) >= problem.goal - _ROUNDING:
            stopped = "target" if problem.target <= problem.goal else "bound"
        return Result(
            packing=packing,
            value=value,
            metric=reduced.metric,
            seed=self._settings.seed,
            strategy=strategy,
            starts=int(min(self._count, self._pool.limit)),
            seconds=self._controls.seconds,
            stopped=stopped,
        )
