"""The legend and the axis dial, drawn over the tour."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from grassview.data.colouring import Colouring
from grassview.gui.model.tour import Tour
from grassview.gui.theme import faded
from grassview.gui.widgets.canvas import Align, Canvas, image_of
from grassview.render.dial import Spoke, dial_layout, nearest_spoke
from grassview.render.names import printable, short_names
from grassview.render.palette import legend_entries


class Legend:
    """At the top left. Clicking an entry hides its class."""

    def __init__(self, canvas: Canvas) -> None:
        self._canvas = canvas
        self._colouring: Colouring | None = None
        self._entries: list[tuple[int, str]] = []
        self.boxes: dict[int, QRectF] = {}

    def code_at(self, place: QPointF) -> int | None:
        return next((code for code, box in self.boxes.items() if box.contains(place)), None)

    def paint(self, painter: QPainter, tour: Tour) -> None:
        canvas, colouring, theme = self._canvas, tour.colouring, self._canvas.document.theme
        self.boxes = {}
        if colouring is None:
            return
        if colouring is not self._colouring:
            entries = legend_entries(colouring)
            names = short_names([name for _, name in entries], 24)
            self._colouring, self._entries = (
                colouring,
                [(code, name) for (code, _), name in zip(entries, names, strict=True)],
            )
        painter.setFont(canvas.sized_font(0.92 if len(self._entries) < 12 else 0.8))
        metrics = painter.fontMetrics()
        title = metrics.elidedText(printable(colouring.name), Qt.TextElideMode.ElideMiddle, 220)
        line, y = metrics.height() + 2, 20.0
        width = (
            max(metrics.horizontalAdvance(text) for text in (title, *(name for _, name in self._entries)))
            + 34
        )
        width = max(width, 130 if colouring.limits else 0)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(faded(theme.canvas, 0.78))
        painter.drawRoundedRect(
            QRectF(6, 6, width, line * (1.5 + len(self._entries) + 2 * bool(colouring.limits))), 6, 6
        )
        canvas.write(painter, QPointF(13, y), title, theme.muted)
        if colouring.limits:
            painter.drawImage(QRectF(13, y + line - 5, 116, 9), image_of(tour.scene.palette[None, :255]))
            y += 2 * line
            canvas.write(painter, QPointF(13, y - 2), f"{colouring.limits[0]:.4g}", theme.text)
            canvas.write(
                painter, QPointF(129, y - 2), f"{colouring.limits[1]:.4g}", theme.text, Align.AlignRight
            )
        for code, name in self._entries:
            y += line
            colour, hidden = QColor.fromRgb(int(tour.scene.palette[code])), code in tour.scene.hidden
            painter.setPen(QPen(colour, 1.5))
            painter.setBrush(QColor(theme.canvas) if hidden else colour)
            painter.drawEllipse(QPointF(18, y), 4, 4)
            canvas.write(painter, QPointF(29, y), name, faded(theme.text, 0.4 if hidden else 1))
            self.boxes[code] = QRectF(6, y - line / 2, width, line)


class Dial:
    """At the bottom left: where each column's axis points in the picture."""

    def __init__(self, canvas: Canvas) -> None:
        self._canvas = canvas
        self._names: tuple[str, ...] = ()
        self._short: list[str] = []
        self.spokes: list[Spoke] = []
        self.centre, self.radius = QPointF(), 1.0

    def axis_at(self, place: QPointF) -> int | None:
        offset = place - self.centre
        return nearest_spoke(self.spokes, (offset.x(), offset.y()), reach=10)

    def point_at(self, place: QPointF) -> tuple[float, float]:
        offset = (place - self.centre) / self.radius
        return offset.x(), -offset.y()

    def paint(self, painter: QPainter, tour: Tour) -> None:
        canvas, theme = self._canvas, self._canvas.document.theme
        if tour.dataset.names is not self._names:
            self._names, self._short = tour.dataset.names, short_names(tour.dataset.names, 18)
        painter.setFont(canvas.sized_font(0.8))
        metrics = painter.fontMetrics()
        self.radius = float(np.clip(min(canvas.width(), canvas.height()) / 11, 24, 60))
        widest = max(metrics.horizontalAdvance(name) for name in self._short[:70])
        self.centre = QPointF(
            widest + self.radius + 12, canvas.height() - self.radius - 1.5 * metrics.height() - 4
        )
        spokes = dial_layout(tour.player.frame, self.radius, metrics.height())
        self.spokes = [spoke for spoke in spokes if tour.columns[spoke.column] or np.hypot(*spoke.tip) > 0.5]
        painter.setPen(QPen(QColor(theme.border), 1))
        painter.setBrush(faded(theme.canvas, 0.78))
        painter.drawEllipse(self.centre, self.radius, self.radius)
        for spoke in self.spokes:
            colour, end = faded(theme.text, 0.25 + 0.65 * spoke.strength), self.centre + QPointF(*spoke.tip)
            if spoke.column == tour.steered_axis:
                colour = QColor(theme.accent)
            painter.setPen(QPen(colour, 2.6 if spoke.column == tour.steered_axis else 1.3))
            painter.setBrush(colour)
            painter.drawLine(self.centre, end)
            painter.drawEllipse(end, 1.8, 1.8)
            if spoke.anchor is not None:
                at = self.centre + QPointF(*spoke.anchor)
                painter.setPen(QPen(faded(theme.muted, 0.3), 0.8))
                painter.drawLine(end, at)
                align = Align.AlignLeft if spoke.rightwards else Align.AlignRight
                canvas.write(painter, at, self._short[spoke.column], colour, align)
