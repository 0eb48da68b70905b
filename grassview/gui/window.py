"""The window: where the panels go, and how it opens and closes."""

from pathlib import Path

from PySide6.QtCore import QByteArray, Qt, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication, QIcon
from PySide6.QtWidgets import QMainWindow, QSplitter, QTabWidget, QWidget

from grassview.base.paths import resource_path
from grassview.base.wording import describe
from grassview.gui.export import export_figure
from grassview.gui.menus import MenuBar
from grassview.gui.panels.contact_sheet import ContactSheet
from grassview.gui.panels.convergence import Convergence
from grassview.gui.panels.data import DataPanel
from grassview.gui.panels.inspector import Inspector
from grassview.gui.panels.space import SpacePanel
from grassview.gui.panels.status import StatusBar
from grassview.gui.settings import settings
from grassview.gui.theme import chosen_theme, palette, style_sheet
from grassview.gui.views.tabs import ViewTabs
from grassview.gui.widgets.parts import having
from grassview.gui.workbench import Workbench

_SIZE = (1366, 768)


def _tabs(name: str, pages: dict[str, QWidget]) -> QTabWidget:
    tabs = having(QTabWidget(), documentMode=True, accessibleName=name)
    tabs.tabBar().setDrawBase(False)
    for title, page in pages.items():
        tabs.addTab(page, title)
    return tabs


def _splitter(orientation: Qt.Orientation, parts: dict[QWidget, int]) -> QSplitter:
    """The largest part takes any spare room."""
    splitter = QSplitter(orientation, handleWidth=1, childrenCollapsible=False)
    for place, (widget, size) in enumerate(parts.items()):
        splitter.addWidget(widget)
        splitter.setStretchFactor(place, int(size == max(parts.values())))
    splitter.setSizes(list(parts.values()))
    return splitter


class Window(QMainWindow):
    closed = Signal()

    def __init__(self, interactive: bool = True) -> None:
        """Without `interactive` it asks nothing, and neither uses nor changes the remembered layout."""
        super().__init__()
        having(self, acceptDrops=True, windowIcon=QIcon(str(resource_path("icons", "grassview.svg"))))
        self.bench = bench = Workbench(self, interactive)
        self.theme_choice = str(settings().value("theme", "system"))
        self._touring = self._closing = False
        self.setMenuBar(menus := MenuBar(bench, self))
        self.space, self.views = SpacePanel(bench), ViewTabs(bench)
        self.inspector, self.data = Inspector(bench), DataPanel(bench)
        self.convergence, self.sheet = Convergence(bench), ContactSheet(bench)
        self._right = _tabs("Details", {"Inspector": self.inspector, "Data": self.data})
        self._bottom = _tabs("Progress", {"Convergence": self.convergence, "Contact sheet": self.sheet})
        self._panels = {"left": self.space, "right": self._right, "bottom": self._bottom}
        middle = _splitter(Qt.Orientation.Vertical, {self.views: 520, self._bottom: 190})
        whole = _splitter(Qt.Orientation.Horizontal, {self.space: 186, middle: 910, self._right: 268})
        self._splitters = {"middle": middle, "whole": whole}
        self.setCentralWidget(whole)
        self.setStatusBar(StatusBar(bench))
        self._apply_theme()
        self._restore_layout()
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)
        bench.document.state_changed.connect(self._follow)
        bench.document.committed.connect(self._follow)
        bench.document.settle()
        self.views.show_view("")
        menus.refresh()

    def _follow(self) -> None:
        document = self.bench.document
        touring = document.view == "tour" and document.tour is not None
        if touring != self._touring:
            self._touring = touring
            for tabs in (self._right, self._bottom):
                tabs.setCurrentIndex(int(touring))
        subject = describe(document.packing.space, typeset=True)
        if touring and document.tour is not None:
            subject = document.tour.dataset.table.name
        self.setWindowTitle(f"[*]{subject.replace('[*]', '')} – grassview")
        self.setWindowModified(document.unsaved)

    def choose_theme(self, choice: str) -> None:
        self.theme_choice = choice
        settings().setValue("theme", choice)
        self._apply_theme()

    def _apply_theme(self) -> None:
        theme = chosen_theme(self.theme_choice)
        QGuiApplication.setPalette(palette(theme))
        self.setStyleSheet(style_sheet(theme))
        self.bench.document.set_theme(theme)

    def panel_shown(self, side: str) -> bool:
        return not self._panels[side].isHidden()

    def toggle_panel(self, side: str) -> None:
        self._panels[side].setHidden(self.panel_shown(side))

    def enter_panel(self, side: str) -> None:
        panel = self._panels[side]
        panel.show()
        (self.space.m if panel is self.space else panel).setFocus(Qt.FocusReason.TabFocusReason)

    def can_export(self) -> bool:
        return self.views.page.currentIndex() == 1 and self.bench.document.view != "gallery"

    def export_view(self) -> None:
        key, view = self.bench.document.view, self.views.page.view
        if key == "tour":
            self.bench.saving.export_tour("still")
        elif view is not None:
            export_figure(self.bench, view.figure, key)

    def export_convergence(self) -> None:
        self._bottom.show()
        self._bottom.setCurrentWidget(self.convergence)
        self.convergence.refresh()
        export_figure(self.bench, self.convergence.figure, "convergence")

    def _restore_layout(self) -> None:
        stored, room = settings(), self.screen().availableSize()
        if not self.bench.prompts.interactive:
            self.resize(*_SIZE)
            return
        self.resize(min(_SIZE[0], room.width()), min(_SIZE[1], room.height() - 36))
        restorers = {"geometry": self.restoreGeometry} | {
            name: each.restoreState for name, each in self._splitters.items()
        }
        for name, restore in restorers.items():
            if isinstance(state := stored.value(f"layout/{name}"), QByteArray):
                restore(state)
        for side, panel in self._panels.items():
            if stored.value(f"layout/{side}") == "hidden":
                panel.hide()

    def _remember_layout(self) -> None:
        stored = settings()
        stored.setValue("layout/geometry", self.saveGeometry())
        for name, splitter in self._splitters.items():
            stored.setValue(f"layout/{name}", splitter.saveState())
        for side in self._panels:
            stored.setValue(f"layout/{side}", "shown" if self.panel_shown(side) else "hidden")

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.bench.opening.open(
            Path(next(url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()))
        )

    def close_anyway(self) -> None:
        self._closing = True
        self.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        bench = self.bench
        if bench.prompts.interactive and not self._closing:
            bench.document.interrupting.emit()
            answer = (
                bench.prompts.choose("There is unsaved work.", ["Save", "Discard"])
                if bench.document.unsaved
                else 1
            )
            if answer == 0:
                bench.saving.save_session(then=self.close_anyway)
            if answer != 1:
                event.ignore()
                return
        if bench.prompts.interactive:
            self._remember_layout()
        bench.close()
        self.closed.emit()
