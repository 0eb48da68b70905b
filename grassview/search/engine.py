"""A search: a seeded stream of snapshots that knows nothing of its viewer."""

import math
import threading
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Literal

from numpy.typing import ArrayLike

from grassview.base.checks import positive_number, whole_number
from grassview.base.compiling import Part, Progress, prepare
from grassview.base.errors import InputError, is_cancelled, stop_if_cancelled
from grassview.base.limits import MAX_JOBS
from grassview.base.processes import core_count
from grassview.base.wording import shown
from grassview.geometry import Field, Metric, PackingLike
from grassview.search.controls import Controls
from grassview.search.objectives.base import Objective
from grassview.search.pool import Ended
from grassview.search.reduction import ReducedProblem
from grassview.search.results import Result, Snapshot
from grassview.search.run import Run, first_start, is_worth_descending
from grassview.search.settings import Settings, flag_of, limit_of, packings_of, strategies_of, watch_of
from grassview.search.strategies import all_strategies
from grassview.search.warmup import descent_kernels, resizing_kernels, search_kernels

DEFAULT_SECONDS = 10.0
# A start of this effort would take days.
_MOST_EFFORT = 1e9
_QUICK_STEP = 20  # microseconds


def _count_of(value: object, name: str) -> int | None:
    return None if value is None else whole_number(value, name, least=1)


class Search:
    """A search for N subspaces of G(m, n) that are as far apart as possible, which can be watched.

    Iterate over it for snapshots and then read `result`, or call `run`. Any thread may `pause`, `step`,
    `resume` or `stop` it. Unlike `optimize` it has no time limit unless it is given one.

    Parameters
    ----------
    m, n, N : int
        N subspaces of dimension n in R^m or C^m.
    field, metric, objective, seed, seconds, starts, target, agree, jobs : optional
        As for `optimize`.
    start, keep, subsets, within, group, strategies, effort : optional
        As for `optimize`.
    watch : bool or "first"
        With True, a snapshot's `descent` holds iterates of the descent that one thread has under way. With
        "first" it holds the search's first descent in detail, from the scattered start to a local optimum.
    isolated : bool
        Compile and run every start in other processes, which leaves this one free for a window.

    Attributes
    ----------
    result : Result or None
        What `optimize` returns, once the search has ended.
    objective : Objective
        Its `label` names the values, and `lower_is_better` says which way they improve.

    Examples
    --------
    >>> search = Search(3, 1, 7, starts=5, watch="first")
    >>> for snapshot in search:
    ...     descent = snapshot.descent
    >>> descent[0].value < descent[-1].value
    True
    >>> round(search.result.value, 6)
    0.666667
    """

    def __init__(
        self,
        m: int,
        n: int,
        N: int,
        *,
        field: Field | str = Field.REAL,
        metric: Metric | str = Metric.CHORDAL,
        objective: str | type[Objective] = "distance",
        seed: int = 0,
        seconds: float | None = None,
        starts: int | None = None,
        target: float | None = None,
        agree: int | None = None,
        jobs: int | None = None,
        start: PackingLike | Iterable[PackingLike] | None = None,
        keep: PackingLike | None = None,
        subsets: ArrayLike | None = None,
        within: float = 0.5,
        group: ArrayLike | None = None,
        strategies: Iterable[str] | None = None,
        effort: float = 1.0,
        watch: bool | Literal["first"] = False,
        isolated: bool = False,
    ) -> None:
        if start is not None and group is not None:
            raise InputError("a search takes a starting packing or a prescribed group, not both")
        target = limit_of(target, "target")
        self._reduced = ReducedProblem(
            m,
            n,
            N,
            Metric(metric),
            field=field,
            objective=objective,
            target=None if target == math.inf else target,
            keep=keep,
            subsets=subsets,
            within=within,
            group=group,
        )
        self._starts = packings_of(start)
        for packing in self._starts:
            self._reduced.check_start(packing)
        starts = _count_of(starts, "starts")
        self._settings = Settings(
            strategies=strategies_of(strategies, self._reduced.problem),
            seed=whole_number(seed, "seed", least=0),
            seconds=limit_of(seconds, "seconds"),
            starts=starts,
            agree=_count_of(agree, "agree"),
            jobs=min(_count_of(jobs, "jobs") or core_count(), starts or MAX_JOBS, MAX_JOBS),
            effort=min(positive_number(effort, "effort"), _MOST_EFFORT),
            watch=watch_of(watch),
            isolated=flag_of(isolated, "isolated"),
        )
        self._controls = Controls()
        self._began = False
        self._first: Ended | None = None
        self.pause = self._controls.pause
        self.resume = self._controls.resume
        self.step = self._controls.step
        self.stop = self._controls.stop
        self.slow_motion = self._controls.slow_motion
        self.objective = self._reduced.problem.objective
        self.result: Result | None = None

    def warm_up(self, cancel: threading.Event | None = None, progress: Progress | None = None) -> None:
        """Compile or load the kernels that it needs. Otherwise that happens before its clock starts.

        Parameters
        ----------
        cancel : threading.Event, optional
            Setting it ends the compiling with `Cancelled`.
        progress : callable, optional
            It is called with the fraction of the compiling that is done, if there is any to do.

        Examples
        --------
        >>> Search(3, 1, 7).warm_up()
        """
        stop_if_cancelled(cancel)
        if progress is not None and not callable(progress):
            raise InputError(f"progress must be a function, not {shown(progress)}")
        missing = [part for part in self.kernels() if not part.is_compiled]
        total = sum(part.seconds for part in missing)

        def report(_fraction: float) -> None:
            if progress is not None:
                progress(sum(part.seconds for part in missing if part.is_compiled) / total)

        descent = descent_kernels(self._reduced.problem)
        needs_more = any(not part.loaded and part not in descent for part in self.kernels())
        if needs_more and self._may_end_at_once():
            prepare(descent, cancel, report, apart=self._settings.isolated)
            best = self._first_start().candidate
            if best is not None and best.score >= self._reduced.problem.goal:
                self._settings = replace(
                    self._settings, strategies=[all_strategies()["fresh"]], starts=1, jobs=1
                )
        prepare(self.kernels(), cancel, report, apart=self._settings.isolated)

    def _may_end_at_once(self) -> bool:
        """An easy cell is solved by its first start, a plain descent, and needs no other kernels.

        Where that start is quick, it is worth running it beforehand to find out.
        """
        problem = self._reduced.problem
        begins_fresh = all_strategies()["fresh"] in self._settings.strategies and not self._starts
        quick = problem.step_cost * max(1, self._settings.effort) < _QUICK_STEP
        return begins_fresh and quick and problem.goal < math.inf and not self._settings.compares

    def _first_start(self) -> Ended:
        self._first = self._first or first_start(self._reduced.problem, self._settings)
        return self._first

    def kernels(self) -> list[Part]:
        """The compiled code that this search needs.

        Examples
        --------
        >>> len(Search(3, 1, 7, strategies=["fresh"]).kernels())
        4
        """
        problem = self._reduced.problem
        parts = []
        if is_worth_descending(problem, self._settings.seconds):
            parts += search_kernels(problem, self._settings.strategies)
        if any(problem.N != start.N for start in self._starts):
            parts += resizing_kernels(problem)
        return parts

    def run(self, cancel: threading.Event | None = None) -> Result:
        """Search to the end.

        Parameters
        ----------
        cancel : threading.Event, optional
            Setting it ends the search soon, with the best packing so far.

        Returns
        -------
        Result
            As for `optimize`.

        Examples
        --------
        >>> Search(3, 1, 6).run().stopped
        'bound'
        """
        if is_cancelled(cancel):
            self.stop()
        for _ in self._stream(snapshots=False, cancel=cancel):
            pass
        assert self.result is not None
        return self.result

    def __iter__(self) -> Iterator[Snapshot]:
        """About 30 snapshots a second, one for each iterate in slow motion, and last the polished result."""
        return self._stream(snapshots=True, cancel=None)

    def _stream(self, snapshots: bool, cancel: threading.Event | None) -> Iterator[Snapshot]:
        if self._began:
            raise RuntimeError("a Search runs once")
        self._began = True
        self.warm_up()
        settings = self._settings
        # Starting a thread takes as long as solving an easy cell.
        unattended = (
            not (snapshots or settings.isolated) and self._controls.untouched and settings.seconds >= 1
        )
        first = self._first_start() if unattended and self._may_end_at_once() else None
        run = Run(self._reduced, settings, self._controls, self._starts)
        yield from run.stream(snapshots, cancel, first)
        self.result = run.result
        if snapshots:
            yield run.last_snapshot()


def optimize(
    m: int,
    n: int,
    N: int,
    *,
    field: Field | str = Field.REAL,
    metric: Metric | str = Metric.CHORDAL,
    objective: str | type[Objective] = "distance",
    seed: int = 0,
    seconds: float | None = None,
    starts: int | None = None,
    target: float | None = None,
    agree: int | None = None,
    jobs: int | None = None,
    start: PackingLike | Iterable[PackingLike] | None = None,
    keep: PackingLike | None = None,
    subsets: ArrayLike | None = None,
    within: float = 0.5,
    group: ArrayLike | None = None,
    strategies: Iterable[str] | None = None,
    effort: float = 1.0,
    watch: bool | Literal["first"] = False,
    isolated: bool = False,
) -> Result:
    """Search for N subspaces of dimension n in R^m or C^m that are as far apart as possible.

    The search ends at the best bound known or at the first limit that it meets. The same `seed` and
    `starts` give the same packing on one machine, for any number of `jobs`.

    Parameters
    ----------
    m, n, N : int
        N subspaces of dimension n in R^m or C^m.
    field : {"real", "complex"}
        Which of the two. A complex search also takes a real `start`, `keep` or `group`.
    metric : {"chordal", "geodesic", "max-angle"}
        The distance between two subspaces.
    objective : {"distance", "energy"}
        The greatest least squared distance, or the least electrostatic energy. That is the sum over pairs
        of 1/‖u − v‖ + 1/‖u + v‖ for real lines and their complements, and otherwise of 1/d_c, in every
        metric.
    seed : int
        Seeds all that is random.
    seconds : float, optional
        The time limit, which does not count compiling. It is 10 unless `starts` is given.
    starts : int, optional
        The limit on starts, each of which is one strategy's turn.
    target : float, optional
        Stop at a value this good. A real search first finishes that descent, and a complex one does not.
    agree : int, optional
        Stop once so many independent starts have reached the best value.
    jobs : int, optional
        How many cores to use; by default all.
    start : Packing or array_like, shape (K, n, m), or a list of them, optional
        Begin here, after growing or shrinking to N. With `keep`, its first subspaces give way to those.
    keep : Packing or array_like, shape (K, n, m) or (K, m), optional
        K of the N subspaces, spanned by rows, which stay as they are and come first in the result. The
        distance between two of them does not count in the value.
    subsets : array_like, shape (N,), optional
        A label for each subspace. Those that share one are also spread among themselves. The value is then
        `within` times the mean over the subsets, plus 1 − `within` times the figure for all. That figure is
        the least distance, not squared and for lines an angle in radians, or the energy times (N/size)².
    within : float
        That weight, from 0 to 1.
    group : array_like, shape (m, m) or (k, m, m), optional
        Orthogonal or unitary matrices, acting on rows, that must permute the subspaces.
    strategies : list of str, optional
        Use only these, such as "fresh", "annealing", "symmetric" or "paper".
    effort : float
        Scales the length of each start.
    watch, isolated : bool
        As for `Search`.

    Returns
    -------
    Result
        It has the `packing`, its `value`, the `metric` and `seed`, the `strategy` that found it, the
        `starts` and `seconds` used, and why it `stopped`: "bound", "target", "agreed", "seconds", "starts"
        or "interrupted".

    Examples
    --------
    >>> result = optimize(4, 2, 10, starts=200)
    >>> round(result.value, 9), result.stopped
    (1.111111111, 'bound')
    >>> round(optimize(3, 1, 9, field="complex").value, 9)
    0.75
    >>> around_axis = optimize(3, 1, 6, keep=[[0, 0, 1]]).packing
    >>> around_axis[0].tolist(), round(min_angle_deg(around_axis), 2)
    ([[0.0, 0.0, 1.0]], 63.43)
    """
    if starts is None and seconds is None:
        seconds = DEFAULT_SECONDS
    endless = limit_of(seconds, "seconds") == limit_of(target, "target") == math.inf
    if endless and starts is None and agree is None:
        raise InputError(
            "without a limit on seconds, give starts, target or agree, or the search may never end"
        )
    return Search(
        m,
        n,
        N,
        field=field,
        metric=metric,
        objective=objective,
        seed=seed,
        seconds=seconds,
        starts=starts,
        target=target,
        agree=agree,
        jobs=jobs,
        start=start,
        keep=keep,
        subsets=subsets,
        within=within,
        group=group,
        strategies=strategies,
        effort=effort,
        watch=watch,
        isolated=isolated,
    ).run()
