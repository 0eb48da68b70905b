"""The button of an action that is either on or off."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPalette, QPen
from PySide6.QtWidgets import QToolButton

_TRACK = QSize(24, 14)
_GAP = 5


class Switch(QToolButton):
    """A track with a knob, and its name in full strength whether it is on or off."""

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        return QSize(
            _TRACK.width() + metrics.horizontalAdvance(self.text()) + 3 * _GAP, metrics.height() + 11
        )

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def paintEvent(self, event: QPaintEvent) -> None:
        colour = self.palette().color
        role = QPalette.ColorRole
        track = QRectF(3, (self.height() - _TRACK.height()) / 2, _TRACK.width(), _TRACK.height())
        radius = track.height() / 2
        on = self.isChecked()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setOpacity(1 if self.isEnabled() else 0.45)
            edge = colour(role.Accent if on or self.underMouse() else role.PlaceholderText)
            painter.setPen(QPen(edge, 1.2))
            painter.setBrush(colour(role.Accent if on else role.Base))
            painter.drawRoundedRect(track, radius, radius)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour(role.HighlightedText) if on else edge)
            knob = QPointF(track.right() - radius if on else track.left() + radius, track.center().y())
            painter.drawEllipse(knob, radius - 2.8, radius - 2.8)
            painter.setPen(colour(QPalette.ColorGroup.Active, role.WindowText))
            painter.drawText(
                QRectF(self.rect()).adjusted(track.right() + _GAP, 0, 0, 0),
                Qt.AlignmentFlag.AlignVCenter,
                self.text(),
            )
            if self.hasFocus():
                painter.setPen(colour(role.Accent))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 5, 5)
