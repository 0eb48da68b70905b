"""The place in the lap, with a mark for each plane and the index's curve above them."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPen, QPixmap, QPolygonF

from grassview.gui.model.document import Document
from grassview.gui.model.tour import OpenTour
from grassview.gui.theme import faded
from grassview.gui.tour.commands import TourCommands
from grassview.gui.widgets.canvas import ARROWS, Canvas
from grassview.gui.widgets.parts import tip

_INSET = 8


class Scrubber(Canvas):
    def __init__(self, document: Document, touring: TourCommands) -> None:
        super().__init__(document, "Place in the lap")
        self._touring = touring
        self._track: tuple[tuple[object, ...], QPixmap] | None = None
        self.setFixedHeight(36)
        self.setToolTip(tip("Drag along the lap. Ticks are the planes, and the curve is the index."))
        for signal in (self.document.touring.moved, self.document.touring.measured):
            signal.connect(self.refresh)

    def _x(self, distances: np.ndarray | float, tour: OpenTour) -> np.ndarray:
        return _INSET + np.asarray(distances) * (self.width() - 2 * _INSET) / (tour.route.path.length or 1)

    def _draw_track(self, tour: OpenTour) -> QPixmap:
        theme, ratio, base = self.document.theme, self.devicePixelRatioF(), self.height() - 8
        pixmap = QPixmap(self.size() * ratio)
        pixmap.setDevicePixelRatio(ratio)
        pixmap.fill(QColor(theme.panel))
        with QPainter(pixmap) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if (ranking := tour.ranking) is not None:
                heights = base - (base - 4) * (ranking.along - ranking.along.min()) / (
                    np.ptp(ranking.along) or 1
                )
                curve = [
                    QPointF(x, y) for x, y in zip(self._x(ranking.distances, tour), heights, strict=True)
                ]
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(faded(theme.accent, 0.38))
                painter.drawPolygon(QPolygonF([QPointF(_INSET, base), *curve, QPointF(curve[-1].x(), base)]))
            painter.setPen(QPen(QColor(theme.muted), 1))
            painter.drawLine(QLineF(_INSET, base, self.width() - _INSET, base))
            painter.drawLines(
                [QLineF(x, base, x, base + 4) for x in self._x(tour.route.path.marks[:500], tour)]
            )
        return pixmap

    def paint(self, painter: QPainter, vector: bool) -> None:
        tour, theme = self.document.touring.current, self.document.theme
        if tour is None:
            return
        key = tour.route.path, tour.ranking, theme, self.size()
        if self._track is None or self._track[0] != key:
            self._track = key, self._draw_track(tour)
        painter.drawPixmap(0, 0, self._track[1])
        x = float(self._x(tour.player.distance, tour))
        colour = faded(theme.accent if self.hasFocus() else theme.text, 1 if tour.player.on_path else 0.4)
        painter.setPen(QPen(colour, 1.5))
        painter.setBrush(colour)
        painter.drawLine(QLineF(x, 2, x, self.height() - 8))
        painter.drawEllipse(QPointF(x, self.height() - 8), 3.5, 3.5)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            share = (event.position().x() - _INSET) / (self.width() - 2 * _INSET)
            self._touring.play(False)
            self._touring.steer(lambda player: player.seek(share * player.path.length))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if across := ARROWS.get(Qt.Key(event.key()), (0, 0))[0]:
            self._touring.steer(lambda player: player.seek(player.distance + 0.05 * across))
        else:
            super().keyPressEvent(event)
