"""The keyboard's way to pick and read rows of the tour: a ring that the arrows move."""

import numpy as np
from PySide6.QtCore import QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from grassview.gui.theme import faded
from grassview.gui.widgets.canvas import ARROWS, ZOOM_KEYS, Align, Canvas

_LEAST_RADIUS = 3.0


class Brush:
    def __init__(self, canvas: Canvas) -> None:
        self._canvas = canvas
        self._offset = QPointF()  # from the middle of the picture
        self.radius = 36.0

    @property
    def centre(self) -> QPointF:
        """Always within the picture, whatever size that has become."""
        across, down = self._canvas.width() / 2, self._canvas.height() / 2
        x, y = self._offset.x(), self._offset.y()
        return QPointF(across + min(max(x, -across), across), down + min(max(y, -down), down))

    def outline(self) -> list[QPointF]:
        turns = np.linspace(0, 2 * np.pi, 48, endpoint=False)
        return [self.centre + QPointF(np.cos(turn), np.sin(turn)) * self.radius for turn in turns]

    def adjust(self, key: Qt.Key) -> None:
        """An arrow moves it by a share of its size, so that a small brush is also a fine one."""
        if key in ARROWS:
            middle = QRectF(self._canvas.rect()).center()
            self._offset = self.centre - middle + QPointF(*ARROWS[key]) * self.radius / 2
        else:
            self.radius = min(max(self.radius * ZOOM_KEYS[key], _LEAST_RADIUS), self._canvas.height())

    def paint_card(self, painter: QPainter, text: str) -> None:
        """`text` in the top right corner."""
        theme, inside = self._canvas.document.theme, QRectF(self._canvas.rect().adjusted(14, 12, -14, -12))
        painter.setFont(self._canvas.sized_font(0.85))
        card = painter.boundingRect(inside, Align.AlignRight | Align.AlignTop, text)
        painter.setPen(QPen(QColor(theme.border), 1))
        painter.setBrush(faded(theme.canvas, 0.9))
        painter.drawRoundedRect(card.marginsAdded(QMarginsF(8, 6, 8, 6)), 6, 6)
        painter.setPen(QColor(theme.text))
        painter.drawText(card, Align.AlignLeft | Align.AlignTop, text)
