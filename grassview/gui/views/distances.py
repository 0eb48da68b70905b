"""The distances between all pairs, as a heat map and a histogram."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QShowEvent

from grassview.analysis.measurement import Measurement
from grassview.geometry import best_bound
from grassview.gui.commands.viewing import ViewCommands
from grassview.gui.model.document import Document
from grassview.gui.views.pair_grid import PairGrid
from grassview.gui.views.view import View
from grassview.gui.widgets.canvas import image_of
from grassview.gui.widgets.parts import Actions, row
from grassview.gui.widgets.plot import DASHED, DOTTED, Plot
from grassview.render.heat_map import distance_range, heat_pixels
from grassview.render.palette import scale_palette

_BINS = 60


def _range(document: Document, measured: Measurement) -> tuple[float, float]:
    """Where a search is watched, a scale that followed each frame would make every colour flicker."""
    return distance_range(measured, steady=document.workspace == "optimize")


class HeatMap(PairGrid):
    def __init__(self, document: Document, viewing: ViewCommands) -> None:
        super().__init__(document, "Heat map of the distances between pairs", viewing)

    def paint(self, painter: QPainter, vector: bool) -> None:
        measured, theme, square = self.document.measured, self.document.theme, self.square()
        if measured is None:
            return
        low, high = _range(self.document, measured)
        self.paint_cells(painter, heat_pixels(measured, low, high, QColor(theme.canvas).rgb()), vector)
        bar = QRectF(square.right() + 12, square.top(), 11, square.height())
        painter.drawImage(bar, image_of(scale_palette()[254::-1, None]))
        painter.setFont(self.sized_font(0.85))
        for share in (0, 0.5, 1):
            at = QPointF(bar.right() + 4, bar.bottom() - share * bar.height())
            self.write(painter, at, f"{low + share * (high - low):.4f}", theme.muted)
        cell = square.width() / measured.packing.N
        if cell >= 6 and not measured.moving:
            size, corner = cell**0.5 * 0.6, [square.left(), square.top()]
            places = (
                corner + (np.concatenate([measured.pairs, measured.pairs[:, ::-1]]) + 0.5) * cell - size / 2
            )
            for x, y in places.tolist():
                painter.fillRect(QRectF(x, y, size, size), Qt.GlobalColor.white)
        text = "Dots mark the closest pairs, and rings the rattlers" if cell >= 6 else ""
        if self.pointed is not None:
            i, j = self.pointed
            text = f"{i + 1} and {j + 1}: {measured.table[i, j]:.8f}"
        self.paint_frame(painter, text)


class DistancesView(View):
    def __init__(self, document: Document, actions: Actions, viewing: ViewCommands) -> None:
        super().__init__(document, actions)
        self._tallest = 0
        self.heat_map = HeatMap(document, viewing)
        self.histogram = plot = Plot(
            document, "Histogram of the distances", "How many pairs lie at each distance."
        )
        plot.add_bars("pairs", "accent")
        plot.add_level("bound", "warning", DASHED, angle=90)
        plot.add_level("least", "text", DOTTED, angle=90)
        layout = row(self.heat_map, plot, spacing=0)
        layout.setStretch(0, 3)
        layout.setStretch(1, 2)
        self.arrange(layout, hint="The squared distance of every pair. Click one to select it.")
        for signal in (document.packing_changed, document.learned, document.place_changed):
            signal.connect(self.refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        measured, plot = self.document.measured, self.histogram
        if measured is None or not self.isVisible():
            return
        bound = best_bound(*measured.packing.space, measured.metric, field=measured.packing.field).value
        low, high = _range(self.document, measured)
        pairs = measured.table[np.triu_indices(measured.packing.N, 1)]
        counts, edges = np.histogram(pairs, _BINS, (low - 1e-9, max(high, bound) + 1e-9))
        plot.marks["pairs"].setOpts(
            x=(edges[:-1] + edges[1:]) / 2, height=counts, width=0.85 * (edges[1] - edges[0])
        )
        plot.set_level("bound", bound)
        plot.set_level("least", measured.value)
        # During a descent the scale only grows, or it would jump to and fro.
        self._tallest = max(counts.max(), self._tallest if measured.moving else 0)
        plot.setRange(xRange=(edges[0], edges[-1]), yRange=(0, self._tallest), padding=0.05)
        plot.set_texts(
            f"{counts.sum():,} pairs, {{text:the least}} and {{warning:the bound}}", measured.metric.symbol
        )
