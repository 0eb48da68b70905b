"""The widget that shows sphere scenes side by side, and lets the user orbit, pick and drag."""

from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np
from PySide6.QtCore import QElapsedTimer, QEvent, QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QColor, QFont, QKeyEvent, QMouseEvent, QPainter, QPen, QStaticText, QWheelEvent

from grassview.base.arrays import Floats
from grassview.geometry import Packing
from grassview.gui.commands.editing import EditCommands
from grassview.gui.commands.viewing import ViewCommands
from grassview.gui.model.document import Document
from grassview.gui.spheres.paint_gl import gl_image
from grassview.gui.spheres.paint_qt import paint_shapes, qcolours
from grassview.gui.widgets.canvas import ARROWS, ZOOM_KEYS, Align, Canvas
from grassview.render.spheres.shapes import SphereScene, rgba, unit
from grassview.render.spheres.sketch import NEAR_SIDE, Marks, Sketch, dot_radius, lay_out

Modifier = Qt.KeyboardModifier
_SETTLING_SECONDS = 0.45


@dataclass
class _Press:
    sketch: Sketch
    start: Floats
    last: Floats
    owner: int | None
    dot: int | None
    moved: bool = False


@lru_cache(maxsize=1024)
def _number(number: int, font_name: str) -> tuple[QStaticText, float, float]:
    """A dot's label, laid out once, with its width and height."""
    font = QFont()
    font.fromString(font_name)
    text = QStaticText(str(number))
    text.prepare(font=font)
    return text, text.size().width(), text.size().height()


def pixel_of(event: QMouseEvent | QWheelEvent) -> Floats:
    return np.array([event.position().x(), event.position().y()])


class SphereCanvas(Canvas):
    """A subclass describes its `scenes`. With `editing` and a `moved` method, dots can be dragged."""

    def __init__(
        self, document: Document, name: str, viewing: ViewCommands, editing: EditCommands | None = None
    ) -> None:
        super().__init__(document, name)
        self.viewing = viewing
        self._editing = editing
        self.sketches: list[Sketch] = []
        # From 0 while a playback moves to 1 at rest. What depends on points coinciding, such as fanning them
        # out, is eased in by it, since it would jump if it followed every frame.
        self.settled = 1.0
        self._clock = QElapsedTimer()
        self._clock.start()
        self._press: _Press | None = None
        self._pace = QTimer(self, singleShot=True, interval=45)
        self._pace.timeout.connect(self.refresh)
        for signal in (
            document.packing_changed,
            document.learned,
            document.selection_changed,
            document.options_changed,
            document.camera_changed,
        ):
            signal.connect(self.refresh)

    def refresh_soon(self) -> None:
        """For a side show, such as the tour's moving plane, which need not keep up with the tour's frames."""
        if self.isVisible() and not self._pace.isActive():
            self._pace.start()

    def scenes(self) -> list[SphereScene]:
        raise NotImplementedError

    def draggable(self) -> bool:
        return self._editing is not None

    def moved(self, camera: str, dot: int, point: Floats, packing: Packing) -> Packing:
        """`packing` after a dot of the scene with this camera has gone to `point`."""
        raise NotImplementedError

    def dot_size(self, radius: float) -> float:
        return dot_radius(self.document.packing.N, radius)

    def gap(self) -> float:
        """The room between two scenes."""
        return 0.0

    def between(self) -> list[Sketch]:
        """Flat shapes to draw in that room, once the spheres are laid out."""
        return []

    def overlay(self, painter: QPainter) -> None:
        """Drawn over the scenes."""

    def _lay_out(self) -> list[Sketch]:
        document = self.document
        size = self.width(), self.height()
        return lay_out(
            self.scenes(), size, document.camera, document.theme, self.dot_size, self.gap(), self.settled
        )

    def _ease(self) -> None:
        goal = float(self.document.moment is None or not self.document.moving)
        change = min(self._clock.restart() / 1000, 0.04) / _SETTLING_SECONDS
        self.settled = float(np.clip(goal, self.settled - change, self.settled + change))
        if self.settled != goal and not self.document.moving:
            QTimer.singleShot(15, self, self.update)

    def paint(self, painter: QPainter, vector: bool) -> None:
        self._ease()
        self.sketches = self._lay_out()
        drawn = [*self.sketches, *self.between()]
        background = rgba(self.document.theme.canvas)
        image = None if vector else gl_image(drawn, self.size(), self.devicePixelRatioF(), background)
        if image is not None:
            painter.drawImage(0, 0, image)
        for sketch in drawn:
            painter.save()
            painter.setClipRect(QRectF(*sketch.box), Qt.ClipOperation.IntersectClip)
            if image is None:
                paint_shapes(painter, sketch.shapes)
            room = int(sketch.box[2]) - 8
            caption = self.fontMetrics().elidedText(sketch.scene.caption, Qt.TextElideMode.ElideRight, room)
            self.write(
                painter,
                QPointF(*sketch.caption_place),
                caption,
                self.document.theme.muted,
                Align.AlignHCenter,
            )
            if sketch.marks is not None:
                self._annotate(painter, sketch.marks)
            painter.restore()
        self.overlay(painter)

    def _annotate(self, painter: QPainter, marks: Marks) -> None:
        """Rings round the rattlers and the selection, and the dots' numbers."""
        document, theme = self.document, self.document.theme
        lit = [*document.selection, *([] if document.hover is None else [document.hover])]
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for owners, pen, gap in (
            (document.marked_rattlers, QPen(QColor(theme.warning), 1.6, Qt.PenStyle.DotLine), 3),
            (lit, QPen(QColor(theme.text), 2), 2),
        ):
            painter.setPen(pen)
            for dot in np.flatnonzero(np.isin(marks.owners, owners)):
                painter.setOpacity(1 if marks.depths[dot] > NEAR_SIDE else 0.45)
                painter.drawEllipse(
                    QPointF(*marks.places[dot]), marks.radii[dot] + gap, marks.radii[dot] + gap
                )
        painter.setOpacity(1)
        labelled = np.flatnonzero(marks.ink[:, 3])
        if not (document.options["labels"] and len(labelled)):
            return
        font = self.sized_font(1, bold=True)
        font.setPixelSize(round(marks.label_size))
        painter.setFont(font)
        name = font.toString()
        inks = qcolours(marks.ink[labelled])
        for (x, y), owner, ink in zip(
            marks.places[labelled].tolist(), marks.owners[labelled].tolist(), inks, strict=True
        ):
            text, width, height = _number(owner + 1, name)
            painter.setPen(ink)
            painter.drawStaticText(QPointF(x - width / 2, y - height / 2), text)

    def _sketch_at(self, pixel: Floats) -> Sketch | None:
        inside = (each for each in self.sketches if QRectF(*each.box).contains(*pixel))
        return next(inside, self.sketches[0] if self.sketches else None)

    def _pick(self, sketch: Sketch, pixel: Floats) -> tuple[int | None, int | None]:
        owner, dot = sketch.pick(pixel)
        # The sketch may be of an earlier, larger packing.
        return (owner, dot) if (owner or 0) < self.document.packing.N else (None, None)

    def point_at(self, owner: int | None) -> None:
        self.viewing.point_at(owner)
        self.setCursor(Qt.CursorShape.ArrowCursor if owner is None else Qt.CursorShape.PointingHandCursor)

    def click(self, owner: int | None, event: QMouseEvent) -> None:
        adding = bool(event.modifiers() & (Modifier.ShiftModifier | Modifier.ControlModifier))
        self.viewing.pick(*(() if owner is None else (owner,)), adding=adding)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        pixel = pixel_of(event)
        if self._press is None and (sketch := self._sketch_at(pixel)) is not None:
            picked = (
                self._pick(sketch, pixel) if event.button() == Qt.MouseButton.LeftButton else (None, None)
            )
            self._press = _Press(sketch, pixel, pixel, *picked)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pixel, press = pixel_of(event), self._press
        if press is None:
            sketch = self._sketch_at(pixel)
            self.point_at(self._pick(sketch, pixel)[0] if sketch else None)
            return
        if not press.moved and np.linalg.norm(pixel - press.start) < 4:
            return
        sketch, editing = press.sketch, self._editing
        if (
            editing
            and self.draggable()
            and press.dot is not None
            and press.owner is not None
            and sketch.marks
        ):
            if not press.moved:
                editing.begin_drag(press.owner)
            point = sketch.on_sphere(pixel, front=bool(sketch.marks.depths[press.dot] > NEAR_SIDE))
            editing.drag(partial(self.moved, sketch.scene.camera, press.dot, point))
        else:
            self.viewing.orbit(sketch.scene.camera, *(pixel - press.last) / sketch.radius)
        press.moved = True
        press.last = pixel

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        press = self._press
        self._press = None
        if self._editing is not None:
            self._editing.end_drag()
        if press is not None and not press.moved and event.button() == Qt.MouseButton.LeftButton:
            self.click(press.owner, event)

    def leaveEvent(self, event: QEvent) -> None:
        self.viewing.point_at(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if (sketch := self._sketch_at(pixel_of(event))) is not None:
            self.viewing.zoom(sketch.scene.camera, 1.0012 ** event.angleDelta().y())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Arrows orbit, or with Shift move the selection; + and − zoom. Alt picks the last scene."""
        key = Qt.Key(event.key())
        if not self.sketches or key not in (*ARROWS, *ZOOM_KEYS):
            super().keyPressEvent(event)
            return
        side = -1 if event.modifiers() & Modifier.AltModifier else 0
        camera = self.sketches[side].scene.camera
        if key in ZOOM_KEYS:
            self.viewing.zoom(camera, ZOOM_KEYS[key])
        elif not event.modifiers() & Modifier.ShiftModifier:
            self.viewing.orbit(camera, *0.1 * np.array(ARROWS[key]))
        elif self._editing and self.draggable() and self.document.selection:
            self._nudge(self._editing, side, ARROWS[key])

    def _nudge(self, editing: EditCommands, side: int, direction: tuple[int, int]) -> None:
        chosen = self.document.selection[-1]
        editing.begin_drag(chosen)
        sketch = self._lay_out()[side]
        if (marks := sketch.marks) is not None:
            dot = int(np.argmax(np.where(marks.owners == chosen, marks.depths, -2)))
            push = 0.04 * (np.array(direction) * [1, -1]) @ sketch.rotation[:2]
            editing.drag(partial(self.moved, sketch.scene.camera, dot, unit(marks.points[dot] + push)))
        editing.end_drag()
