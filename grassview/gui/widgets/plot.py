"""A pyqtgraph plot in the window's theme."""

import re

import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont

from grassview.gui.model.document import Document
from grassview.gui.widgets.parts import formula, tip

DASHED, DOTTED, SOLID = Qt.PenStyle.DashLine, Qt.PenStyle.DotLine, Qt.PenStyle.SolidLine


class Plot(pg.PlotWidget):
    """Its marks are made once, under a name, and then given new data. Colours name theme fields."""

    def __init__(self, document: Document, name: str, help: str) -> None:
        super().__init__(enableMenu=False)
        self.document = document
        self.marks: dict[str, pg.GraphicsObject] = {}
        self._looks: dict[str, tuple[str, float, Qt.PenStyle]] = {}
        self._texts = "", "", ""
        self.setAccessibleName(name)
        self.setToolTip(tip(help))
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self._font = QFont(self.font())
        self._font.setPixelSize(round(0.85 * self.fontInfo().pixelSize()))
        for side in ("left", "bottom"):
            self.getAxis(side).setStyle(tickFont=self._font, maxTickLevel=1, maxTextLevel=1, tickLength=3)
            self.getAxis(side).enableAutoSIPrefix(False)
        self.getAxis("left").setWidth(46)
        self.plotItem.layout.setContentsMargins(2, 2, 10, 2)
        document.theme_changed.connect(self.restyle)

    def _add(self, name: str, mark: pg.GraphicsObject, colour: str, width: float, style: Qt.PenStyle) -> None:
        self.marks[name], self._looks[name] = mark, (colour, width, style)
        self.addItem(mark, ignoreBounds=isinstance(mark, pg.InfiniteLine))

    def add_curve(self, name: str, colour: str, width: float = 1.0, style: Qt.PenStyle = SOLID) -> None:
        self._add(name, pg.PlotCurveItem(antialias=True, connect="finite"), colour, width, style)

    def add_points(self, name: str, colour: str, size: float = 4, symbol: str = "o") -> None:
        self._add(
            name, pg.ScatterPlotItem(pen=None, size=size, symbol=symbol, antialias=True), colour, 0, SOLID
        )

    def add_bars(self, name: str, colour: str) -> None:
        self._add(name, pg.BarGraphItem(x=[0], height=[0], width=0, pen=pg.mkPen(None)), colour, 0, SOLID)

    def add_level(self, name: str, colour: str, style: Qt.PenStyle, angle: int = 0) -> None:
        """A straight line. A label on it could cover a curve, so name it in a legend."""
        self._add(name, pg.InfiniteLine(angle=angle), colour, 1.2, style)

    def set_data(self, name: str, x: ArrayLike, y: ArrayLike) -> None:
        self.marks[name].setData(x=x, y=y)

    def set_level(self, name: str, value: float | None) -> None:
        self.marks[name].setVisible(value is not None)
        self.marks[name].setValue(value or 0)

    def set_texts(self, title: str, across: str = "", up: str = "") -> None:
        """In the title, "{accent:words}" takes a theme colour, which makes it a legend."""
        if (title, across, up) != self._texts:
            self._texts = title, across, up
            self.restyle()

    def restyle(self) -> None:
        theme, size = self.document.theme, f"{self._font.pixelSize()}px"
        self.setBackground(theme.canvas)
        title, across, up = map(formula, self._texts)
        title = re.sub(
            r"\{(\w+):([^}]*)\}",
            lambda part: f'<span style="color: {getattr(theme, part[1])}">{part[2]}</span>',
            title,
        )
        self.setTitle(title or None, color=theme.muted, size=size)
        self.plotItem.titleLabel.setMinimumWidth(0)
        for side, text in (("bottom", across), ("left", up)):
            axis = self.getAxis(side)
            axis.setPen(theme.border, width=self.devicePixelRatioF())
            axis.setTextPen(theme.muted)
            axis.setLabel(text or None, **{"color": theme.muted, "font-size": size})
        for name, (field, width, style) in self._looks.items():
            mark, colour = self.marks[name], QColor(getattr(theme, field))
            if isinstance(mark, pg.ScatterPlotItem):
                mark.setBrush(colour)
            elif isinstance(mark, pg.BarGraphItem):
                mark.setOpts(brush=colour)
            else:
                mark.setPen(pg.mkPen(colour, width=width * self.devicePixelRatioF(), style=style))
