"""The Gram matrix of a packing of lines, with phase as hue."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from grassview.base.arrays import Scalars
from grassview.gui.commands.viewing import ViewCommands
from grassview.gui.model.document import Document, has_gram_matrix
from grassview.gui.views.pair_grid import PairGrid
from grassview.gui.views.view import View
from grassview.gui.widgets.canvas import Align, image_of
from grassview.gui.widgets.parts import Actions
from grassview.render.gram import NEGLIGIBLE, gram_pixels, gram_shares, phased_vectors
from grassview.render.palette import phase_colours

_WHEEL_RADIUS = 42
# The least side of a cell, in pixels, that has room for a hand.
_HAND_ROOM = 11


class GramMap(PairGrid):
    top = 26
    right = 150

    def __init__(self, document: Document, viewing: ViewCommands) -> None:
        super().__init__(document, "Gram matrix of the lines, with phase as hue", viewing)

    def left_room(self) -> int:
        """The picture is wider than it is tall, so the caption of a search is given room at the side."""
        return 230 if self.document.workspace == "optimize" else super().left_room()

    def paint(self, painter: QPainter, vector: bool) -> None:
        document = self.document
        if not has_gram_matrix(document):
            return
        theme = document.theme
        shares = gram_shares(document.packing)
        pixels = gram_pixels(shares, QColor(theme.canvas).rgb(), QColor(theme.border).rgb())
        self.paint_cells(painter, pixels, vector)
        self._paint_hands(painter, shares)
        self.paint_frame(painter, self._caption())
        self._paint_wheel(painter)

    def _paint_hands(self, painter: QPainter, shares: Scalars) -> None:
        """Each product again as the hand of a clock, for eyes that cannot tell the hues apart."""
        square = self.square()
        cell = square.width() / self.document.packing.N
        if cell < _HAND_ROOM:
            return
        rows, columns = np.nonzero(np.abs(shares) > 0.05)
        middles = complex(square.left(), square.top()) + cell * (columns + 0.5 + 1j * (rows + 0.5))
        tips = middles + 0.38 * cell * shares[rows, columns].conj()
        ends = np.column_stack([middles, tips]).view(float).tolist()
        pen = QPen(QColor(20, 24, 30, 190), min(2.2, cell / 13))
        painter.setPen(pen)
        painter.drawLines([QLineF(*each) for each in ends])
        pen.setWidthF(2.6 * pen.widthF())
        pen.setCapStyle(Qt.PenCapStyle.RoundCap)
        painter.setPen(pen)
        painter.drawPoints([QPointF(x, y) for _, _, x, y in ends])

    def _paint_wheel(self, painter: QPainter) -> None:
        """The key: the disc in which the products lie."""
        theme = self.document.theme
        square = self.square()
        centre = QPointF(square.right() + self.right / 2, square.top() + _WHEEL_RADIUS + 20)
        ticks = np.linspace(-1, 1, 6 * _WHEEL_RADIUS)
        disc = ticks - 1j * ticks[:, None]
        wheel = phase_colours(np.where(np.abs(disc) <= 1, disc, 0), QColor(theme.canvas).rgb())
        reach = QPointF(_WHEEL_RADIUS, _WHEEL_RADIUS)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(QRectF(centre - reach, centre + reach), image_of(wheel))
        for text, x, y in (("+", 1, 0), ("i", 0, -1), ("−", -1, 0), ("−i", 0, 1)):
            place = centre + QPointF(x, y) * (_WHEEL_RADIUS + 10)
            self.write(painter, place, text, theme.muted, Align.AlignHCenter)
        if (measured := self.document.measured) is not None:
            lines = "The rim is the", f"coherence, {np.cos(measured.least_angle):.4f}"
            for row, text in enumerate(lines):
                place = centre + QPointF(0, _WHEEL_RADIUS + 34 + 15 * row)
                self.write(painter, place, text, theme.muted, Align.AlignHCenter)

    def _caption(self) -> str:
        if self.pointed is None:
            return "Each vector's phase is chosen so that its product with the first is positive"
        i, j = self.pointed
        vectors = phased_vectors(self.document.packing)
        product = np.vdot(vectors[j], vectors[i])
        phase = f", phase {np.angle(product, deg=True).round(2) + 0:g}°" if abs(product) > NEGLIGIBLE else ""
        return f"{i + 1} and {j + 1}: modulus {abs(product):.8f}{phase}"


class GramView(View):
    def __init__(self, document: Document, actions: Actions, viewing: ViewCommands) -> None:
        super().__init__(document, actions)
        hint = "The inner product of every pair: hue is its phase, and a blank cell is a right angle."
        self.arrange(GramMap(document, viewing), hint=hint)
