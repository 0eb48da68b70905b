"""What every view has in common."""

from PySide6.QtWidgets import QWidget

from grassview.gui.model.document import Document
from grassview.gui.widgets.parts import Actions, Item, button, column, holding, label, row, tip, yielding


class View(QWidget):
    """Its `figure` is the picture, which is what is exported and all that full screen shows of it."""

    figure: QWidget
    tools: QWidget

    def __init__(self, document: Document, actions: Actions) -> None:
        super().__init__()
        self.document = document
        self._actions = actions

    def arrange(self, figure: Item, *tools: str | QWidget, hint: str = "") -> None:
        """Put the figure under a row of tools. A tool is a widget, or the key of an action."""
        assert figure is not None
        self.figure = figure if isinstance(figure, QWidget) else holding(figure)
        self.hint = yielding(label(kind="muted"))
        self.set_hint(hint)
        self.hint.setIndent(8)
        widgets = [button(self._actions[tool]) if isinstance(tool, str) else tool for tool in tools]
        self.tools = holding(row(*widgets, self.hint, margin=4, grow=self.hint))
        self.setLayout(column(self.tools, self.figure, spacing=0, grow=self.figure))

    def set_hint(self, text: str) -> None:
        self.hint.setText(text)
        self.hint.setToolTip(tip(text))
