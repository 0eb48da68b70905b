"""The axis dial, drawn over the tour."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPen

from grassview.gui.model.tour import OpenTour
from grassview.gui.theme import faded
from grassview.gui.widgets.canvas import Align, Canvas
from grassview.render.dial import Spoke, dial_layout, nearest_spoke
from grassview.render.names import short_names


class Dial:
    """At the bottom left: where each column's axis points. Densities have bars instead, at the top right."""

    def __init__(self, canvas: Canvas) -> None:
        self._canvas = canvas
        self._names: tuple[str, ...] = ()
        self._short: list[str] = []
        self.spokes: list[Spoke] = []
        self.centre = QPointF()
        self.radius = 1.0

    def axis_at(self, place: QPointF) -> int | None:
        offset = place - self.centre
        return nearest_spoke(self.spokes, (offset.x(), offset.y()), reach=10)

    def point_at(self, place: QPointF) -> tuple[float, float]:
        offset = (place - self.centre) / self.radius
        return offset.x(), -offset.y()

    def paint(self, painter: QPainter, tour: OpenTour) -> None:
        canvas = self._canvas
        theme = canvas.document.theme
        bars = tour.plan.dimension == 1
        if tour.dataset.names is not self._names:
            self._names = tour.dataset.names
            self._short = short_names(tour.dataset.names, 18)
        painter.setFont(canvas.sized_font(0.8))
        metrics = painter.fontMetrics()
        self.radius = float(np.clip(min(canvas.width(), canvas.height()) / 11, 24, 60))
        widest = max(metrics.horizontalAdvance(name) for name in self._short[:70])
        self.centre = QPointF(
            widest + self.radius + 12, canvas.height() - self.radius - 1.5 * metrics.height() - 4
        )
        if bars:
            self.centre = QPointF(canvas.width() - self.radius - 14, self.radius + metrics.height() + 8)
        spokes = dial_layout(tour.scene.facing(tour.player.frame), self.radius, metrics.height())
        self.spokes = [
            spoke for spoke in spokes if tour.columns[spoke.column] or math.dist(spoke.tip, spoke.base) > 0.5
        ]
        painter.setPen(QPen(QColor(theme.border), 1))
        painter.setBrush(faded(theme.canvas, 0.78))
        corner = QPointF(self.radius, self.radius)
        rounding = 3 if bars else self.radius
        painter.drawRoundedRect(QRectF(self.centre - corner, self.centre + corner), rounding, rounding)
        for spoke in self.spokes:
            colour = faded(theme.text, 0.25 + 0.65 * spoke.strength)
            end = self.centre + QPointF(*spoke.tip)
            if spoke.column in (tour.steered_axis, tour.plan.held):
                colour = QColor(theme.accent)
            painter.setPen(QPen(colour, 2.6 if spoke.column == tour.steered_axis else 1.3))
            painter.setBrush(colour)
            painter.drawLine(self.centre + QPointF(*spoke.base), end)
            painter.drawEllipse(end, 1.8, 1.8)
            if spoke.anchor is not None:
                at = self.centre + QPointF(*spoke.anchor)
                painter.setPen(QPen(faded(theme.muted, 0.3), 0.8))
                painter.drawLine(end, at)
                align = Align.AlignLeft if spoke.rightwards else Align.AlignRight
                canvas.write(painter, at, self._short[spoke.column], colour, align)
