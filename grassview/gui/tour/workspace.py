"""What the Tour workspace puts in the window."""

from PySide6.QtWidgets import QTabWidget

from grassview.gui.tour.data_panel import DataPanel
from grassview.gui.tour.thumbnails import PlaneThumbnails
from grassview.gui.views.view import View
from grassview.gui.widgets.parts import having
from grassview.gui.workbench import Workbench


def tour_view(bench: Workbench) -> View:
    from grassview.gui.tour.view import TourView

    return TourView(bench.document, bench.touring, bench.viewing, bench.tasks, bench.actions)


class TourPanel(QTabWidget):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        having(self, documentMode=True, accessibleName="The toured table")
        self.tabBar().setDrawBase(False)
        self.data = DataPanel(bench.document, bench.touring, bench.actions)
        self.thumbnails = PlaneThumbnails(
            bench.document, bench.touring, bench.pursuit, bench.tasks, bench.actions
        )
        self.addTab(self.data, "Data")
        self.addTab(self.thumbnails, "Find a view")
