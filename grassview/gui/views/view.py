"""What every tab has in common."""

from PySide6.QtWidgets import QWidget

from grassview.gui.widgets.parts import Item, button, column, holding, label, row, tip, yielding
from grassview.gui.workbench import Workbench


class View(QWidget):
    """A subclass says when it applies, and puts its `figure`, the part that is exported, under a toolbar."""

    figure: QWidget

    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self.bench, self.document = bench, bench.document

    def arrange(self, figure: QWidget | Item, *tools: str | QWidget, hint: str = "") -> None:
        """A tool is a widget, or the key of an action."""
        assert figure is not None
        self.figure = figure if isinstance(figure, QWidget) else holding(figure)
        self.hint = yielding(label(hint, "muted"))
        self.hint.setToolTip(tip(hint))
        self.hint.setIndent(8)
        widgets = [button(self.bench.actions[tool]) if isinstance(tool, str) else tool for tool in tools]
        toolbar = row(*widgets, self.hint, margin=5, grow=self.hint)
        self.setLayout(column(toolbar, self.figure, spacing=0, grow=self.figure))
