"""A search: a seeded stream of snapshots that knows nothing of its viewer."""

import math
import threading
import time
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any, Literal

from numpy.typing import ArrayLike

from grassview.base.arrays import Floats
from grassview.base.blas import single_threaded_blas
from grassview.base.errors import InputError, is_cancelled
from grassview.base.limits import MAX_JOBS
from grassview.geometry import Metric, Packing, least_squared_distance
from grassview.search.controls import Controls
from grassview.search.crew import Crew
from grassview.search.helpers import core_count
from grassview.search.polish import polish
from grassview.search.portfolio import Portfolio
from grassview.search.results import Iterate, Outcome, Result, Snapshot, Stopped
from grassview.search.scales import scales_of
from grassview.search.strategies import Strategy, all_strategies
from grassview.search.translation import Translation
from grassview.search.trial import Candidate, Finished, Plan, Trial
from grassview.search.warmup import warm_up

DEFAULT_SECONDS = 10.0
_SNAPSHOT_INTERVAL = 1 / 30
_LEAST_POLISH = 0.1  # seconds, even after a stop
_POLISH_STEPS = 60_000


def _chosen(names: Iterable[str] | None, grouped: bool) -> list[Strategy]:
    known = {name: each for name, each in all_strategies().items() if each.keeps_group or not grouped}
    if names is None:
        names = [name for name in known if known[name].share]
    names = [names] if isinstance(names, str) else list(names)
    for name in names or [""]:
        if name not in known:
            where = " under a prescribed group" if grouped else ""
            raise InputError(f"no strategy {name!r}{where}: choose from {', '.join(known)}")
    return [known[name] for name in names]


def _packing_of(translation: Translation, candidate: Candidate, polished: bool) -> Packing:
    if polished:
        plan = Plan(0, "polish", _POLISH_STEPS // 4)
        candidate = polish(Trial(translation.problem, plan, 0, lambda *_: None, watched=False), candidate)
    return translation.packing(candidate.bases)


class Search:
    """A search for N subspaces of G(m, n) that are as far apart as possible.

    Iterate over it for snapshots and then read `result`, or call `run`. It ends at the bound, at
    `target` (a squared distance), after `seconds` or `starts`, or on `stop`. The same `seed` and
    `starts` give the same packing, for any number of `jobs`.

    `start` is a packing to begin from, or several, grown or shrunk to N. `group` holds orthogonal
    matrices that must permute the subspaces. `strategies` narrows the portfolio, and `effort` scales
    the length of each start. With `watch`, snapshots carry the frames of one thread's descents;
    with `watch="first"`, only the search's first descent, in detail.
    With `isolated`, every start runs in another process, which leaves this one free for a window.
    """

    def __init__(
        self,
        m: int,
        n: int,
        N: int,
        *,
        metric: Metric | str = Metric.CHORDAL,
        seed: int = 0,
        seconds: float | None = None,
        starts: int | None = None,
        target: float | None = None,
        jobs: int | None = None,
        start: Packing | Iterable[Packing] | None = None,
        group: ArrayLike | None = None,
        strategies: Iterable[str] | None = None,
        effort: float = 1.0,
        watch: bool | Literal["first"] = False,
        isolated: bool = False,
    ) -> None:
        settings = {"seconds": seconds, "starts": starts, "target": target, "jobs": jobs, "effort": effort}
        for name, setting in settings.items():
            if setting is not None and not setting > 0:
                raise InputError(f"{name} must be positive, not {setting}")
        if seed < 0:
            raise InputError(f"the seed must not be negative, not {seed}")
        if start is not None and group is not None:
            raise InputError("a search takes a starting packing or a prescribed group, not both")
        self._translation = Translation(m, n, N, Metric(metric), target, group)
        self._strategies = _chosen(strategies, group is not None)
        given = [] if start is None else [start] if isinstance(start, Packing) else list(start)
        for packing in given:
            self._translation.check_start(packing)
        self._given = given
        self._seed, self._seconds, self._starts, self._effort = seed, seconds or math.inf, starts, effort
        self._jobs, self._watch = min(jobs or core_count(), starts or MAX_JOBS, MAX_JOBS), watch
        self._isolated = isolated
        self._controls = controls = Controls()
        self.pause, self.resume, self.step, self.stop = (
            controls.pause,
            controls.resume,
            controls.step,
            controls.stop,
        )
        self.slow_motion = controls.slow_motion
        self._leader: tuple[Plan, Candidate] | None = None
        self._count = 0
        self._seen: Iterate | None = None
        self._shown: tuple[Floats, Packing] | None = None
        self._began = False
        self.result: Result | None = None

    def warm_up(self) -> None:
        """Compile or load its kernels now. Otherwise that happens before its clock starts."""
        warm_up(rival=any(strategy.rival for strategy in self._strategies))

    def run(self, cancel: threading.Event | None = None) -> Result:
        """Search to the end, or until `cancel` is set."""
        for _ in self._stream(snapshots=False, cancel=cancel):
            pass
        assert self.result is not None
        return self.result

    def __iter__(self) -> Iterator[Snapshot]:
        """About 30 snapshots a second, one for each frame in slow motion, and last the polished result."""
        return self._stream(snapshots=True)

    def _stream(self, snapshots: bool, cancel: threading.Event | None = None) -> Iterator[Snapshot]:
        if self._began:
            raise RuntimeError("a Search runs once")
        self._began = True
        self.warm_up()
        problem, controls = self._translation.problem, self._controls
        width = scales_of(problem.m, problem.n, problem.N, problem.metric).width
        given = [self._translation.candidate(each, [self._seed, k]) for k, each in enumerate(self._given)]
        portfolio = Portfolio(self._strategies, self._seed, width, self._effort, given)
        crew = Crew(
            self._translation,
            portfolio,
            controls,
            seed=self._seed,
            starts=self._starts,
            jobs=self._jobs,
            watch=self._watch is True,
            recorded={each.rival for each in self._strategies} if self._watch == "first" else set(),
            isolated=self._isolated,
        )
        for candidate in given:
            self._consider(Plan(-1, "resume", 0), candidate)
        # The rest of the time is left for the polish.
        deadline = max(0.95 * self._seconds, self._seconds - 2)
        with single_threaded_blas():
            crew.start()
            try:
                while self._wait(crew, deadline, snapshots):
                    if is_cancelled(cancel):
                        controls.stop()
                    outcomes = self._collect(crew)
                    if snapshots and (snapshot := self._snapshot(crew, outcomes)):
                        yield snapshot
            finally:
                finished = crew.active == 0
                crew.dismiss()
            if crew.error is not None:
                raise crew.error
            outcomes = self._collect(crew)
            self.result = self._conclude(crew, "starts" if finished else "seconds")
        if snapshots and (snapshot := self._snapshot(crew, outcomes)):
            yield snapshot

    def _wait(self, crew: Crew, deadline: float, snapshots: bool) -> bool:
        """Sleep until a snapshot is due. False once the search is over."""
        controls = self._controls

        def over() -> bool:
            return (
                crew.active == 0
                or crew.error is not None
                or controls.stopping
                or controls.seconds >= deadline
            )

        def unseen() -> bool:
            return controls.held and bool(crew.film.frames) and crew.film.frames[-1] is not self._seen

        with controls.changed:
            timeout = min(_SNAPSHOT_INTERVAL, deadline - controls.seconds) if not controls.held else 0.2
            controls.changed.wait_for(lambda: over() or (snapshots and unseen()), timeout)
            return not over()

    def _consider(self, plan: Plan, candidate: Candidate) -> None:
        """Of the starts that reach the goal the first one wins, and otherwise the best."""

        def merit(plan: Plan, candidate: Candidate) -> tuple[float, int]:
            return min(candidate.value, self._translation.problem.goal), -plan.index

        if self._leader is None or merit(plan, candidate) > merit(*self._leader):
            self._leader = plan, candidate

    def _collect(self, crew: Crew) -> tuple[Outcome, ...]:
        outcomes = []
        while crew.ended:
            ended = crew.ended.popleft()
            self._count += 1
            if ended.candidate is not None:
                value = self._translation.value(ended.candidate.value)
                optimum, tolerance = None, math.inf
                if ended.candidate.tolerance < math.inf:
                    optimum = self._translation.value(ended.candidate.promise)
                    lowest = self._translation.value(ended.candidate.promise - ended.candidate.tolerance)
                    tolerance = optimum - lowest
                make = partial(_packing_of, self._translation, ended.candidate)
                plan = ended.plan
                outcomes.append(
                    Outcome(plan.index, plan.strategy, value, ended.seconds, optimum, tolerance, make)
                )
                self._consider(ended.plan, ended.candidate)
        return tuple(outcomes)

    def _snapshot(self, crew: Crew, outcomes: tuple[Outcome, ...]) -> Snapshot | None:
        translation = self._translation
        with self._controls.changed:
            film, strategy = crew.film.best() if self.result else (crew.film.frames, crew.strategy)
            descent, rival = tuple(film), tuple(crew.film.rival(strategy))
            self._seen = descent[-1] if descent else None
            done = [self.result is not None] * 2
            if crew.firsts:
                firsts = [first for _, first in sorted(crew.firsts.items())]
                descent, strategy = tuple(firsts[0].iterates), crew.strategy
                rival = tuple(firsts[1].iterates) if len(firsts) == 2 else ()
                done = [done[0] or first.done for first in (firsts[0], firsts[-1])]
        leader = self._leader[1] if self._leader else None
        if self.result is not None:
            best, value = self.result.packing, self.result.value
        elif leader is not None:
            if self._shown is None or self._shown[0] is not leader.bases:
                self._shown = leader.bases, translation.packing(leader.bases)
            best, value = self._shown[1], translation.value(leader.value)
        elif descent:
            best, value = descent[-1].packing, descent[-1].value
        else:
            return None
        seconds = self._controls.seconds
        return Snapshot(best, value, strategy, self._count, seconds, outcomes, descent, rival, *done)

    def _conclude(self, crew: Crew, budget: Stopped) -> Result:
        translation, controls = self._translation, self._controls
        problem, began = translation.problem, time.perf_counter()
        strategy, best = (self._leader[0].strategy, self._leader[1]) if self._leader else ("fresh", None)

        def checkpoint(_swarm: object, _step: int) -> None:
            hurried = controls.stopping or controls.seconds > self._seconds
            if hurried and time.perf_counter() > began + _LEAST_POLISH:
                raise Finished

        # Whoever sets a target wants it soon, and a well-posed optimum needs few steps anyway.
        on_target = best is not None and translation.target <= best.value < translation.bound - 1e-8
        steps = _POLISH_STEPS // 20 if on_target else _POLISH_STEPS
        trial = Trial(problem, Plan(0, strategy, steps), self._seed, checkpoint, watched=False)
        if best is None:
            best = trial.unoptimized()
        elif not all_strategies()[strategy].rival:
            best = polish(trial, best)
        stopped: Stopped = "interrupted" if controls.stopping else budget
        if best.value >= problem.goal:
            stopped = "target" if translation.target <= problem.goal else "bound"
        controls.run_clock(False)
        packing = translation.packing(best.bases)
        value = least_squared_distance(packing, translation.metric)
        count = int(min(self._count, crew.limit))
        return Result(
            packing, value, translation.metric, self._seed, strategy, count, controls.seconds, stopped
        )


def optimize(m: int, n: int, N: int, **settings: Any) -> Result:
    """Run a `Search` to its end. Without `seconds` or `starts` it has `DEFAULT_SECONDS`."""
    if settings.get("starts") is None:
        settings.setdefault("seconds", DEFAULT_SECONDS)
    return Search(m, n, N, **settings).run()
