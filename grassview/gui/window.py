"""The window: what each workspace shows, and how the window opens and closes."""

from pathlib import Path

from PySide6.QtCore import QByteArray, Qt, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication, QIcon
from PySide6.QtWidgets import QMainWindow, QSplitter, QWidget

from grassview.base.paths import resource_path
from grassview.gui.commands.saving import describe
from grassview.gui.export import export_figure
from grassview.gui.menus import MenuBar
from grassview.gui.panels.header import Header
from grassview.gui.panels.inspector import Inspector
from grassview.gui.panels.playback_bar import PlaybackBar
from grassview.gui.panels.status import StatusBar
from grassview.gui.settings import settings
from grassview.gui.theme import chosen_theme, palette, style_sheet
from grassview.gui.tour.workspace import TourPanel
from grassview.gui.view_stack import ViewStack
from grassview.gui.widgets.parts import column, having, holding
from grassview.gui.workbench import Workbench

_SIZE = (1366, 768)
_SIDE_WIDTHS = {"explore": 290, "optimize": 440, "tour": 280}
# The parts that the View menu can hide, by the names that the settings file has for them: the packing's size,
# the side panel and the playback controls.
_PANELS = ("left", "right", "bottom")


class Window(QMainWindow):
    closed = Signal()

    def __init__(self, interactive: bool = True) -> None:
        """Without `interactive` it asks nothing, and neither uses nor changes the remembered layout."""
        super().__init__()
        having(self, acceptDrops=True, windowIcon=QIcon(str(resource_path("icons", "grassview.svg"))))
        self.bench = bench = Workbench(self, interactive)
        document, actions = bench.document, bench.actions
        self.theme_choice = str(settings().value("theme", "system"))
        self.picture_only = False
        self._closing = False
        self._hidden: set[str] = set()
        self._side_widths = dict(_SIDE_WIDTHS)
        self._sides: dict[str, QWidget] = {}
        self.setMenuBar(menus := MenuBar(bench, self))
        # Shortcuts must go on working in full screen, where the menus are hidden.
        self.addActions(list(actions.values()))
        self.header = Header(document, actions, bench.editing)
        self.views = ViewStack(bench)
        self.playback_bar = PlaybackBar(document, actions, bench.playback)
        self._side = holding(column(spacing=0))
        self._splitter = QSplitter(handleWidth=1, childrenCollapsible=False)
        self._splitter.addWidget(holding(column(self.views, self.playback_bar, spacing=0, grow=self.views)))
        self._splitter.addWidget(self._side)
        self._splitter.setStretchFactor(0, 1)
        self._splitter.splitterMoved.connect(self._note_side_width)
        self.setCentralWidget(holding(column(self.header, self._splitter, spacing=0, grow=self._splitter)))
        self.setStatusBar(StatusBar(document, bench.tasks, actions))
        self._apply_theme()
        self._restore_layout()
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)
        document.place_changed.connect(self._arrange)
        document.committed.connect(self._follow_table)
        for signal in (document.state_changed, document.committed, document.place_changed):
            signal.connect(self._retitle)
        bench.tasks.failed.connect(self.header.refresh)
        document.settle()
        document.show_view()
        menus.refresh()

    def side_panel(self, workspace: str) -> QWidget:
        """Each is made when it is first needed, which keeps the start quick."""
        bench = self.bench
        key = "directions" if workspace == "explore" and bench.document.members.table else workspace
        if key not in self._sides:
            panel: QWidget
            if key == "directions":
                from grassview.gui.directions.panel import DirectionsPanel

                panel = DirectionsPanel(bench.document, bench.actions, bench.directions)
            elif key == "explore":
                panel = Inspector(bench.document, bench.actions)
            elif key == "tour":
                panel = TourPanel(bench)
            else:
                from grassview.gui.panels.search import SearchPanel

                panel = SearchPanel(bench.document, bench.actions, bench.searching, bench.optima)
            self._sides[key] = panel
            panel.hide()
            self._side.layout().addWidget(panel)  # type: ignore[union-attr]
        return self._sides[key]

    def _arrange(self) -> None:
        """Show the parts of the present workspace, and no others."""
        document, full = self.bench.document, self.picture_only
        workspace = document.workspace
        for widget in (self.menuBar(), self.header, self.statusBar()):
            widget.setVisible(not full)
        self.header.phrase.setVisible(workspace != "tour" and self.panel_shown("left"))
        self.playback_bar.setVisible(workspace == "optimize" and self.panel_shown("bottom") and not full)
        self.views.set_trimmings(bare=full, tour_tools=self.panel_shown("bottom"))
        side = self.side_panel(workspace)
        for panel in self._sides.values():
            panel.setVisible(panel is side)
        # The gallery describes its own choice at the side.
        self._side.setVisible(self.panel_shown("right") and not full and document.view != "gallery")
        width = self._side_widths[workspace]
        self._splitter.setSizes([self.width() - width, width])

    def _follow_table(self) -> None:
        """Explore has another side panel while a gradient table is open."""
        if self.side_panel(self.bench.document.workspace).isHidden():
            self._arrange()

    def _note_side_width(self) -> None:
        self._side_widths[self.bench.document.workspace] = self._splitter.sizes()[1]

    def _retitle(self) -> None:
        document = self.bench.document
        tour = document.touring.current
        touring = tour is not None and document.workspace == "tour"
        subject = tour.dataset.table.name if tour and touring else document.packing.describe(typeset=True)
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

    def show_picture_only(self, on: bool) -> None:
        self.picture_only = on
        full = Qt.WindowState.WindowFullScreen
        self.setWindowState(self.windowState() | full if on else self.windowState() & ~full)
        self._arrange()

    def panel_shown(self, name: str) -> bool:
        return name not in self._hidden

    def toggle_panel(self, name: str) -> None:
        self._hidden ^= {name}
        self._arrange()

    def enter_panel(self, name: str) -> None:
        """Show a panel, in a workspace that has it, and give it the keyboard."""
        document = self.bench.document
        self._hidden.discard(name)
        workspace = document.workspace
        if (name, workspace) in (("left", "tour"), ("bottom", "explore")):
            workspace = "optimize"
        document.show_workspace(workspace, take_focus=False)
        view = self.views.page.view
        bottom = view.tools if workspace == "tour" and view else self.playback_bar
        panels = {"left": self.header.phrase, "right": self.side_panel(workspace), "bottom": bottom}
        panels[name].setFocus(Qt.FocusReason.TabFocusReason)

    def can_export(self) -> bool:
        return self.views.page.view is not None and self.bench.document.view != "gallery"

    def export_view(self) -> None:
        key, view = self.bench.document.view, self.views.page.view
        if key == "tour":
            self.bench.tour_exports.export("still")
        elif view is not None:
            export_figure(self.bench, view.figure, key)

    def export_convergence(self) -> None:
        self._hidden.discard("right")
        self.bench.document.show_workspace("optimize")
        plot = self.side_panel("optimize").convergence  # type: ignore[attr-defined]
        plot.refresh()
        export_figure(self.bench, plot, "convergence")

    def _restore_layout(self) -> None:
        if not self.bench.prompts.interactive:
            self.resize(*_SIZE)
            return
        stored, room = settings(), self.screen().availableSize()
        self.resize(min(_SIZE[0], room.width()), min(_SIZE[1], room.height() - 36))
        if isinstance(geometry := stored.value("layout/geometry"), QByteArray):
            self.restoreGeometry(geometry)
        self._hidden = {name for name in _PANELS if stored.value(f"layout/{name}") == "hidden"}
        for workspace in _SIDE_WIDTHS:
            if (width := str(stored.value(f"layout/width-{workspace}"))).isdecimal():
                self._side_widths[workspace] = min(int(width), self.width())

    def _remember_layout(self) -> None:
        stored = settings()
        if not self.picture_only:
            stored.setValue("layout/geometry", self.saveGeometry())
        for name in _PANELS:
            stored.setValue(f"layout/{name}", "shown" if self.panel_shown(name) else "hidden")
        for workspace, width in self._side_widths.items():
            stored.setValue(f"layout/width-{workspace}", width)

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

    def _may_close(self) -> bool:
        """Ask about unsaved work: first what is on show, and then what only the undo history holds."""
        bench, document = self.bench, self.bench.document
        document.end_driving()
        stranded = document.history.stranded
        if document.touring.unsaved or document.history.current_unsaved:
            answer = bench.prompts.choose("There is unsaved work.", ["Save", "Discard"])
            if answer == 0:
                bench.saving.save_session(then=self.close)
            return answer == 1
        if stranded is not None:
            answer = bench.prompts.choose(
                f"Unsaved work is in the undo history: {describe(stranded)}.", ["Show it", "Discard"]
            )
            if answer == 0:
                document.travel(document.history.steps_to(stranded))
                document.show_view()
            return answer == 1
        return True

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.bench.prompts.interactive:
            if not (self._closing or self._may_close()):
                event.ignore()
                return
            self._remember_layout()
        self.bench.close()
        self.closed.emit()
