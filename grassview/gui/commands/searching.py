"""Runs the optimizer at full speed, and feeds the playback and the document from its snapshots."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, Signal

from grassview.base.errors import InputError
from grassview.base.wording import counted
from grassview.catalog.atlas import keep_if_better
from grassview.files.packings import PackingRecord
from grassview.geometry import Metric, Packing
from grassview.gui.commands.playback import Playback
from grassview.gui.commands.search_run import Audience, Iterates, SearchRun
from grassview.gui.model.document import Document
from grassview.gui.model.goal import Goal
from grassview.gui.model.history import Version
from grassview.gui.model.members import Members
from grassview.gui.model.progress import SearchSettings
from grassview.gui.tasks import Task, Tasks

if TYPE_CHECKING:
    from grassview.search.engine import Search

_STOPPED = {
    "bound": "Reached the bound",
    "agreed": "The starts agree",
    "seconds": "Time is up",
    "interrupted": "Stopped",
}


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
        self._run: SearchRun | None = None
        self._then: Callable[[], object] | None = None
        self.configure = document.configure_search
        playback.caught_up.connect(self._commit_if_finished)

    @property
    def best(self) -> Packing | None:
        """The best packing of a search whose result is not yet a version."""
        return self._run.best if self._run else None

    def choose_objective(self, objective: str) -> None:
        setting = "objective" if self._document.members.table is None else "table_objective"
        self.configure(**{setting: objective})

    def start(
        self,
        *,
        onward: bool = False,
        paused: bool = False,
        for_tour: bool = False,
        agree: int | None = None,
        then: Callable[[], object] | None = None,
    ) -> None:
        """Search the document's space: from scratch, or `onward` from the packing on show.

        A search `for_tour` uses one thread, ignores the settings and shows only its best. `agree` is as for
        `Search`, and `then` is called once the result has been shown.
        """
        document = self._document
        if len(document.members.pinned) == document.packing.N and not for_tour:
            self._tasks.report_failure(InputError("Everything is pinned, so a search has nothing to move."))
            return
        shown = document.packing
        document.drive(self._commit)
        if for_tour:
            goal = Goal(shown, document.metric, "distance", Members())
        elif document.members.plain:
            goal = Goal(shown, document.metric, document.objective, document.members)
        else:
            # The table and the pins belong to the current version, and not to a passing frame.
            goal = document.next_goal
        settings = SearchSettings(seconds=30) if for_tour else document.search_settings
        run = self._run = SearchRun(goal, settings, onward=onward, for_tour=for_tour, agree=agree)
        self._then = then
        if for_tour or document.options["best_only"]:
            run.director.descend([], ended=True)
        self._report_start(run)
        if document.workspace == "explore" and not for_tour:
            document.show_workspace("optimize", take_focus=False)
        self._playback.begin(run.director, paused)

        def prepare(task: Task) -> Search:
            search = run.prepare(task, lambda share: task.post(self._compiling, run, share))
            task.post(self._report, {"value_of": None if goal.plain else run.value_function()})
            return search

        self._tasks.run("search", prepare, self._begin, failed=self._fail)

    def _report_start(self, run: SearchRun) -> None:
        before = self._document.progress
        by_paper = run.settings.method == "paper"
        compared = before.compared if by_paper == before.by_paper else before.descent
        comparable = before.goal is not None and before.goal.objective == run.goal.objective
        self._document.report(
            status="Starting…",
            running=True,
            goal=run.goal,
            value_of=None,
            by_paper=by_paper,
            compared=compared if comparable else (),
            starts=0,
            best_value=None,
            descent=(),
            optima=(),
            groups={},
        )

    def _compiling(self, run: SearchRun, share: float) -> None:
        self._document.report(compiled=share)
        if run.may_stand_in:
            run.stood_in = True
            self._tasks.run("stand-in", lambda task: run.stand_in(task, partial(self._show_stand_in, run)))

    def _show_stand_in(self, run: SearchRun, iterates: Iterates, ended: bool) -> None:
        run.director.descend(iterates, ended)
        curve = tuple((step, value) for step, value, _ in iterates)
        self._document.report(descent=self._document.progress.descent + curve)
        self._playback.wake()

    def _begin(self, search: Search) -> None:
        run = self._run
        assert run is not None
        run.search = search
        if not run.for_tour:
            self.configure(seed=run.settings.seed + 1)
        self._document.report(compiled=None)
        audience = Audience(self._report, self.improved.emit, self._autosave, lambda: self._playback.at_end)
        self._tasks.run("search", lambda task: run.stream(task, audience), self._finish, failed=self._fail)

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
            if self._then is not None:
                self._then()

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
        goal = run.goal
        members = run.arranged or goal.members.moved_to(best)
        version = Version(
            best if members.table is None else members.table.packing,
            goal.metric,
            "Search result",
            "search",
            run.settings.seed,
            work=not run.for_tour,
            continues=run.onward,
            aligned=True,
            members=members,
        )
        document.commit(version)
        if goal.plain:
            self._tasks.run(f"library {id(best)}", lambda _: _keep(best, goal.metric), self._kept, vital=True)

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
        progress = self._document.progress
        if self._run is None and not (progress.paused or progress.playing):
            self.start(paused=True)
        elif self._run is not None and self._run.search is not None and self._playback.at_end:
            self._run.search.resume()
        self._playback.step()


def _keep(packing: Packing, metric: Metric) -> str:
    try:
        return "The best yet of this size: kept in your library." if keep_if_better(packing, metric) else ""
    except InputError as error:
        return f"Not kept in your library: {error}"
