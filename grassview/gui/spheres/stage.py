"""The widget that shows scenes side by side, and lets the user orbit, pick and drag."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPen, QWheelEvent

from grassview.base.arrays import Floats
from grassview.geometry import Packing
from grassview.gui.model.document import Document
from grassview.gui.spheres.paint_gl import gl_image
from grassview.gui.spheres.paint_qt import paint_shapes, qcolours
from grassview.gui.spheres.scene import Scene, rgba, unit
from grassview.gui.spheres.sketch import Sketch, draw
from grassview.gui.widgets.canvas import ARROWS, ZOOM_KEYS, Align, Canvas

_CAPTION = 22


@dataclass
class _Press:
    sketch: Sketch
    start: Floats
    last: Floats
    owner: int | None
    dot: int | None
    moved: bool = False
    dragged: Packing | None = None


def _pixel(event: QMouseEvent | QWheelEvent) -> Floats:
    return np.array([event.position().x(), event.position().y()])


class Stage(Canvas):
    """A subclass describes its `scenes`, and with `moved` lets dots be dragged."""

    draggable = False

    def __init__(self, document: Document, name: str) -> None:
        super().__init__(document, name)
        self.sketches: list[Sketch] = []
        self._press: _Press | None = None
        for changed in ("packing", "facts", "selection", "options", "camera"):
            getattr(document, f"{changed}_changed").connect(self.refresh)

    def refresh(self) -> None:
        if self.isVisible():
            self.document.turns.ask(self.update)

    def scenes(self) -> list[Scene]:
        raise NotImplementedError

    def moved(self, camera: str, dot: int, point: Floats) -> Packing:
        """The packing after a dot of the scene with this camera has gone to `point`."""
        raise NotImplementedError

    def dot_size(self, radius: float) -> float:
        return float(np.clip(0.30 * radius / np.sqrt(self.document.packing.N), 1.5, min(11.5, radius / 13)))

    def margin(self, side: float) -> float:
        return min(14.0, side / 20)

    def overlay(self, painter: QPainter) -> None:
        """Drawn over the scenes."""

    def _lay_out(self, scenes: list[Scene]) -> list[Sketch]:
        sketches, count = [], max(1, len(scenes))
        across = self.width() >= self.height()
        width, height = self.width() / (count if across else 1), self.height() / (1 if across else count)
        for place, scene in enumerate(scenes):
            left, top = (place * width, 0.0) if across else (0.0, place * height)
            caption = _CAPTION if scene.caption else 0
            side, camera = min(width, height - caption), self.document.camera(scene.camera)
            radius = max(4.0, side / 2 - self.margin(side)) * camera.zoom
            centre = np.array([left + width / 2, top + (height - caption) / 2])
            sketch = Sketch(scene, centre, radius, camera.rotation, (left, top, width, height))
            sketches.append(draw(sketch, self.document.theme, self.dot_size(radius)))
        return sketches

    def paint(self, painter: QPainter, vector: bool) -> None:
        self.sketches = self._lay_out(self.scenes())
        background = rgba(self.document.theme.canvas)
        image = None if vector else gl_image(self.sketches, self.size(), self.devicePixelRatioF(), background)
        if image is not None:
            painter.drawImage(0, 0, image)
        for sketch in self.sketches:
            painter.save()
            painter.setClipRect(QRectF(*sketch.box), Qt.ClipOperation.IntersectClip)
            if image is None:
                paint_shapes(painter, sketch.shapes)
            self._annotate(painter, sketch)
            painter.restore()
        self.overlay(painter)

    def _annotate(self, painter: QPainter, sketch: Sketch) -> None:
        document, marks, theme = self.document, sketch.marks, self.document.theme
        _, top, width, height = sketch.box
        caption = self.fontMetrics().elidedText(
            sketch.scene.caption, Qt.TextElideMode.ElideRight, int(width) - 8
        )
        self.write(
            painter, QPointF(sketch.centre[0], top + height - 13), caption, theme.muted, Align.AlignHCenter
        )
        if marks is None:
            return
        lit = [*document.selection, *([] if document.hover is None else [document.hover])]
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for owners, pen, gap in (
            (document.marked_rattlers, QPen(QColor(theme.warning), 1.6, Qt.PenStyle.DotLine), 3),
            (lit, QPen(QColor(theme.text), 2), 2),
        ):
            painter.setPen(pen)
            for dot in np.flatnonzero(np.isin(marks.owners, owners)):
                painter.setOpacity(1 if marks.depths[dot] > -0.03 else 0.45)
                painter.drawEllipse(
                    QPointF(*marks.places[dot]), marks.radii[dot] + gap, marks.radii[dot] + gap
                )
        painter.setOpacity(1)
        labelled = np.flatnonzero(marks.ink[:, 3]) if document.options["labels"] else np.zeros(0, int)
        if len(labelled):
            font = self.sized_font(1, bold=True)
            font.setPixelSize(
                round(marks.radii[labelled].mean() * (1.08 if document.packing.N < 100 else 0.85))
            )
            painter.setFont(font)
        for dot, ink in zip(labelled, qcolours(marks.ink[labelled]), strict=True):
            self.write(
                painter, QPointF(*marks.places[dot]), str(marks.owners[dot] + 1), ink, Align.AlignHCenter
            )

    def _sketch_at(self, pixel: Floats) -> Sketch | None:
        inside = (each for each in self.sketches if QRectF(*each.box).contains(*pixel))
        return next(inside, self.sketches[0] if self.sketches else None)

    def _pick(self, sketch: Sketch, pixel: Floats) -> tuple[int | None, int | None]:
        """The subspace and the dot under a pixel. Near ones are preferred."""
        found: tuple[int | None, int | None] = None, None
        if (marks := sketch.marks) is not None:
            gaps = np.linalg.norm(marks.places - pixel, axis=1)
            hits = np.flatnonzero((gaps <= np.maximum(marks.radii + 1, 5)) & (marks.owners >= 0))
            if len(hits):
                dot = int(hits[np.argmin(gaps[hits] + 0.8 * marks.radii[hits] * (marks.depths[hits] < 0))])
                found = int(marks.owners[dot]), dot
        for strokes in sketch.scene.strokes:
            if strokes.owners is not None and found[0] is None:
                places = sketch.project(strokes.paths)[0]
                start, along = places[:, :-1], np.diff(places, axis=1)
                share = np.sum((pixel - start) * along, axis=2) / (np.sum(along**2, axis=2) + 1e-12)
                gaps = np.linalg.norm(start + share.clip(0, 1)[..., None] * along - pixel, axis=2).min(axis=1)
                found = (int(strokes.owners[gaps.argmin()]) if gaps.min() < 7 else None), None
        # The sketch may be of an earlier, larger packing.
        return found if (found[0] or 0) < self.document.packing.N else (None, None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        pixel = _pixel(event)
        if self._press is None and (sketch := self._sketch_at(pixel)) is not None:
            picked = (
                self._pick(sketch, pixel) if event.button() == Qt.MouseButton.LeftButton else (None, None)
            )
            self._press = _Press(sketch, pixel, pixel, *picked)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pixel, press, document = _pixel(event), self._press, self.document
        if press is None:
            sketch = self._sketch_at(pixel)
            owner = self._pick(sketch, pixel)[0] if sketch else None
            document.point_at(owner)
            self.setCursor(Qt.CursorShape.ArrowCursor if owner is None else Qt.CursorShape.PointingHandCursor)
            return
        if not press.moved and np.linalg.norm(pixel - press.start) < 4:
            return
        sketch, key = press.sketch, press.sketch.scene.camera
        if self.draggable and press.dot is not None and press.owner is not None and sketch.marks is not None:
            if not press.moved:
                document.interrupting.emit()
                document.select(press.owner)
            if document.selection == (press.owner,):
                point = sketch.on_sphere(pixel, front=bool(sketch.marks.depths[press.dot] > -0.03))
                press.dragged = self.moved(key, press.dot, point)
                document.preview(press.dragged)
        else:
            document.set_camera(key, document.camera(key).orbited(*(pixel - press.last) / sketch.radius))
        press.moved, press.last = True, pixel

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        press, self._press, document = self._press, None, self.document
        if press is None:
            return
        if press.dragged is document.packing:
            document.edit(document.packing, "drag")
        elif not press.moved and event.button() == Qt.MouseButton.LeftButton:
            adding = event.modifiers() & (
                Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier
            )
            picked = () if press.owner is None or press.owner >= document.packing.N else (press.owner,)
            document.select(*(document.selection if adding else ()), *picked)

    def leaveEvent(self, event: QEvent) -> None:
        self.document.point_at(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if (sketch := self._sketch_at(_pixel(event))) is not None:
            key = sketch.scene.camera
            self.document.set_camera(key, self.document.camera(key).zoomed(1.0012 ** event.angleDelta().y()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Arrows orbit, or with Shift move the selection; + and − zoom. Alt picks the last scene."""
        key, document = Qt.Key(event.key()), self.document
        if not self.sketches or key not in (*ARROWS, *ZOOM_KEYS):
            super().keyPressEvent(event)
            return
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier and key in ARROWS:
            document.interrupting.emit()
        sketch = self._lay_out(self.scenes())[
            -1 if event.modifiers() & Qt.KeyboardModifier.AltModifier else 0
        ]
        name, marks = sketch.scene.camera, sketch.marks
        if key in ZOOM_KEYS:
            document.set_camera(name, document.camera(name).zoomed(ZOOM_KEYS[key]))
        elif not event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            document.set_camera(name, document.camera(name).orbited(*0.1 * np.array(ARROWS[key])))
        elif self.draggable and document.selection and marks is not None:
            dot = int(np.argmax(np.where(marks.owners == document.selection[-1], marks.depths, -2)))
            push = 0.04 * (np.array(ARROWS[key]) * [1, -1]) @ sketch.rotation[:2]
            document.edit(self.moved(name, dot, unit(marks.points[dot] + push)), "move")
