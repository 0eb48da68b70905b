"""Keeps what the document knows of its packing up to date."""

from collections.abc import Callable

from PySide6.QtCore import QObject

from grassview.analysis.certificate import Certificate, certify
from grassview.analysis.existence import Proof
from grassview.analysis.measurement import measure
from grassview.geometry import Field
from grassview.geometry.bounds import can_tighten
from grassview.gui.model.document import Document, of_three_dimensions
from grassview.gui.model.structure import Structure, find_structure
from grassview.gui.tasks import Task, Tasks
from grassview.gui.warming import warm

# Finding the structure competes with painting for the GIL, so it waits until the picture is still.
_CALM_SECONDS = 0.15
_SETTLED_SECONDS = 0.6  # after a playback, whose picture goes on easing into its rest


class Analyser(QObject):
    def __init__(self, document: Document, tasks: Tasks) -> None:
        super().__init__(document)
        self._document = document
        self._tasks = tasks
        self._free_count = 0
        self._bounded: tuple[tuple[int, int, int], Field] | None = None
        document.packing_changed.connect(self._refresh)
        document.committed.connect(self._tighten_bound)
        for signal in (document.packing_changed, document.options_changed):
            signal.connect(self._find_free_points)

    def _refresh(self) -> None:
        document = self._document
        packing, metric, moving = document.packing, document.metric, document.moving
        if document.measured is None or document.measured.moving != moving:
            self._tasks.run("measure", lambda _: measure(packing, metric, moving), document.learn, merge=True)
        if moving or document.structure is not None:
            self._tasks.cancel("structure")
            return

        calm = _CALM_SECONDS if document.moment is None else _SETTLED_SECONDS

        def work(task: Task) -> Structure:
            task.pause(calm)
            return find_structure(packing, metric, task.cancel)

        self._tasks.run("structure", work, document.learn)

    def _tighten_bound(self) -> None:
        """Solve the linear program of a cell whose bound is not shipped. Nothing waits for it."""
        cell = self._document.packing.space
        field = self._document.packing.field
        if (cell, field) == self._bounded:
            return
        self._bounded = cell, field
        self._tasks.cancel("bound")

        def work(task: Task) -> None:
            task.pause(1)
            while self._document.progress.playing:
                task.pause(0.5)
            from grassview.geometry.delsarte import compute_bound

            compute_bound(*cell, field=field, cancel=task.cancel)

        if can_tighten(*cell, field):
            self._tasks.run("bound", work, lambda _: self._document.learn())

    def certify(self, done: Callable[[Certificate], object]) -> None:
        packing = self._document.packing
        self._tasks.run("certificate", lambda task: certify(packing, task.cancel), done, label="Certifying")

    def prove(self, done: Callable[[Proof], object]) -> None:
        packing = self._document.packing

        def work(task: Task) -> Proof:
            from grassview.catalog.optimality import prove

            return prove(packing, task.cancel)

        self._tasks.run("certificate", work, done, label="Proving")

    def _find_free_points(self) -> None:
        document = self._document
        count = 2 * document.packing.N if document.options["free"] and of_three_dimensions(document) else 0
        if count == self._free_count:
            return
        self._free_count = count
        self._tasks.cancel("free points")
        document.learn_free_points(None)

        def work(task: Task) -> None:
            warm("search", task.cancel)
            from grassview.search.free_points import free_points

            for found in free_points(count, cancel=task.cancel):
                task.post(document.learn_free_points, found)

        if count:
            self._tasks.run("free points", work, label=f"Arranging {count} free points")
