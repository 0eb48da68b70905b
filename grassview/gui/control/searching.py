"""Runs the optimizer and feeds its snapshots to the document."""

from __future__ import annotations

import time
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from grassview.base.errors import InputError
from grassview.base.wording import counted
from grassview.catalog.atlas import keep_if_better
from grassview.files.packings import PackingRecord
from grassview.files.recovery import Spare
from grassview.geometry import Metric, Packing
from grassview.gui.model.document import Document
from grassview.gui.model.history import Version
from grassview.gui.tasks import Task, Tasks
from grassview.gui.warming import is_ready, warm
from grassview.search.helpers import core_count
from grassview.search.results import Result, Snapshot

if TYPE_CHECKING:
    from grassview.search.engine import Search

METHODS: dict[str, tuple[str, tuple[str, ...] | None]] = {
    "portfolio": ("Portfolio", None),
    "fresh": ("Fresh starts", ("fresh",)),
    "annealing": ("Annealing", ("annealing", "reheating")),
    "symmetric": ("Symmetric", ("symmetric", "symmetric-annealing")),
    "paper": ("The paper's", ("paper",)),
    "both": ("Compare", ("fresh", "paper")),
}
_STOPPED = {
    "bound": "Reached the bound",
    "target": "Reached the target",
    "seconds": "Time is up",
    "starts": "Finished",
    "interrupted": "Stopped",
}
_SPARE_INTERVAL = 1.0


@dataclass(frozen=True)
class Settings:
    method: str = "portfolio"
    seconds: float = 10.0  # 0 is no limit
    seed: int = 0
    group: str = ""  # cycles or files, with ";" between generators
    delay: float = 0.0  # seconds a frame in slow motion


class Searching(QObject):
    improved = Signal(object)  # the best Packing so far
    settings_changed = Signal()

    def __init__(self, document: Document, tasks: Tasks, spare: Spare) -> None:
        super().__init__(document)
        self._document, self._tasks, self._spare = document, tasks, spare
        self.settings = Settings()
        self.running = self.paused = False
        self.best: Packing | None = None
        self._latest: Packing | None = None
        self._search: Search | None = None
        self._seed, self._quiet = 0, False
        self._snapshot: Snapshot | None = None
        self._pace = QTimer(self, singleShot=True, interval=4)
        self._pace.timeout.connect(self._show)
        document.interrupting.connect(self.abandon)

    def configure(self, **changes: object) -> None:
        self.settings = replace(self.settings, **changes)  # type: ignore[arg-type]
        if self._search is not None and not self._quiet:
            self._search.slow_motion(self.settings.delay)
        self.settings_changed.emit()

    def start(self, *, onward: bool = False, paused: bool = False, quiet: bool = False) -> None:
        """Search the document's space: from scratch, or `onward` from the packing on show.

        A `quiet` search serves a tour. It uses one thread, ignores the settings and shows only its best.
        """
        document = self._document
        given = document.packing if onward else None
        document.interrupting.emit()
        settings = Settings(seconds=30) if quiet else self.settings
        space, metric, strategies = document.packing.space, document.metric, METHODS[settings.method][1]
        part = "paper" if "paper" in (strategies or ()) else "search"

        def prepare(task: Task) -> Search:
            warm("search", task.cancel)
            warm(part, task.cancel)
            from grassview.files.generators import read_generators
            from grassview.search.engine import Search

            sources = [] if onward else [text.strip() for text in settings.group.split(";") if text.strip()]
            return Search(
                *space,
                metric=metric,
                seed=settings.seed,
                seconds=settings.seconds or None,
                jobs=1 if quiet else max(1, core_count() - 1),  # one core is the window's
                isolated=True,
                start=given,
                group=read_generators(sources, space[0]) if sources else None,
                strategies=strategies,
                watch=not quiet,
            )

        self.running, self.paused, self._seed, self._quiet = True, paused, settings.seed, quiet
        document.progress.outcomes, document.progress.best_value = [], None
        self._report(
            "Starting…" if is_ready(part) else "Loading the optimizer. The very first time, it compiles…"
        )
        self._tasks.run("search", prepare, self._begin, failed=self._fail)

    def _begin(self, search: Search) -> None:
        self._search, metric, seed = search, self._document.metric, self._seed
        if self.paused:
            search.pause()
        if not self._quiet:
            search.slow_motion(self.settings.delay)
            self.configure(seed=seed + 1)

        def stream(task: Task) -> Result | None:
            spared, due = None, 0.0
            for snapshot in search:
                if task.cancel.is_set():
                    search.stop()
                task.post(self._receive, snapshot)
                if snapshot.best is not spared and time.monotonic() > due and not task.cancel.is_set():
                    spared, due = snapshot.best, time.monotonic() + _SPARE_INTERVAL
                    self._spare.keep(PackingRecord(spared, metric, seed, "the best of an unfinished search"))
            return search.result

        self._tasks.run("search", stream, self._finish, failed=self._fail)

    def _report(self, status: str) -> None:
        self._document.progress.status = status
        self._document.progress_changed.emit()
        self._document.state_changed.emit()

    def _receive(self, snapshot: Snapshot) -> None:
        """Snapshots can come faster than they are drawn, so only the latest is shown."""
        self._document.progress.absorb(snapshot)
        self._snapshot = snapshot
        if snapshot.best is not self.best:
            self.best = snapshot.best
            self.improved.emit(self.best)
        if not self._pace.isActive():
            self._pace.start()

    def _show(self) -> None:
        from grassview.search.strategies import all_strategies

        document, snapshot = self._document, self._snapshot
        if snapshot is None:
            return
        shown = (
            snapshot.descent[-1].packing
            if snapshot.descent and not document.options["best_only"]
            else snapshot.best
        )
        # While paused the same frame comes again, and must not undo a scrub.
        if shown is not self._latest:
            self._latest = shown
            document.preview(shown, "Searching")
        strategy = all_strategies().get(snapshot.strategy)
        doing = "Paused" if self.paused else strategy.title if strategy else "Starting"
        document.progress.status = f"{doing} · {counted(snapshot.starts, 'start')} · {snapshot.seconds:.1f} s"
        document.progress_changed.emit()

    def _end(self, status: str, best: Packing | None) -> None:
        self._search, self.best, self.running, self.paused = None, None, False, False
        self._snapshot = None
        self._report(status)
        if best is None:
            self._document.settle()
            return
        metric = self._document.metric
        self._document.commit(
            Version(best, metric, "Search result", "search", self._seed, work=not self._quiet)
        )
        self._tasks.run(f"library {id(best)}", lambda _: _keep(best, metric), self._kept, vital=True)

    def _kept(self, news: str) -> None:
        if news:
            self._document.library_changed.emit()
            self._document.said.emit(news)

    def _finish(self, result: Result | None) -> None:
        assert result is not None
        self._end(
            f"{_STOPPED[result.stopped]} · {counted(result.starts, 'start')} · {result.seconds:.2f} s",
            result.packing,
        )

    def _fail(self, error: Exception) -> None:
        self._end("", self.best)
        self._tasks.failed.emit(error)

    def abandon(self) -> None:
        """End at once. The best packing so far becomes a version, so that undo finds it."""
        if self.running:
            self._tasks.cancel("search")
            if self._search is not None:
                self._search.stop()
            self._end(_STOPPED["interrupted"], self.best)

    def start_or_stop(self) -> None:
        if self._search is not None:
            self._search.stop()  # unlike `abandon`, this waits a moment for the polish
        elif self.running:
            self.abandon()
        else:
            self.start()

    def pause(self, paused: bool) -> None:
        self.paused = paused and self.running
        if self._search is not None:
            (self._search.pause if paused else self._search.resume)()
        self._document.state_changed.emit()

    def step(self) -> None:
        """Show one more frame. With no search running, begin one at its first frame."""
        if not self.running:
            self.start(paused=True)
        elif self._search is not None:
            self.paused = True
            self._search.step()
            self._document.state_changed.emit()

    def scrub(self, place: int) -> None:
        """Show a frame of the descent. Just past its end is the result."""
        document = self._document
        if place < len(document.progress.descent):
            frame = document.progress.descent[place]
            document.preview(frame.packing, f"Step {frame.step:,} of a descent")
        elif not self.running:
            document.settle()


def _keep(packing: Packing, metric: Metric) -> str:
    try:
        return "The best yet for this cell: kept in your library." if keep_if_better(packing, metric) else ""
    except InputError as error:
        return f"Not kept in your library: {error}"
