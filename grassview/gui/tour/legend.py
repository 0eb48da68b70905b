"""The legend, drawn over the tour. With many classes it scrolls and can be searched."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter, QPen
from PySide6.QtWidgets import QColorDialog, QLineEdit, QWidget

from grassview.data.colouring import MISSING_CODE, Colouring
from grassview.gui.theme import faded
from grassview.gui.tour.commands import TourCommands
from grassview.gui.widgets.canvas import Align, Canvas, image_of
from grassview.gui.widgets.parts import having, tip
from grassview.render.names import printable, short_names
from grassview.render.palette import legend_entries
from grassview.render.scene import Scene

HINT = "Click to hide or show, double-click to show alone, right-click to choose its colour."

_MOST_WITHOUT_SEARCH = 12
# The legend keeps to this share of the canvas's height, which leaves the rest to the dial.
_HEIGHT = 0.66
_MARGIN = 6
_INDENT = 13


def ask_class_colour(parent: QWidget, touring: TourCommands, code: int, name: str) -> None:
    if code == MISSING_CODE:
        return
    present = QColor.fromRgb(int(touring.tour.scene.palette[code]))
    colour = QColorDialog.getColor(present, parent, f"The colour of {printable(name)[:40]}")
    if colour.isValid():
        touring.styling.colour_class(name, colour.name())


class Legend:
    """At the top left. `boxes` are the places of the entries on show, by their codes."""

    def __init__(self, canvas: Canvas, touring: TourCommands) -> None:
        self._canvas = canvas
        self._colouring: Colouring | None = None
        self.names: dict[int, str] = {}
        self._labels: dict[int, str] = {}
        self._matches: list[int] = []
        self._first = 0.0
        self._text_width: int | None = None
        self.area = QRectF()
        self.boxes: dict[int, QRectF] = {}
        self.search = having(QLineEdit(canvas), accessibleName="Search the classes", clearButtonEnabled=True)
        self.search.setToolTip(tip("Enter shows only the classes that match, and again shows all."))
        self.search.hide()
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(lambda: touring.styling.show_only(self._matches))

    def show(self, colouring: Colouring | None) -> None:
        if colouring is self._colouring:
            return
        self._colouring = colouring
        names = dict(legend_entries(colouring) if colouring else [])
        self._text_width = None
        if names == self.names:
            return
        self.names = names
        # Shortening compares every name with the others, which takes too long for thousands.
        many = len(names) > 300
        labels = (
            [printable(name)[:30] for name in names.values()] if many else short_names([*names.values()], 24)
        )
        self._labels = dict(zip(names, labels, strict=True))
        self.search.setVisible(len(names) > _MOST_WITHOUT_SEARCH)
        self.search.setPlaceholderText(f"Search {len(names):,} classes")
        self.search.clear()
        self._filter("")

    def _filter(self, text: str) -> None:
        self._matches = [code for code, name in self.names.items() if text.casefold() in name.casefold()]
        self._first = 0.0
        self._canvas.update()

    def scroll(self, entries: float) -> None:
        self._first = min(max(self._first + entries, 0), len(self._matches) - len(self.boxes))
        self._canvas.update()

    def code_at(self, place: QPointF) -> int | None:
        return next((code for code, box in self.boxes.items() if box.contains(place)), None)

    def _width(self, metrics: QFontMetrics, title: str, ends: list[str]) -> float:
        if self._text_width is None:
            longest = sorted(self._labels.values(), key=len)[-20:]
            self._text_width = max(map(metrics.horizontalAdvance, [title, *longest, " ".join(ends)]))
        least = 150 if self.search.isVisible() else 130 if ends else 0
        return max(self._text_width + 34, least)

    def paint(self, painter: QPainter, scene: Scene) -> None:
        canvas = self._canvas
        theme = canvas.document.theme
        self.boxes = {}
        self.area = QRectF()
        if (colouring := self._colouring) is None:
            return
        painter.setFont(canvas.sized_font(0.92 if len(self.names) < _MOST_WITHOUT_SEARCH else 0.8))
        metrics = painter.fontMetrics()
        title = metrics.elidedText(printable(colouring.name), Qt.TextElideMode.ElideMiddle, 220)
        ends = [colouring.scale_text(0), colouring.scale_text(1)] if colouring.limits else []
        width = self._width(metrics, title, ends)
        line = metrics.height() + 2
        top = 20 + line / 2
        if self.search.isVisible():
            self.search.setGeometry(
                _INDENT - 2, round(top) + 2, round(width) - 10, self.search.sizeHint().height()
            )
        entries_top = top + (2 * line if ends else self.search.height() + 6 if self.search.isVisible() else 0)
        room = max(int((_HEIGHT * canvas.height() - entries_top) / line), 3)
        first = min(round(self._first), max(len(self._matches) - room, 0))
        for place, code in enumerate(self._matches[first : first + room]):
            self.boxes[code] = QRectF(_MARGIN, entries_top + place * line, width, line)
        self.area = QRectF(_MARGIN, _MARGIN, width, entries_top + len(self.boxes) * line)

        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(faded(theme.canvas, 0.78))
        painter.drawRoundedRect(self.area, 6, 6)
        if len(self.boxes) < len(self._matches):
            share = room * line / len(self._matches)
            painter.setBrush(faded(theme.muted, 0.6))
            painter.drawRoundedRect(
                QRectF(width, entries_top + first * share, 3, max(room * share, 8)), 1.5, 1.5
            )
        canvas.write(painter, QPointF(_INDENT, 20), title, theme.muted)
        if ends:
            bar = QRectF(_INDENT, top + line / 2 - 5, width - 14, 9)
            painter.drawImage(bar, image_of(scene.palette[None, :MISSING_CODE]))
            canvas.write(painter, QPointF(bar.left(), top + 1.4 * line), ends[0], theme.text)
            canvas.write(
                painter, QPointF(bar.right(), top + 1.4 * line), ends[1], theme.text, Align.AlignRight
            )
        for code, box in self.boxes.items():
            colour = QColor.fromRgb(int(scene.inks[code]))
            hidden = code in scene.hidden
            y = box.center().y()
            painter.setPen(QPen(colour, 1.5))
            painter.setBrush(QColor(theme.canvas) if hidden else colour)
            painter.drawEllipse(QPointF(18, y), 4, 4)
            canvas.write(painter, QPointF(29, y), self._labels[code], faded(theme.text, 0.4 if hidden else 1))
