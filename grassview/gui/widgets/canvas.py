"""A widget that paints itself the same way on screen and into a file."""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from grassview.gui.model.document import Document

Align = Qt.AlignmentFlag
ARROWS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}
ZOOM_KEYS = {Qt.Key.Key_Plus: 1.2, Qt.Key.Key_Equal: 1.2, Qt.Key.Key_Minus: 1 / 1.2}
# For each alignment: how far left of its place a line's box begins, and Qt's flags (slow to combine).
_LINE_FLAGS = {
    align: (shift, int(align | Align.AlignVCenter | Qt.TextFlag.TextSingleLine))
    for align, shift in ((Align.AlignLeft, 0), (Align.AlignHCenter, 1000), (Align.AlignRight, 2000))
}


def image_of(pixels: NDArray[np.uint32]) -> QImage:
    """A copy of (height, width) opaque 0xAARRGGBB pixels."""
    pixels = np.ascontiguousarray(pixels)
    height, width = pixels.shape
    return QImage(pixels.data, width, height, 4 * width, QImage.Format.Format_RGB32).copy()


class Canvas(QWidget):
    def __init__(self, document: Document, name: str) -> None:
        super().__init__()
        self.document = document
        self.setAccessibleName(name)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        document.theme_changed.connect(self.refresh)

    def refresh(self) -> None:
        self.update()

    def paint(self, painter: QPainter, vector: bool) -> None:
        """Draw on the background. With `vector` the painter goes to a file."""
        raise NotImplementedError

    def paint_whole(self, painter: QPainter, vector: bool) -> None:
        painter.setFont(self.sized_font(1))
        painter.fillRect(self.rect(), QColor(self.document.theme.canvas))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.paint(painter, vector)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self.paint_whole(painter, vector=False)
            if self.hasFocus() and self.window().testAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange):
                painter.setPen(QColor(self.document.theme.accent))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5))

    def sized_font(self, scale: float, bold: bool = False) -> QFont:
        """Sized in pixels, so that a file with another resolution keeps the layout."""
        font = QFont(self.font())
        font.setPixelSize(max(1, round(self.fontInfo().pixelSize() * scale)))
        font.setBold(bold)
        return font

    def write(
        self, painter: QPainter, at: QPointF, text: str, colour: str | QColor, align: Align = Align.AlignLeft
    ) -> None:
        """One line of plain text, centred in height on `at` and aligned to it in width."""
        shift, flags = _LINE_FLAGS[align]
        painter.setPen(QColor(colour))
        painter.drawText(QRectF(at.x() - shift, at.y() - 50, 2000, 100), flags, text)
