"""The distinct optima that a search has found. Click one to see it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from grassview.gui.commands.optima import OptimaCommands
from grassview.gui.model.document import Document, is_real
from grassview.gui.widgets.parts import having, silent, tip

_HELP = (
    "The best local optima that the starts reached, told apart by their values. A start that could not "
    "rival them was cut off early, so the counts add up to less than all. The group is that of the "
    "subspaces that do not rattle. Click one to see it; Esc returns to the best."
)


class OptimaList(QTreeWidget):
    def __init__(self, document: Document, optima: OptimaCommands) -> None:
        super().__init__()
        having(
            self, accessibleName="Optima found", kind="flat", rootIsDecorated=False, uniformRowHeights=True
        )
        self._document = document
        self._optima = optima
        self.setHeaderLabels(["Optimum", "Found by", "Group"])
        self.header().setToolTip(tip(_HELP))
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        for place, widest in enumerate(("88.  88888.8888°", "8,888 of 8,888 starts")):
            self.setColumnWidth(place, self.fontMetrics().horizontalAdvance(widest) + 14)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.itemClicked.connect(self._visit)
        self.itemActivated.connect(self._visit)
        self._marked: tuple[int, int] | None = None
        document.progress_changed.connect(self._follow)
        self._follow()

    def _visit(self, item: QTreeWidgetItem) -> None:
        self._optima.visit(item.data(0, Qt.ItemDataRole.UserRole))

    def _follow(self) -> None:
        document = self._document
        progress = document.progress
        while self.topLevelItemCount() > len(progress.optima):
            self.takeTopLevelItem(len(progress.optima))
        self.setColumnHidden(2, not is_real(document))
        reading = document.goal.readout
        values = reading.distinct_texts([each.value for each in progress.optima])
        for place, (optimum, value) in enumerate(zip(progress.optima, values, strict=True)):
            item = self.topLevelItem(place) or QTreeWidgetItem(self)
            item.setData(0, Qt.ItemDataRole.UserRole, optimum.key)
            item.setText(0, f"{place + 1}.  {value}")
            item.setText(1, f"{optimum.count:,} of {progress.starts:,} starts")
            item.setText(2, progress.groups.get(optimum.key, "…"))
        keys = [each.key for each in progress.optima]
        place = keys.index(progress.visited) if progress.visited in keys else 0
        marked = (place, keys[place]) if keys else None
        # Only when it changes, or the arrow keys could not move through the list during a search.
        if marked != self._marked and (current := self.topLevelItem(place)) is not None:
            with silent(self):
                self.setCurrentItem(current)
        self._marked = marked
