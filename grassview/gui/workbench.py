"""Makes the document and the commands that act on it. Views and panels are given only the parts they use."""

from collections.abc import Callable

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from grassview.geometry import Metric
from grassview.gui.commands.analysing import Analyser
from grassview.gui.commands.autosaving import Autosaver
from grassview.gui.commands.editing import EditCommands, stored_or_random
from grassview.gui.commands.matching import MatchCommands
from grassview.gui.commands.opening import OpenCommands
from grassview.gui.commands.optima import OptimaCommands
from grassview.gui.commands.playback import Playback
from grassview.gui.commands.saving import SaveCommands
from grassview.gui.commands.searching import SearchCommands
from grassview.gui.commands.viewing import ViewCommands
from grassview.gui.dialogs.prompts import Prompts
from grassview.gui.directions.commands import DirectionCommands
from grassview.gui.model.document import Document
from grassview.gui.tasks import Tasks
from grassview.gui.tour.commands import TourCommands
from grassview.gui.tour.export import TourExports
from grassview.gui.tour.keys import TourKeys
from grassview.gui.tour.opening import TableOpening
from grassview.gui.tour.pursuit import Pursuit


class Workbench:
    def __init__(self, window: QWidget, interactive: bool) -> None:
        self.document = document = Document(stored_or_random(3, 1, 16, Metric.CHORDAL), window)
        self.tasks = tasks = Tasks(window)
        self.prompts = prompts = Prompts(window, interactive)
        self.analyser = Analyser(document, tasks)
        self.autosaver = Autosaver(document, tasks)
        self.viewing = ViewCommands(document)
        self.editing = EditCommands(document, tasks)
        self.matching = MatchCommands(document, tasks, self.editing)
        self.playback = Playback(document, tasks)
        self.searching = SearchCommands(document, tasks, self.playback, self.autosaver.keep)
        self.optima = OptimaCommands(document, tasks, self.playback)
        self.saving = SaveCommands(document, tasks, self.searching, self.playback, prompts)
        self.touring = TourCommands(document, tasks, self.searching)
        self.pursuit = Pursuit(document, tasks, self.touring)
        self.tour_keys = TourKeys(document, self.touring, prompts)
        self.tour_exports = TourExports(document, self.saving, prompts)
        self.tables = TableOpening(document, tasks, self.touring, prompts)
        self.directions = DirectionCommands(
            document, tasks, self.editing, self.searching, self.saving, prompts
        )
        self.opening = OpenCommands(document, tasks, self.tables, self.directions, prompts)
        self.actions: dict[str, QAction] = {}
        tasks.failed.connect(prompts.report)

    def close(self) -> None:
        self.document.end_driving()
        self.touring.close()
        self.tasks.close()
        self.autosaver.close()


Command = Callable[[Workbench], object]
