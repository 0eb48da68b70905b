"""A square with a cell for each pair of subspaces, in which a click selects the pair."""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPen

from grassview.gui.commands.viewing import ViewCommands
from grassview.gui.model.document import Document
from grassview.gui.widgets.canvas import Align, Canvas, image_of

_BOTTOM = 34


class PairGrid(Canvas):
    """A subclass paints its cells, and then the `paint_frame` round them."""

    # Room above the square, for its numbers and for the caption of a search, and on its right for a key.
    top = 84
    right = 76

    def __init__(self, document: Document, name: str, viewing: ViewCommands) -> None:
        super().__init__(document, name)
        self._viewing = viewing
        self._pointed: tuple[int, int] | None = None
        for signal in (
            document.packing_changed,
            document.learned,
            document.selection_changed,
            document.place_changed,
        ):
            signal.connect(self.refresh)

    @property
    def pointed(self) -> tuple[int, int] | None:
        """The pair under the mouse."""
        return self._pointed if self._pointed and max(self._pointed) < self.document.packing.N else None

    def left_room(self) -> int:
        return 36

    def square(self) -> QRectF:
        width = self.width() - self.left_room() - self.right
        height = self.height() - self.top - _BOTTOM
        side = max(20, min(width, height))
        return QRectF(self.left_room() + (width - side) / 2, self.top + (height - side) / 2, side, side)

    def paint_cells(self, painter: QPainter, pixels: NDArray[np.uint32], vector: bool) -> None:
        # A file's viewer would smooth a tiny image.
        grow = max(1, 1200 // len(pixels)) if vector else 1
        painter.drawImage(self.square(), image_of(pixels.repeat(grow, 0).repeat(grow, 1)))

    def paint_frame(self, painter: QPainter, caption: str) -> None:
        """The numbers, the rattlers, the selection, and a line of text below."""
        document = self.document
        theme = document.theme
        square = self.square()
        corner = square.topLeft()
        N = document.packing.N
        cell = square.width() / N
        painter.setFont(self.sized_font(0.85))
        steps = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, N)
        step = next(step for step in steps if step * cell > (22 if N < 1000 else 32) or step == N)
        for index in range(step - 1, N, step):
            middle = (index + 0.5) * cell
            self.write(painter, corner + QPointF(middle, -9), str(index + 1), theme.muted, Align.AlignHCenter)
            self.write(painter, corner + QPointF(-5, middle), str(index + 1), theme.muted, Align.AlignRight)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(QPen(QColor(theme.warning), 1.4, Qt.PenStyle.DotLine))
        radius = max(0.32 * cell, 2)
        for index in document.marked_rattlers:
            painter.drawEllipse(corner + QPointF(1, 1) * (index + 0.5) * cell, radius, radius)
        painter.setPen(QPen(QColor(theme.text), 1.5))
        for index in document.selection:
            painter.drawRect(QRectF(square.left(), square.top() + index * cell, square.width(), cell))
        foot = QPointF(square.center().x(), square.bottom() + 16)
        self.write(painter, foot, caption, theme.muted, Align.AlignHCenter)

    def _pair_at(self, event: QMouseEvent) -> tuple[int, int] | None:
        square = self.square()
        N = self.document.packing.N
        place = (event.position() - square.topLeft()) * (N / square.width())
        return (int(place.y()), int(place.x())) if 0 <= place.x() < N and 0 <= place.y() < N else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pointed = self._pair_at(event)
        self.update()

    def leaveEvent(self, event: QEvent) -> None:
        self._pointed = None
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._viewing.pick(*(self._pair_at(event) or ())[::-1])
