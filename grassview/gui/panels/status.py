"""The status bar: messages, and the progress of long work with a way to cancel it."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar

from grassview.gui.model.document import Document
from grassview.gui.tasks import Tasks
from grassview.gui.widgets.parts import Actions, button, having, label


class StatusBar(QStatusBar):
    def __init__(self, document: Document, tasks: Tasks, actions: Actions) -> None:
        super().__init__(sizeGripEnabled=False)
        self._tasks = tasks
        self.doing, self.cancel = label(kind="muted"), button(actions["cancel"])
        self.bar = having(QProgressBar(), textVisible=False, accessibleName="Progress")
        self.bar.setFixedSize(130, 10)
        self.setFixedHeight(self.cancel.sizeHint().height() + 2)
        self._document = document
        self.search = label(kind="muted")
        for widget in (self.search, self.doing, self.bar, self.cancel):
            self.addPermanentWidget(widget)
            widget.hide()
        # Work that ends before the first tick never shows.
        self._timer = QTimer(self, interval=200)
        self._timer.timeout.connect(self._refresh)
        document.progress_changed.connect(self._show_search)
        document.place_changed.connect(self._show_search)
        tasks.changed.connect(self._timer.start)
        document.said.connect(
            lambda text: self.showMessage(text.replace("d_c²", "squared chordal distance"), 12_000)
        )

    def _show_search(self) -> None:
        """A search goes on behind the other workspaces, which have no panel for it."""
        progress = self._document.progress
        self.search.setText(progress.status)
        self.search.setVisible(progress.running and self._document.workspace != "optimize")

    def _refresh(self) -> None:
        tasks = self._tasks.labelled
        for widget in (self.doing, self.bar, self.cancel):
            widget.setVisible(bool(tasks))
        if not tasks:
            self._timer.stop()
            return
        self.doing.setText(tasks[-1].label[:60])
        self.bar.setMaximum(0 if tasks[-1].fraction is None else 1000)
        self.bar.setValue(round(1000 * (tasks[-1].fraction or 0)))
