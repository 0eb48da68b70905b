"""The document and the commands that act on it: all that a view or panel is given."""

from collections.abc import Callable

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from grassview.files.recovery import Spare
from grassview.geometry import Metric
from grassview.gui.control.analysing import Analysing
from grassview.gui.control.editing import Editing, stored_or_random
from grassview.gui.control.opening import Opening
from grassview.gui.control.pursuit import Pursuit
from grassview.gui.control.saving import Saving
from grassview.gui.control.searching import Searching
from grassview.gui.control.tour_keys import TourKeys
from grassview.gui.control.touring import Touring
from grassview.gui.dialogs.prompts import Prompts
from grassview.gui.model.document import Document
from grassview.gui.tasks import Tasks

_FIRST_CELL = (3, 1, 16)


class Workbench:
    def __init__(self, window: QWidget, interactive: bool) -> None:
        self.document = document = Document(stored_or_random(*_FIRST_CELL, Metric.CHORDAL), window)
        self.tasks = tasks = Tasks(window)
        self.prompts = Prompts(window, interactive)
        self.spare = Spare()
        self.analysing = Analysing(document, tasks)
        self.searching = Searching(document, tasks, self.spare)
        self.editing = Editing(document, tasks)
        self.touring = Touring(document, tasks, self.searching)
        self.pursuit = Pursuit(document, tasks, self.touring)
        self.tour_keys = TourKeys(document, self.touring, self.prompts)
        self.opening = Opening(document, tasks, self.touring, self.prompts)
        self.saving = Saving(document, tasks, self.searching, self.prompts, self.spare)
        self.actions: dict[str, QAction] = {}
        tasks.failed.connect(self.prompts.report)

    def close(self) -> None:
        self.document.interrupting.emit()
        self.document.view = ""
        self.document.state_changed.emit()
        self.tasks.close()
        self.spare.close()


Command = Callable[[Workbench], object]
