"""Runs the optimizer at full speed, and feeds the playback and the document from its snapshots."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, Signal

from grassview.analysis.forces import follow_forces
from grassview.base.errors import InputError
from grassview.base.wording import counted
from grassview.catalog.atlas import keep_if_better
from grassview.files.packings import PackingRecord
from grassview.geometry import Metric, Packing, least_squared_distance
from grassview.gui.commands.playback import Playback
from grassview.gui.model.document import Document
from grassview.gui.model.history import Version
from grassview.gui.model.progress import METHODS, Curve, SearchSettings
from grassview.gui.tasks import Task, Tasks
from grassview.gui.warming import is_ready, warm
from grassview.render.descent.director import Director
from grassview.search.helpers import core_count
from grassview.search.optima import Optimum, tally
from grassview.search.results import Snapshot

if TYPE_CHECKING:
    from grassview.search.engine import Search

_STOPPED = {"bound": "Reached the bound", "seconds": "Time is up", "interrupted": "Stopped"}
_REPORT_INTERVAL = 0.2
_AUTOSAVE_INTERVAL = 1.0
# Loading compiled code takes about this long. After that it must be compiling, and a stand-in descends.
_PATIENCE = 1.5


@dataclass
class _Run:
    """One search, from the press of the button until its result is committed."""

    director: Director
    settings: SearchSettings
    metric: Metric
    start: Packing | None
    for_tour: bool
    search: Search | None = None
    best: Packing | None = None
    finished: bool = False


class SearchCommands(QObject):
    improved = Signal(object)  # the best Packing so far, as it is shown

    def __init__(
        self,
        document: Document,
        tasks: Tasks,
        playback: Playback,
        autosave: Callable[[PackingRecord], object],
    ) -> None:
        super().__init__(document)
        self._document = document
        self._tasks = tasks
        self._playback = playback
        self._autosave = autosave
        self._run: _Run | None = None
        self.configure = document.configure_search
        playback.caught_up.connect(self._commit_if_finished)

    @property
    def best(self) -> Packing | None:
        """The best packing of a search whose result is not yet a version."""
        return self._run.best if self._run else None

    def start(self, *, onward: bool = False, paused: bool = False, for_tour: bool = False) -> None:
        """Search the document's space: from scratch, or `onward` from the packing on show.

        A search `for_tour` uses one thread, ignores the settings and shows only its best.
        """
        document = self._document
        shown = document.packing
        document.drive(self._commit)
        settings = SearchSettings(seconds=30) if for_tour else document.search_settings
        grouped = bool(settings.group.strip()) and not onward
        # Turning a packing would change the matrices that permute it, or the planes that a tour is on.
        director = Director(shown, rotate=not (grouped or for_tour))
        if for_tour or document.options["best_only"]:
            director.descend([], ended=True)
        run = self._run = _Run(director, settings, document.metric, shown if onward else None, for_tour)
        before = document.progress
        by_paper = settings.method == "paper"
        compared = before.compared if by_paper == before.by_paper else before.descent
        fresh: dict[str, Any] = {"starts": 0, "best_value": None, "descent": (), "optima": (), "groups": {}}
        document.report(status="Starting…", running=True, by_paper=by_paper, compared=compared, **fresh)
        if document.workspace == "explore" and not for_tour:
            document.show_workspace("optimize", take_focus=False)
        self._playback.begin(director, paused)
        self._tasks.run("search", lambda task: self._prepare(run, task), self._begin, failed=self._fail)
        if director.descending and not grouped and not is_ready("search"):
            self._tasks.run("stand-in", lambda task: self._stand_in(run, task))

    def _prepare(self, run: _Run, task: Task) -> Search:
        strategies = METHODS[run.settings.method][1]
        for part in ("search", "paper") if "paper" in (strategies or ()) else ("search",):
            warm(part, task.cancel, lambda share: task.post(self._report, {"compiled": share}))
        from grassview.files.generators import read_generators
        from grassview.search.engine import Search

        m, n, N = run.director.timeline.last.space
        sources = (
            [] if run.start else [text.strip() for text in run.settings.group.split(";") if text.strip()]
        )
        return Search(
            m,
            n,
            N,
            metric=run.metric,
            seed=run.settings.seed,
            seconds=run.settings.seconds or math.inf,
            jobs=1 if run.for_tour else max(1, core_count() - 1),  # one core is the window's
            isolated=True,
            start=run.start,
            group=read_generators(sources, m) if sources else None,
            strategies=strategies,
            watch="first" if run.director.descending else False,
        )

    def _stand_in(self, run: _Run, task: Task) -> None:
        """While the optimizer compiles, the descent on show is one that needs no compiled code."""
        task.pause(_PATIENCE)
        start = run.start or Packing.random(*run.director.timeline.last.space, run.settings.seed)
        batch = [(0, least_squared_distance(start, run.metric), start)]
        due = time.monotonic() + 1

        def show(iterates: list[tuple[int, float, Packing]], ended: bool) -> None:
            run.director.descend(iterates, ended)
            curve = tuple((step, value) for step, value, _ in iterates)
            self._document.report(descent=self._document.progress.descent + curve)
            self._playback.wake()

        for step, packing in enumerate(follow_forces(start, run.metric), start=1):
            task.pause(0)
            if time.monotonic() > due:
                task.post(show, batch, False)
                batch = []
                due = time.monotonic() + 1
            batch.append((step, least_squared_distance(packing, run.metric), packing))
        task.post(show, batch, True)

    def _begin(self, search: Search) -> None:
        run = self._run
        assert run is not None
        run.search = search
        self._tasks.cancel("stand-in")
        if run.director.descending and self._document.progress.descent:
            run.director.descend([], ended=True)
        if not run.for_tour:
            self.configure(seed=run.settings.seed + 1)
        self._document.report(compiled=None)
        self._tasks.run("search", lambda task: self._stream(run, task), self._finish, failed=self._fail)

    def _stream(self, run: _Run, task: Task) -> Packing:
        """On a worker thread: follow the search to its end, and return its result as it is shown."""
        search, director = run.search, run.director
        assert search is not None
        own_descent = director.descending
        optima: tuple[Optimum, ...] = ()
        raw_best = None
        seen = 0
        report_due = autosave_due = 0.0
        for snapshot in search:
            if task.cancel.is_set():
                search.stop()
                continue
            before = director.timeline.duration
            if director.descending:
                iterates = [(each.step, each.value, each.packing) for each in snapshot.descent[seen:]]
                seen = len(snapshot.descent)
                director.descend(iterates, snapshot.descent_done or search.result is not None)
            if snapshot.best is not raw_best:
                run.best = raw_best = snapshot.best
            if self._playback.at_end and (shown := director.offer(snapshot.best, snapshot.best_value)):
                run.best = shown
                task.post(self._announce, shown)
            optima = tally(optima, snapshot.outcomes)
            now = time.monotonic()
            if now > report_due or director.timeline.duration > before or search.result is not None:
                report_due = now + _REPORT_INTERVAL
                task.post(self._report, _progress(snapshot, own_descent) | {"optima": optima})
            if now > autosave_due:
                autosave_due = now + _AUTOSAVE_INTERVAL
                origin = "the best of an unfinished search"
                self._autosave(PackingRecord(snapshot.best, run.metric, run.settings.seed, origin))
        task.pause(0)
        assert search.result is not None
        return director.finish(search.result.packing, search.result.value)

    def _announce(self, best: Packing) -> None:
        self.improved.emit(best)

    def _report(self, changes: dict[str, Any]) -> None:
        self._document.report(**changes)
        if self._run is not None and self._run.director.timeline.duration > self._document.progress.duration:
            self._playback.wake()

    def _finish(self, shown: Packing) -> None:
        """The search has ended. Its result is committed once the playback has reached it."""
        run = self._run
        assert run is not None and run.search is not None and run.search.result is not None
        result = run.search.result
        run.best = shown
        run.finished = True
        why = _STOPPED.get(result.stopped, "Finished")
        status = f"{why} · {counted(result.starts, 'start')} · {result.seconds:.2f} s"
        self._document.report(status=status, running=False, best_value=result.value)
        self._playback.wake()

    def _commit_if_finished(self) -> None:
        if self._run is not None and self._run.finished:
            self._document.end_driving()

    def _fail(self, error: Exception) -> None:
        self._document.end_driving()
        self._tasks.report_failure(error)

    def _commit(self) -> None:
        """End at once. The best packing so far becomes a version, so that undo finds it."""
        run, document = self._run, self._document
        assert run is not None
        self._run = None
        for key in ("search", "stand-in"):
            self._tasks.cancel(key)
        if run.search is not None:
            run.search.stop()
        if not run.finished:
            document.report(status=_STOPPED["interrupted"], running=False, compiled=None)
        self._playback.end()
        if (best := run.best) is None:
            document.settle()
            return
        work = not run.for_tour
        continues = run.start is not None
        document.commit(
            Version(
                best, run.metric, "Search result", "search", run.settings.seed, work, continues, aligned=True
            )
        )
        self._tasks.run(f"library {id(best)}", lambda _: _keep(best, run.metric), self._kept, vital=True)

    def _kept(self, news: str) -> None:
        if news:
            self._document.note_library_changed()
            self._document.say(news)

    def start_or_stop(self) -> None:
        """Stopping waits a moment for the polish, and lets the playback reach the result."""
        if not self._document.progress.running:
            self.start()
        elif self._run is not None and self._run.search is not None:
            self._run.search.stop()
            self._playback.pause(False)
        else:
            self._document.end_driving()

    def pause(self, paused: bool) -> None:
        """Hold the playback, and the search with it."""
        if self._run is not None and (search := self._run.search) is not None:
            (search.pause if paused else search.resume)()
        self._playback.pause(paused)

    def step(self) -> None:
        """Show one more iterate. With nothing left to show, begin a search that waits at its start."""
        if self._run is None and not self._document.progress.paused:
            self.start(paused=True)
        elif self._run is not None and self._run.search is not None and self._playback.at_end:
            self._run.search.resume()
        self._playback.step()


def _curve(iterates: Any) -> Curve:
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


def _keep(packing: Packing, metric: Metric) -> str:
    try:
        return "The best yet of this size: kept in your library." if keep_if_better(packing, metric) else ""
    except InputError as error:
        return f"Not kept in your library: {error}"
