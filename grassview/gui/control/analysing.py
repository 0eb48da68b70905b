"""Keeps the document's facts up to date with its packing."""

from PySide6.QtCore import QObject, QTimer

from grassview.base.arrays import Floats
from grassview.gui.model.document import Document
from grassview.gui.model.facts import Structure, find_structure, quick_facts
from grassview.gui.tasks import Task, Tasks
from grassview.gui.warming import warm


class Analysing(QObject):
    def __init__(self, document: Document, tasks: Tasks) -> None:
        super().__init__(document)
        self._document, self._tasks = document, tasks
        self._free_count = 0
        self._throttle = QTimer(self, singleShot=True, interval=60)
        self._throttle.timeout.connect(self._find_facts)
        document.packing_changed.connect(self.refresh)
        document.options_changed.connect(self._find_free_points)

    def refresh(self) -> None:
        document = self._document
        packing, metric = document.packing, document.metric
        if document.live:
            self._tasks.cancel("structure")
            if not self._throttle.isActive():
                self._throttle.start()
            return
        self._find_facts()

        def work(task: Task) -> Structure:
            # It competes for the GIL, so the new packing is painted first.
            task.cancel.wait(0.15)
            return find_structure(packing, metric, task.cancel)

        self._tasks.run("structure", work, document.learn)
        self._find_free_points()

    def _find_facts(self) -> None:
        self._throttle.stop()
        document = self._document
        packing, metric, live = document.packing, document.metric, document.live
        self._tasks.run("facts", lambda _: quick_facts(packing, metric, live), document.learn, merge=True)

    def _find_free_points(self) -> None:
        document = self._document
        count = 2 * document.packing.N if document.options["free"] and document.packing.m == 3 else 0
        if count == self._free_count:
            return
        self._free_count = count
        self._tasks.cancel("free points")
        self._show_free_points(None)

        def work(task: Task) -> None:
            warm("search", task.cancel)
            from grassview.search.free_points import free_points

            for found in free_points(count, cancel=task.cancel):
                task.post(self._show_free_points, found)

        if count:
            self._tasks.run("free points", work, label=f"Arranging {count} free points")

    def _show_free_points(self, found: tuple[Floats, float] | None) -> None:
        self._document.free_points = found
        self._document.facts_changed.emit()
