"""The tour's picture, and the mouse and keys on it: lasso, pan, zoom, legend and dial."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import (
    QColor,
    QHelpEvent,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPen,
    QPolygonF,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip

from grassview.gui.model.document import Document
from grassview.gui.model.tour import Tour
from grassview.gui.tasks import Tasks
from grassview.gui.theme import faded
from grassview.gui.tour.brush import Brush
from grassview.gui.tour.commands import TourCommands
from grassview.gui.tour.overlays import Dial, Legend
from grassview.gui.warming import is_ready, warm
from grassview.gui.widgets.canvas import ARROWS, ZOOM_KEYS, Canvas
from grassview.gui.widgets.parts import tip
from grassview.render.scene import Scene

if TYPE_CHECKING:
    from grassview.render.raster import Rasteriser

Button, Modifier = Qt.MouseButton, Qt.KeyboardModifier
_MOST_VALUES = 16
_AXIS_STEP = 0.04


class TourCanvas(Canvas):
    def __init__(self, document: Document, touring: TourCommands, tasks: Tasks) -> None:
        super().__init__(document, "The toured data")
        self._touring = touring
        self._rasteriser: Rasteriser | None = None
        self._pixels = np.zeros((1, 1), np.uint32)
        self._themed: tuple[Scene, Scene] | None = None
        self.dial, self.legend, self.brush = Dial(self), Legend(self), Brush(self)
        self._lasso: list[QPointF] = []
        self._axis: int | None = None
        self._panning: QPointF | None = None
        for signal in (self.document.touring.moved, self.document.touring.restyled):
            signal.connect(self.refresh)
        tasks.run(
            "warm tour",
            lambda task: warm("tour", task.cancel),
            lambda _: self.refresh(),
        )

    @property
    def extent(self) -> tuple[int, int]:
        return self.width(), self.height()

    @property
    def rasteriser(self) -> Rasteriser | None:
        if self._rasteriser is None and is_ready("tour"):
            from grassview.render.raster import Rasteriser

            self._rasteriser = Rasteriser()
        return self._rasteriser

    def _scene(self, tour: Tour) -> Scene:
        background = QColor(self.document.theme.canvas).rgb()
        if (
            self._themed is None
            or self._themed[0] is not tour.scene
            or self._themed[1].background != background
        ):
            self._themed = tour.scene, tour.scene.but(background=background)
        return self._themed[1]

    def paint(self, painter: QPainter, vector: bool) -> None:
        tour, ratio = self.document.touring.current, self.devicePixelRatioF()
        if tour is None:
            return
        if self.rasteriser is None:
            self._paint_sample(painter, tour)
        else:
            width, height = round(self.width() * ratio), round(self.height() * ratio)
            if self._pixels.shape != (height, width):
                self._pixels = np.zeros((height, width), np.uint32)
            self.rasteriser.draw(self._pixels, self._scene(tour), tour.player.frame, ratio)
            image = QImage(self._pixels.data, width, height, 4 * width, QImage.Format.Format_RGB32)
            image.setDevicePixelRatio(ratio)
            painter.drawImage(0, 0, image)
        self.legend.paint(painter, tour)
        self.dial.paint(painter, tour)
        if outline := self._lasso or (self.brush.outline() if tour.brushing else []):
            painter.setPen(QPen(QColor(self.document.theme.accent), 1.5, Qt.PenStyle.DashLine))
            painter.setBrush(faded(self.document.theme.accent, 0.12))
            painter.drawPolygon(QPolygonF(outline))
        if tour.brushing and (text := self._row_text(self.brush.centre, self.brush.radius)):
            self.brush.paint_card(painter, text)

    def _paint_sample(self, painter: QPainter, tour: Tour) -> None:
        """Until the rasteriser is compiled, QPainter draws up to a few thousand rows."""
        scene, radius = tour.scene, max(1.0, tour.scene.point_size / 2)
        stride = 1 + len(scene.points) // 2000
        places = scene.view.to_pixels(scene.points[::stride] @ tour.player.frame.T, self.extent)
        painter.setPen(Qt.PenStyle.NoPen)
        for (x, y), code in zip(places.tolist(), scene.codes[::stride].tolist(), strict=True):
            if code not in scene.hidden:
                painter.setBrush(faded(QColor.fromRgb(int(scene.palette[code])), scene.opacity))
                painter.drawEllipse(QPointF(x, y), radius, radius)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        place = event.position()
        if event.button() != Button.LeftButton or event.modifiers() & Modifier.AltModifier:
            self._panning = place
        elif (code := self.legend.code_at(place)) is not None:
            self._touring.toggle_class(code)
        elif (axis := self.dial.axis_at(place)) is not None:
            self._axis = axis
        else:
            self._lasso = [place]

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        place, axis = event.position(), self._axis
        if self._panning is not None:
            shift, self._panning = place - self._panning, place
            self._touring.restyle(
                view=self._touring.tour.scene.view.panned((shift.x(), shift.y()), self.extent)
            )
        elif axis is not None:
            self._touring.steer(lambda player: player.drag(axis, self.dial.point_at(place)))
        elif self._lasso:
            self._lasso.append(place)
            self.update()
        else:
            live = self.legend.code_at(place) is not None or self.dial.axis_at(place) is not None
            self.setCursor(Qt.CursorShape.PointingHandCursor if live else Qt.CursorShape.CrossCursor)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        lasso, self._lasso, self._axis, self._panning = self._lasso, [], None, None
        self._select(lasso, event.modifiers())
        self.update()

    def _select(self, outline: list[QPointF], modifiers: Qt.KeyboardModifier) -> None:
        tour = self._touring.tour
        if len(outline) < 3 or self.rasteriser is None:
            return
        corners = [(point.x(), point.y()) for point in outline]
        inside = self.rasteriser.rows_inside(tour.scene, tour.player.frame, self.extent, corners)
        if modifiers & Modifier.ControlModifier:
            inside = ~inside & (tour.scene.selected if tour.scene.selected is not None else False)
        elif tour.scene.selected is not None and modifiers & Modifier.ShiftModifier:
            inside = inside | tour.scene.selected
        self._touring.select_rows(inside)

    def _zoom(self, factor: float, place: QPointF) -> None:
        self._touring.restyle(
            view=self._touring.tour.scene.view.zoomed(factor, (place.x(), place.y()), self.extent)
        )

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._zoom(1.002 ** event.angleDelta().y(), event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, tour = Qt.Key(event.key()), self._touring.tour
        if tour.brushing and key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._select(self.brush.outline(), event.modifiers())
        elif tour.brushing and key in (*ARROWS, *ZOOM_KEYS):
            self.brush.adjust(key)
            self.update()
        elif (axis := tour.steered_axis) is not None and key in ARROWS:
            push = _AXIS_STEP * np.multiply(ARROWS[key], (1, -1))
            self._touring.steer(lambda player: player.drag(axis, player.frame[:, axis] + push))
        elif key in ZOOM_KEYS:
            self._zoom(ZOOM_KEYS[key], QPointF(self.width() / 2, self.height() / 2))
        elif key in ARROWS:
            across, down = ARROWS[key]
            self._touring.restyle(view=tour.scene.view.panned((-30 * across, -30 * down), self.extent))
        else:
            super().keyPressEvent(event)

    def text_at(self, place: QPointF) -> str:
        """The values of the row under a pixel, or the name of the axis."""
        tour = self._touring.tour
        if (axis := self.dial.axis_at(place)) is not None:
            x, y = tour.player.frame[:, axis]
            return f"{tour.dataset.names[axis]}: ({x:.3f}, {y:.3f})\nDrag it to steer the view."
        return self._row_text(place, 6)

    def _row_text(self, place: QPointF, reach: float) -> str:
        tour = self._touring.tour
        if self.rasteriser is None:
            return ""
        pixel = place.x(), place.y()
        row = self.rasteriser.nearest_row(tour.scene, tour.player.frame, self.extent, pixel, reach)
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
