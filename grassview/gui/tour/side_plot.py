"""A fixed plot of two columns beside the tour. A lasso in either selects in both."""

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPainter

from grassview.base.arrays import Floats
from grassview.gui.model.document import Document
from grassview.gui.tour.commands import TourCommands
from grassview.gui.tour.points import PointsCanvas
from grassview.gui.widgets.canvas import Align
from grassview.render.names import printable
from grassview.render.scene import Scene

_FLAT = np.eye(2)


class SideCanvas(PointsCanvas):
    def __init__(self, document: Document, touring: TourCommands) -> None:
        super().__init__(document, "The plot beside the tour", touring)
        self._scene: Scene | None = None
        document.touring.restyled.connect(self.refresh)
        document.touring.opened.connect(self.refresh)

    def refresh(self) -> None:
        self._scene = None
        self.update()

    def subject(self) -> tuple[Scene, Floats]:
        shown = self._touring.tour.shown
        assert shown.side is not None
        self._scene = self._scene or shown.scene.beside(shown.side.points)
        return self._scene, _FLAT

    def paint(self, painter: QPainter, vector: bool) -> None:
        tour = self.document.touring.current
        if tour is None or tour.shown.side is None:
            return
        theme = self.document.theme
        self.paint_rows(painter)
        self.paint_outline(painter, self._lasso)
        painter.fillRect(0, 0, 1, self.height(), QColor(theme.border))
        painter.setFont(self.sized_font(0.85))
        bottom = QPointF(self.width() / 2, self.height() - 14)
        self.write(painter, bottom, printable(tour.shown.side.caption), theme.muted, Align.AlignHCenter)
