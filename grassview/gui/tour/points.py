"""What the tour's picture and the plot beside it share: the rows, a lasso, and reading a row."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QImage, QMouseEvent, QPainter, QPen, QPolygonF
from PySide6.QtWidgets import QToolTip

from grassview.base.arrays import Floats
from grassview.gui.model.document import Document
from grassview.gui.theme import faded
from grassview.gui.tour.commands import TourCommands
from grassview.gui.warming import is_ready
from grassview.gui.widgets.canvas import Canvas
from grassview.gui.widgets.parts import tip
from grassview.render.scene import Scene

if TYPE_CHECKING:
    from grassview.render.raster import Rasteriser

Modifier = Qt.KeyboardModifier
_MOST_VALUES = 16


class PointsCanvas(Canvas):
    def __init__(self, document: Document, name: str, touring: TourCommands) -> None:
        super().__init__(document, name)
        self._touring = touring
        self._rasteriser: Rasteriser | None = None
        self._pixels = np.zeros((1, 1), np.uint32)
        self._themed: tuple[Scene, Scene] | None = None
        # The scene and the frame that the pixels hold, so that drawing a lasso does not draw the rows anew.
        self._drawn: tuple[Scene, Floats] | None = None
        self._lasso: list[QPointF] = []
        self.setCursor(Qt.CursorShape.CrossCursor)

    def subject(self) -> tuple[Scene, Floats]:
        """The scene to show and the frame to show it through: the same objects for as long as they hold."""
        raise NotImplementedError

    @property
    def extent(self) -> tuple[int, int]:
        return self.width(), self.height()

    @property
    def rasteriser(self) -> Rasteriser | None:
        if self._rasteriser is None and is_ready("tour"):
            from grassview.render.raster import Rasteriser

            self._rasteriser = Rasteriser()
        return self._rasteriser

    def themed(self, scene: Scene) -> Scene:
        background = QColor(self.document.theme.canvas).rgb()
        if self._themed is None or self._themed[0] is not scene or self._themed[1].background != background:
            self._themed = scene, scene.but(background=background)
        return self._themed[1]

    def paint_rows(self, painter: QPainter) -> None:
        scene, frame = self.subject()
        scene = self.themed(scene)
        if self.rasteriser is None:
            self._paint_sample(painter, scene, frame)
            return
        ratio = self.devicePixelRatioF()
        width = round(self.width() * ratio)
        height = round(self.height() * ratio)
        if self._pixels.shape != (height, width):
            self._pixels = np.zeros((height, width), np.uint32)
            self._drawn = None
        if self._drawn is None or self._drawn[0] is not scene or self._drawn[1] is not frame:
            self.rasteriser.draw(self._pixels, scene, frame, ratio)
            self._drawn = scene, frame
        image = QImage(self._pixels.data, width, height, 4 * width, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(ratio)
        painter.drawImage(0, 0, image)

    def _paint_sample(self, painter: QPainter, scene: Scene, frame: Floats) -> None:
        """Until the rasteriser is compiled, QPainter draws up to a few thousand rows, and plainly."""
        radius = max(1.0, scene.point_size / 2)
        stride = 1 + len(scene.points) // 2000
        axes = np.vstack([scene.facing(frame), np.zeros(frame.shape[1])])[:2]
        places = np.nan_to_num(scene.view.to_pixels(scene.points[::stride] @ axes.T, self.extent), nan=-99)
        painter.setPen(Qt.PenStyle.NoPen)
        for (x, y), code in zip(places.tolist(), scene.codes[::stride].tolist(), strict=True):
            if code not in scene.hidden:
                painter.setBrush(faded(QColor.fromRgb(int(scene.inks[code])), scene.opacity))
                painter.drawEllipse(QPointF(x, y), radius, radius)

    def paint_outline(self, painter: QPainter, outline: list[QPointF]) -> None:
        painter.setPen(QPen(QColor(self.document.theme.accent), 1.5, Qt.PenStyle.DashLine))
        painter.setBrush(faded(self.document.theme.accent, 0.12))
        painter.drawPolygon(QPolygonF(outline))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._lasso = [event.position()]

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._lasso:
            self._lasso.append(event.position())
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        lasso = self._lasso
        self._lasso = []
        self.select(lasso, event.modifiers())
        self.update()

    def select(self, outline: list[QPointF], modifiers: Qt.KeyboardModifier) -> None:
        if len(outline) < 3 or self.rasteriser is None:
            return
        corners = [(point.x(), point.y()) for point in outline]
        inside = self.rasteriser.rows_inside(*self.subject(), self.extent, corners)
        selected = self._touring.tour.scene.selected
        if modifiers & Modifier.ControlModifier:
            inside = ~inside & (selected if selected is not None else False)
        elif selected is not None and modifiers & Modifier.ShiftModifier:
            inside = inside | selected
        self._touring.styling.select_rows(inside)

    def text_at(self, place: QPointF) -> str:
        return self.row_text(place, 6)

    def row_text(self, place: QPointF, reach: float) -> str:
        tour = self._touring.tour
        if self.rasteriser is None:
            return ""
        pixel = place.x(), place.y()
        row = self.rasteriser.nearest_row(*self.subject(), self.extent, pixel, reach)
        if row is None:
            return ""
        number = int(tour.dataset.rows[row])
        cells = [f"{name}: {text}"[:80] for name, text in tour.dataset.table.row_text(number).items()]
        more = [f"and {len(cells) - _MOST_VALUES:,} more columns"] if len(cells) > _MOST_VALUES else []
        return "\n".join([f"Row {number + 1:,}", *cells[:_MOST_VALUES], *more])

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            text = self.text_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), text and tip(text), self)
            return True
        return super().event(event)
