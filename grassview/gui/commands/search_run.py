"""One search of the window, as its worker threads see it. They fill a director, and post their news."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from grassview.analysis.forces import follow_forces
from grassview.base.processes import core_count
from grassview.base.wording import counted
from grassview.directions.arrange import finished
from grassview.files.packings import PackingRecord
from grassview.geometry import Packing, least_squared_distance
from grassview.gui.model.goal import Goal
from grassview.gui.model.members import Members
from grassview.gui.model.progress import METHODS, Curve, SearchSettings
from grassview.gui.tasks import Task
from grassview.render.descent.director import Director
from grassview.search.optima import Optimum, tally
from grassview.search.results import Iterate, Snapshot

if TYPE_CHECKING:
    from grassview.search.engine import Search

Iterates = list[tuple[int, float, Packing]]

_REPORT_INTERVAL = 0.2
_AUTOSAVE_INTERVAL = 1.0


@dataclass(frozen=True)
class Audience:
    """Who follows a search. `report` and `announce` are called on the main thread."""

    report: Callable[[dict[str, Any]], object]  # changes to the document's `Progress`
    announce: Callable[[Packing], object]  # a better packing, as it is shown
    autosave: Callable[[PackingRecord], object]
    caught_up: Callable[[], bool]  # whether a new glide would be seen at once


class SearchRun:
    """It lasts from the press of the button until its result is committed."""

    def __init__(
        self, goal: Goal, settings: SearchSettings, *, onward: bool, for_tour: bool, agree: int | None
    ) -> None:
        self.goal = goal
        self.settings = settings
        self.onward = onward
        self.for_tour = for_tour
        self._agree = agree
        self.generators = (
            [] if onward else [text.strip() for text in settings.group.split(";") if text.strip()]
        )
        # Turning a packing would move its pinned members, and change the matrices that permute it or the
        # planes that a tour is on.
        self.director = Director(
            goal.packing,
            rotate=not (self.generators or for_tour or goal.members.pinned),
            classes=goal.classes,
            lower_is_better=goal.lower_is_better,
        )
        self.search: Search | None = None
        self.best: Packing | None = None
        self.arranged: Members | None = None  # for a gradient table, the result balanced and ordered
        self.stood_in = False
        self.finished = False

    def prepare(self, task: Task, compiled: Callable[[float], None]) -> Search:
        """Make the search and load its kernels. `compiled` hears how far any compiling has got."""
        from grassview.files.generators import read_generators
        from grassview.search.engine import Search

        goal = self.goal
        search = Search(
            *goal.packing.space,
            **goal.keywords(),
            seed=self.settings.seed,
            seconds=self.settings.seconds or math.inf,
            agree=self._agree,
            jobs=1 if self.for_tour else max(1, core_count() - 1),  # one core is the window's
            isolated=True,
            start=goal.to_search(goal.packing) if self.onward else None,
            group=read_generators(self.generators, goal.packing.m) if self.generators else None,
            strategies=METHODS[self.settings.method][1],
            watch="first" if self.director.descending else False,
        )
        search.warm_up(task.cancel, compiled)
        return search

    def value_function(self) -> Callable[[Packing], float]:
        """The objective's value of any packing that is numbered as in the window."""
        from grassview.search.reduction import ReducedProblem

        goal = self.goal
        problem = ReducedProblem(*goal.packing.space, **goal.keywords()).problem
        return lambda packing: problem.objective.measure(problem, goal.to_search(packing))

    @property
    def may_stand_in(self) -> bool:
        return self.director.descending and self.goal.plain and not self.generators and not self.stood_in

    def stand_in(self, task: Task, show: Callable[[Iterates, bool], object]) -> None:
        """While the optimizer compiles, the descent on show is one that needs no compiled code."""
        metric = self.goal.metric
        shown = self.goal.packing
        start = shown if self.onward else Packing.random(*shown.space, self.settings.seed, field=shown.field)
        batch = [(0, least_squared_distance(start, metric), start)]
        due = time.monotonic() + 1
        for step, packing in enumerate(follow_forces(start, metric), start=1):
            task.pause(0)
            if time.monotonic() > due:
                task.post(show, batch, False)
                batch = []
                due = time.monotonic() + 1
            batch.append((step, least_squared_distance(packing, metric), packing))
        task.post(show, batch, True)

    def stream(self, task: Task, audience: Audience) -> Packing:
        """Follow the search to its end, and return its result as it is shown."""
        search = self.search
        director = self.director
        goal = self.goal
        assert search is not None
        own_descent = director.descending and not self.stood_in
        optima: tuple[Optimum, ...] = ()
        raw_best = None
        best = goal.packing
        seen = 0
        report_due = autosave_due = 0.0
        for snapshot in search:
            if task.cancel.is_set():
                search.stop()
                continue
            before = director.timeline.duration
            if own_descent and director.descending:
                fresh = snapshot.descent[seen:]
                seen = len(snapshot.descent)
                iterates = [(each.step, each.value, goal.from_search(each.packing)) for each in fresh]
                director.descend(iterates, snapshot.descent_done or search.result is not None)
            if snapshot.best is not raw_best:
                raw_best = snapshot.best
                self.best = best = goal.from_search(raw_best)
            if audience.caught_up() and (shown := director.offer(best, snapshot.best_value)):
                self.best = shown
                task.post(audience.announce, shown)
            optima = tally(optima, snapshot.outcomes, goal.lower_is_better)
            now = time.monotonic()
            if now > report_due or director.timeline.duration > before or search.result is not None:
                report_due = now + _REPORT_INTERVAL
                task.post(audience.report, _progress(snapshot, own_descent) | {"optima": optima})
            if now > autosave_due:
                autosave_due = now + _AUTOSAVE_INTERVAL
                origin = "the best of an unfinished search"
                audience.autosave(PackingRecord(best, goal.metric, self.settings.seed, origin))
        task.pause(0)
        while director.descending:
            # The stand-in is still on show.
            task.pause(0.05)
        assert search.result is not None
        self.best = shown = director.finish(goal.from_search(search.result.packing), search.result.value)
        if goal.members.table is not None:
            task.post(audience.report, {"status": "Balancing and ordering…"})
            self.arranged = self._arrange(shown, task)
        return shown

    def _arrange(self, packing: Packing, task: Task) -> Members:
        """New lines need their signs and order chosen anew. Each row keeps its shell."""
        members = self.goal.members.moved_to(packing)
        assert members.table is not None
        kept = members.table.weighted[members.pin_mask(packing.N)]
        rng = np.random.default_rng(self.settings.seed)
        return Members(finished(members.table, rng, kept, task.cancel), members.pinned)


def _curve(iterates: Iterable[Iterate]) -> Curve:
    return tuple((each.step, each.value) for each in iterates)


def _progress(snapshot: Snapshot, with_descent: bool) -> dict[str, Any]:
    """The fields of `Progress` that a snapshot tells."""
    status = f"Searching · {counted(snapshot.starts, 'start')} · {snapshot.seconds:.1f} s"
    fields = {"status": status, "starts": snapshot.starts, "best_value": snapshot.best_value}
    if with_descent:
        fields["descent"] = _curve(snapshot.descent)
    if snapshot.rival:
        fields["compared"] = _curve(snapshot.rival)
    return fields
