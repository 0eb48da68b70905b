"""Makes the menus from the table of actions, and keeps them in step with the document."""

from functools import partial
from pathlib import Path

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar

from grassview.gui.actions.action import Action, Entry, WindowCommands
from grassview.gui.actions.table import menus
from grassview.gui.settings import recent_files
from grassview.gui.widgets.parts import keys_of, tip
from grassview.gui.workbench import Workbench


class MenuBar(QMenuBar):
    def __init__(self, bench: Workbench, window: WindowCommands) -> None:
        super().__init__()
        self._bench = bench
        self._table: list[Action] = []
        for title, entries in menus(window).items():
            self._fill(self.addMenu(title), entries)
        document = bench.document
        for signal in (
            document.committed,
            document.touring.restyled,
            bench.tasks.changed,
            document.state_changed,
            document.options_changed,
            document.selection_changed,
            document.settings_changed,
            document.progress_changed,
            document.place_changed,
            document.learned,
        ):
            signal.connect(self.refresh)

    def _fill(self, menu: QMenu, entries: list[Entry]) -> None:
        for entry in entries:
            if entry is None:
                menu.addSeparator()
            elif isinstance(entry, Action):
                menu.addAction(self._make(entry))
            elif entry[1]:
                self._fill(menu.addMenu(entry[0]), entry[1])
            else:
                self.recent = menu.addMenu(entry[0])
                self.recent.aboutToShow.connect(self._list_recent)

    def _make(self, entry: Action) -> QAction:
        action = self._bench.actions[entry.key] = QAction(self, checkable=entry.checked is not None)
        action.setText(entry.text if isinstance(entry.text, str) else entry.text(self._bench))
        action.setIconText(entry.short)
        if isinstance(entry.shortcut, str):
            action.setShortcuts([QKeySequence(keys) for keys in entry.shortcut.split()])
        else:
            action.setShortcuts(entry.shortcut)
        keys = keys_of(action)
        action.setToolTip(tip((entry.tip or action.text().replace("&", "")) + (f" ({keys})" if keys else "")))
        action.triggered.connect(partial(self._run, entry))
        self._table.append(entry)
        return action

    def _run(self, entry: Action, *_: object) -> None:
        try:
            entry.run(self._bench)
        finally:
            self.refresh()

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in recent_files():
            action = self.recent.addAction(path.replace("&", "&&"))
            action.triggered.connect(lambda *_, path=path: self._bench.opening.open(Path(path)))
        if self.recent.isEmpty():
            self.recent.addAction("Nothing yet").setEnabled(False)

    def refresh(self) -> None:
        for entry in self._table:
            action = self._bench.actions[entry.key]
            action.setEnabled(entry.enabled(self._bench))
            if entry.checked is not None:
                action.setChecked(entry.checked(self._bench))
            if not isinstance(entry.text, str):
                action.setText(entry.text(self._bench))
