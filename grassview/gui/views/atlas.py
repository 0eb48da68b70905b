"""The atlas as a grid like the paper's tables, and one space's distances against N."""

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QShowEvent
from PySide6.QtWidgets import QHeaderView, QSplitter, QTableView

from grassview.catalog import atlas
from grassview.catalog.library import Cell
from grassview.catalog.standing import Rank, Standing, standing
from grassview.geometry import Field, Metric, Space
from grassview.gui.commands.editing import EditCommands
from grassview.gui.model.document import Document
from grassview.gui.tasks import Tasks
from grassview.gui.theme import faded
from grassview.gui.views.view import View
from grassview.gui.widgets.parts import Actions, column, combo, fill, having, holding, label, select, tip
from grassview.gui.widgets.plot import DASHED, Plot

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
Cells = dict[Cell, tuple[atlas.Entry, Standing]]

_COLOURS = {
    Rank.MEETS_BOUND: "#0072b2",
    Rank.EQUALS_LISTED: "#009e73",
    Rank.EXCEEDS_LISTED: "#cc79a7",
    Rank.BEATS_PAPER: "#56b4e9",
    Rank.MATCHES_PAPER: "#d8cc2e",
    Rank.SHORT: "#d55e00",
}
_SHEETS = {
    "chordal 1": "Lines",
    "chordal 2": "Planes",
    "chordal 3": "3-spaces",
    "chordal 4": "4-spaces",
    "chordal 5": "5-spaces",
    "chordal 6": "6-spaces",
    "geodesic 2": "Planes, geodesic",
}
_COMPLEX_SHEETS = dict(list(_SHEETS.items())[:3])


def _legend(field: Field) -> str:
    """The paper has only real packings."""
    hidden = () if field is Field.REAL else (Rank.BEATS_PAPER, Rank.MATCHES_PAPER)
    return " &nbsp; ".join(
        f'<span style="color: {colour}">■</span>&nbsp;{rank.replace(" ", "&nbsp;")}'
        for rank, colour in _COLOURS.items()
        if rank not in hidden
    )


def _read(n: int, metric: Metric, field: Field) -> Cells:
    entries = atlas.index(metric, field).items()
    return {
        cell: (entry, standing(*cell, entry.value, metric, field=field))
        for cell, entry in entries
        if cell.n == n
    }


def _shown(cell: Cell, value: float) -> float:
    """Lines are compared by their angle, as in the paper."""
    return float(np.degrees(np.arcsin(np.sqrt(min(value, 1))))) if cell.n == 1 else value


class AtlasModel(QAbstractTableModel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document, self.n, self.metric = document, 1, Metric.CHORDAL
        self.field = Field.REAL
        self.cells: Cells = {}
        self.sizes: list[int] = []
        self.dimensions: list[int] = []

    def show(self, n: int, metric: Metric, field: Field, cells: Cells) -> None:
        self.beginResetModel()
        self.field = field
        self.n, self.metric, self.cells = n, metric, cells
        self.sizes, self.dimensions = sorted({cell.N for cell in cells}), sorted({cell.m for cell in cells})
        self.endResetModel()

    def cell(self, index: Index) -> Cell:
        return Cell(self.dimensions[index.column()], self.n, self.sizes[index.row()])

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.sizes)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.dimensions)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> str | None:
        if role != Role.DisplayRole:
            return None
        return (
            f"m = {self.dimensions[section]}"
            if orientation == Qt.Orientation.Horizontal
            else f"N = {self.sizes[section]}"
        )

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        cell = self.cell(index)
        if cell not in self.cells:
            return None
        entry, rank = self.cells[cell]
        if role == Role.DisplayRole:
            return f"{_shown(cell, entry.value):.3f}°" if cell.n == 1 else f"{entry.value:.4f}"
        if role == Role.BackgroundRole:
            return (
                faded(_COLOURS[rank.rank], 0.36)
                if rank.rank in _COLOURS
                else QColor(self._document.theme.canvas)
            )
        if role == Role.ToolTipRole:
            lines = [f"{cell.N} in {Space(cell.m, cell.n, self.field)}: {entry.value:.10f}", rank.text]
            if self.field is Field.COMPLEX and cell.n == 1:
                lines.append(f"Coherence {np.sqrt(max(0, 1 - entry.value)):.8f}")
            if entry.own:
                lines.append("From your library")
            elif self.field is Field.REAL:
                lines.append(f"Group order {entry.group_order or 'infinite'}")
            return tip("\n".join(lines))
        if role == Role.FontRole and entry.own:
            font = QFont()
            font.setBold(True)
            return font
        return Qt.AlignmentFlag.AlignCenter if role == Role.TextAlignmentRole else None


class AtlasView(View):
    def __init__(self, document: Document, actions: Actions, editing: EditCommands, tasks: Tasks) -> None:
        super().__init__(document, actions)
        self._editing = editing
        self._tasks = tasks
        self._following = False
        self.model = AtlasModel(self.document)
        self.grid = grid = having(
            QTableView(), accessibleName="The atlas", tabKeyNavigation=False, wordWrap=False
        )
        grid.setModel(self.model)
        grid.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        grid.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        bold = self.font()
        bold.setBold(True)
        grid.horizontalHeader().setMinimumSectionSize(QFontMetrics(bold).horizontalAdvance("88.888°") + 10)
        grid.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.plot = plot = Plot(
            self.document, "Distance against N", "A plateau shows an unusually good packing at its right end."
        )
        plot.add_curve("bound", "warning", 1.4, DASHED)
        plot.add_curve("atlas", "accent", 1.6)
        plot.add_points("cells", "accent", 4)
        plot.add_points("current", "text", 9)
        self._field = Field.REAL
        self._legend = legend = label(_legend(self._field), "muted", wrap=True, rich=True)
        legend.setMargin(4)
        split = QSplitter(handleWidth=1, childrenCollapsible=False)
        split.addWidget(holding(column(grid, legend, spacing=0, grow=grid)))
        split.addWidget(plot)
        split.setSizes([640, 360])
        self._sheet = combo("Table", "Which subspaces the grid shows.", _SHEETS, self.load)
        self._sheet.setMinimumContentsLength(12)
        self.arrange(
            split,
            self._sheet,
            "improve",
            hint="Click a cell to open it, twice to see it. Bold ones are yours.",
        )
        split.setFocusProxy(grid)
        grid.selectionModel().currentChanged.connect(self._open)
        grid.activated.connect(lambda index: self._open(index, view=True))
        self.document.library_changed.connect(self.load)
        self.document.committed.connect(self._committed)

    def _choose_sheet(self) -> bool:
        """Turn to the table that holds the document's packing. True if that is another one."""
        m, n, _ = self.document.packing.space
        n = min(n, m - n)
        before = self._field, self._sheet.currentData()
        if self._field is not self.document.packing.field:
            self._field = self.document.packing.field
            fill(self._sheet, _SHEETS if self._field is Field.REAL else _COMPLEX_SHEETS)
            self._legend.setText(_legend(self._field))
        sheet = f"{self.document.metric if n > 1 else 'chordal'} {n}"
        if self._sheet.findData(sheet) >= 0:
            select(self._sheet, sheet)
        return (self._field, self._sheet.currentData()) != before

    def showEvent(self, event: QShowEvent) -> None:
        self._choose_sheet()
        self.load()

    def _committed(self) -> None:
        if self.isVisible() and self._choose_sheet():
            self.load()
        elif self.isVisible():
            self._follow()

    def load(self, *_: object) -> None:
        name, digit = self._sheet.currentData().split()
        n, metric = int(digit), Metric(name)
        field = self._field

        def done(cells: Cells) -> None:
            self.model.show(n, metric, field, cells)
            self._follow()

        self._tasks.run("atlas", lambda _: _read(n, metric, field), done)

    def _open(self, index: QModelIndex, _previous: object = None, view: bool = False) -> None:
        if index.isValid() and not self._following:
            self._editing.open_cell(
                *self.model.cell(index), self.model.metric, show=view, field=self.model.field
            )

    def _follow(self) -> None:
        """Mark the document's cell, and plot its space."""
        model, current = self.model, Cell(*self.document.packing.space)
        m = current.m if current.m in model.dimensions or not model.cells else model.dimensions[0]
        if current in model.cells:
            self._following = True
            self.grid.setCurrentIndex(model.index(model.sizes.index(current.N), model.dimensions.index(m)))
            self._following = False
        cells = sorted(cell for cell in model.cells if cell.m == m)
        sizes = np.array([cell.N for cell in cells])
        values = np.array([_shown(cell, model.cells[cell][0].value) for cell in cells])
        self.plot.set_data(
            "bound", sizes, np.array([_shown(cell, model.cells[cell][1].bound.value) for cell in cells])
        )
        for name in ("atlas", "cells"):
            self.plot.set_data(name, sizes, values)
        here = np.array([cell == current for cell in cells], dtype=bool)
        self.plot.set_data("current", sizes[here], values[here])
        quantity = "least angle (°)" if model.n == 1 else model.metric.symbol
        self.plot.set_texts(
            f"{Space(m, model.n, model.field)}: {{accent:{quantity}}} and {{warning:bound}}", "N"
        )
