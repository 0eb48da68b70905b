"""The distances between all pairs, as a heat map and a histogram."""

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPen, QShowEvent

from grassview.gui.model.document import Document
from grassview.gui.views.view import View
from grassview.gui.widgets.canvas import Align, Canvas, image_of
from grassview.gui.widgets.parts import row
from grassview.gui.widgets.plot import DASHED, DOTTED, Plot
from grassview.gui.workbench import Workbench
from grassview.render.palette import scale_palette

_MOST_CELLS = 600


class HeatMap(Canvas):
    def __init__(self, document: Document) -> None:
        super().__init__(document, "Heat map of the distances between pairs")
        self._pointed: tuple[int, int] | None = None
        for signal in (document.facts_changed, document.selection_changed):
            signal.connect(self.refresh)

    def square(self) -> QRectF:
        side = max(20, min(self.width() - 112, self.height() - 60))
        return QRectF(36 + (self.width() - 112 - side) / 2, 26 + (self.height() - 60 - side) / 2, side, side)

    def paint(self, painter: QPainter, vector: bool) -> None:
        facts, theme, square = self.document.facts, self.document.theme, self.square()
        if facts is None:
            return
        N, (low, high) = facts.packing.N, facts.histogram[1][[0, -1]]
        stride, palette = -(-N // _MOST_CELLS), scale_palette()
        codes = np.clip((facts.table[::stride, ::stride] - low) * (254 / (high - low)), 0, 254).astype(
            np.uint8
        )
        pixels = palette[codes]
        np.fill_diagonal(pixels, QColor(theme.canvas).rgb())
        # A file's viewer would smooth a tiny image.
        grow = max(1, 1200 // len(pixels)) if vector else 1
        painter.drawImage(square, image_of(pixels.repeat(grow, 0).repeat(grow, 1)))
        bar = QRectF(square.right() + 12, square.top(), 11, square.height())
        painter.drawImage(bar, image_of(palette[254::-1, None]))
        painter.setFont(self.sized_font(0.85))
        for share in (0, 0.5, 1):
            at = QPointF(bar.right() + 4, bar.bottom() - share * bar.height())
            self.write(painter, at, f"{low + share * (high - low):.4f}", theme.muted)
        cell = square.width() / N
        step = next(
            step for step in (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, N) if step * cell > 22 or step == N
        )
        for index in range(step - 1, N, step):
            middle = (index + 0.5) * cell
            self.write(
                painter,
                square.topLeft() + QPointF(middle, -9),
                str(index + 1),
                theme.muted,
                Align.AlignHCenter,
            )
            self.write(
                painter, square.topLeft() + QPointF(-5, middle), str(index + 1), theme.muted, Align.AlignRight
            )
        if cell >= 6 and not self.document.live:
            size, corner = cell**0.5 * 0.6, [square.left(), square.top()]
            places = (
                corner + (np.concatenate([facts.contacts, facts.contacts[:, ::-1]]) + 0.5) * cell - size / 2
            )
            for x, y in places.tolist():
                painter.fillRect(QRectF(x, y, size, size), Qt.GlobalColor.white)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(QPen(QColor(theme.warning), 1.4, Qt.PenStyle.DotLine))
        for index in self.document.marked_rattlers:
            spot, radius = square.topLeft() + QPointF(1, 1) * (index + 0.5) * cell, max(0.32 * cell, 2)
            painter.drawEllipse(spot, radius, radius)
        painter.setPen(QPen(QColor(theme.text), 1.5))
        for index in self.document.selection:
            painter.drawRect(QRectF(square.left(), square.top() + index * cell, square.width(), cell))
        text = "Dots mark the closest pairs, and rings the rattlers" if cell >= 6 else ""
        if self._pointed is not None and max(self._pointed) < N:
            i, j = self._pointed
            text = f"{i + 1} and {j + 1}: {facts.table[i, j]:.8f}"
        self.write(
            painter, QPointF(square.center().x(), square.bottom() + 16), text, theme.muted, Align.AlignHCenter
        )

    def _pair_at(self, event: QMouseEvent) -> tuple[int, int] | None:
        square, N = self.square(), self.document.packing.N
        place = (event.position() - square.topLeft()) * (N / square.width())
        return (int(place.y()), int(place.x())) if 0 <= place.x() < N and 0 <= place.y() < N else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pointed = self._pair_at(event)
        self.update()

    def leaveEvent(self, event: QEvent) -> None:
        self._pointed = None
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.document.select(*(self._pair_at(event) or ())[::-1])


class DistancesView(View):
    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self.histogram = plot = Plot(
            self.document, "Histogram of the distances", "How many pairs lie at each distance."
        )
        plot.add_bars("pairs", "accent")
        plot.add_level("bound", "warning", DASHED, 0.9, angle=90)
        plot.add_level("least", "text", DOTTED, 0.75, angle=90)
        layout = row(HeatMap(self.document), plot, spacing=0)
        layout.setStretch(0, 3)
        layout.setStretch(1, 2)
        self.arrange(layout, hint="The squared distance of every pair. Click one to select it.")
        self.document.facts_changed.connect(lambda: self.document.turns.ask(self.refresh))

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        facts, plot = self.document.facts, self.histogram
        if facts is None or not self.isVisible():
            return
        counts, edges = facts.histogram
        plot.marks["pairs"].setOpts(
            x=(edges[:-1] + edges[1:]) / 2, height=counts, width=0.85 * (edges[1] - edges[0])
        )
        plot.set_level("bound", facts.summary.bound.value)
        plot.set_level("least", facts.value)
        plot.setXRange(edges[0], edges[-1], padding=0.08)
        plot.set_texts(f"{counts.sum():,} pairs", facts.metric.symbol)
