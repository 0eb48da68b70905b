"""Keeps a copy of the latest unsaved packing, to be offered back after a crash."""

from PySide6.QtCore import QObject

from grassview.files.packings import PackingRecord
from grassview.files.recovery import Autosave
from grassview.gui.model.document import Document
from grassview.gui.model.history import Version
from grassview.gui.tasks import Tasks


class Autosaver(QObject):
    def __init__(self, document: Document, tasks: Tasks) -> None:
        super().__init__(document)
        self._document = document
        self._tasks = tasks
        self._copy = Autosave()
        self._kept: Version | None = None
        document.committed.connect(self._follow)
        document.state_changed.connect(self._follow)

    def keep(self, record: PackingRecord | None) -> None:
        """Write the copy now. This is for worker threads."""
        if problem := self._copy.keep(record):
            self._tasks.deliver(lambda: self._document.say(problem))

    def _follow(self) -> None:
        latest = next(reversed(self._document.history.unsaved), None)
        if latest is not self._kept:
            self._kept = latest
            record = (
                None
                if latest is None
                else PackingRecord(latest.packing, latest.metric, latest.seed, latest.title)
            )
            self._tasks.run("autosave", lambda _: self.keep(record), merge=True)

    def close(self) -> None:
        self._copy.close()
