"""The tour's picture, and the mouse and keys on it: pan, zoom, orbit, legend and dial."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QWheelEvent

from grassview.base.arrays import Floats
from grassview.gui.model.document import Document
from grassview.gui.tasks import Tasks
from grassview.gui.tour import legend
from grassview.gui.tour.brush import Brush
from grassview.gui.tour.commands import TourCommands
from grassview.gui.tour.dial import Dial
from grassview.gui.tour.points import Modifier, PointsCanvas
from grassview.gui.warming import warm
from grassview.gui.widgets.canvas import ARROWS, ZOOM_KEYS, Align
from grassview.render.scene import Scene

Button = Qt.MouseButton
_AXIS_STEP = 0.04
_KEY_PIXELS = 30
_PIXELS_TO_A_RADIAN = 150


class TourCanvas(PointsCanvas):
    def __init__(self, document: Document, touring: TourCommands, tasks: Tasks) -> None:
        super().__init__(document, "The toured data", touring)
        self.dial = Dial(self)
        self.legend = legend.Legend(self, touring)
        self.brush = Brush(self)
        # What the present drag does with the pointer's place and its movement, unless it draws a lasso.
        self._drag: Callable[[QPointF, QPointF], None] | None = None
        self._last = QPointF()
        document.touring.moved.connect(self.update)
        document.touring.restyled.connect(self.refresh)
        document.touring.opened.connect(self.refresh)
        tasks.run("warm tour", lambda task: warm("tour", task.cancel), lambda _: self.window().update())
        self.refresh()

    def refresh(self) -> None:
        if (tour := self.document.touring.current) is not None:
            self.legend.show(tour.colouring)
        self.update()

    def subject(self) -> tuple[Scene, Floats]:
        tour = self._touring.tour
        return tour.scene, tour.player.frame

    def paint(self, painter: QPainter, vector: bool) -> None:
        tour = self.document.touring.current
        if tour is None:
            return
        self.paint_rows(painter)
        self.legend.paint(painter, self.themed(tour.scene))
        self.dial.paint(painter, tour)
        if tour.plan.dimension == 3:
            corner = QPointF(self.width() - 10, self.height() - 12)
            self.write(
                painter,
                corner,
                "Drag to orbit, Shift-drag to select",
                self.document.theme.muted,
                Align.AlignRight,
            )
        if outline := self._lasso or (self.brush.outline() if tour.brushing else []):
            self.paint_outline(painter, outline)
        if tour.brushing and (text := self.row_text(self.brush.centre, self.brush.radius)):
            self.brush.paint_card(painter, text)

    def _pan(self, _place: QPointF, shift: QPointF) -> None:
        view = self._touring.tour.scene.view
        self._touring.restyle(view=view.panned((shift.x(), shift.y()), self.extent))

    def _orbit(self, _place: QPointF, shift: QPointF) -> None:
        angles = shift / _PIXELS_TO_A_RADIAN
        self._touring.restyle(view=self._touring.tour.scene.view.orbited(angles.x(), angles.y()))

    def _steer(self, axis: int, place: QPointF, _shift: QPointF) -> None:
        self._touring.drag_axis(axis, self.dial.point_at(place))

    def _zoom(self, factor: float, place: QPointF) -> None:
        view = self._touring.tour.scene.view
        self._touring.restyle(view=view.zoomed(factor, (place.x(), place.y()), self.extent))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._last = place = event.position()
        selecting = event.modifiers() & (Modifier.ShiftModifier | Modifier.ControlModifier)
        code = self.legend.code_at(place)
        if code is not None and event.button() == Button.RightButton:
            legend.ask_class_colour(self, self._touring, code, self.legend.names[code])
        elif event.button() != Button.LeftButton or event.modifiers() & Modifier.AltModifier:
            self._drag = self._pan
        elif code is not None:
            self._touring.styling.toggle_class(code)
        elif (axis := self.dial.axis_at(place)) is not None:
            self._drag = partial(self._steer, axis)
        elif self._touring.tour.plan.dimension == 3 and not selecting:
            self._drag = self._orbit
        else:
            super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        code = self.legend.code_at(event.position())
        if code is not None and event.button() == Button.LeftButton:
            self._touring.styling.show_only([code])
        else:
            self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        place = event.position()
        if self._drag is not None:
            self._drag(place, place - self._last)
            self._last = place
        elif self._lasso:
            super().mouseMoveEvent(event)
        else:
            live = self.legend.code_at(place) is not None or self.dial.axis_at(place) is not None
            self.setCursor(Qt.CursorShape.PointingHandCursor if live else Qt.CursorShape.CrossCursor)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._drag = None
        super().mouseReleaseEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.legend.area.contains(event.position()):
            self.legend.scroll(-event.angleDelta().y() / 40)
        else:
            self._zoom(1.002 ** event.angleDelta().y(), event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        tour = self._touring.tour
        middle = QPointF(self.width() / 2, self.height() / 2)
        if tour.brushing and key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.hasFocus():
            self.select(self.brush.outline(), event.modifiers())
        elif tour.brushing and key in (*ARROWS, *ZOOM_KEYS):
            self.brush.adjust(key)
            self.update()
        elif (axis := tour.steered_axis) is not None and key in ARROWS:
            tip = np.append(tour.scene.facing(tour.player.frame)[:, axis], 0)
            right, down = ARROWS[key]
            self._touring.drag_axis(axis, (tip[0] + _AXIS_STEP * right, tip[1] - _AXIS_STEP * down))
        elif key in ZOOM_KEYS:
            self._zoom(ZOOM_KEYS[key], middle)
        elif key in ARROWS and tour.plan.dimension == 3 and not event.modifiers() & Modifier.ShiftModifier:
            self._orbit(middle, QPointF(*ARROWS[key]) * _KEY_PIXELS / 2)
        elif key in ARROWS:
            self._pan(middle, QPointF(*ARROWS[key]) * -_KEY_PIXELS)
        elif key in (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown):
            self.legend.scroll(len(self.legend.boxes) * (1 if key == Qt.Key.Key_PageDown else -1))
        else:
            super().keyPressEvent(event)

    def text_at(self, place: QPointF) -> str:
        """The values of the row under a pixel, or the name of the class or the axis."""
        tour = self._touring.tour
        if (code := self.legend.code_at(place)) is not None:
            return f"{self.legend.names[code][:200]}\n{legend.HINT}"
        if (axis := self.dial.axis_at(place)) is not None:
            weights = ", ".join(f"{weight:.3f}" for weight in tour.player.frame[:, axis])
            return f"{tour.dataset.names[axis]}: ({weights})\nDrag it to steer the view."
        return super().text_at(place)
