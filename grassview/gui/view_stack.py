"""The middle of the window: the tabs of the views, and the one that is on show."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QStackedWidget, QTabBar, QWidget

from grassview.gui.model.document import CATALOGUES
from grassview.gui.panels.caption import SearchCaption
from grassview.gui.view_table import VIEW_TABLE, ViewEntry
from grassview.gui.views.view import View
from grassview.gui.widgets.parts import column, having, holding, label, row, silent
from grassview.gui.workbench import Workbench

_TABS = [key for key in VIEW_TABLE if key != "tour"]


class ViewPage(QStackedWidget):
    """A view, or the reason why it does not apply with ways on."""

    def __init__(self, bench: Workbench, entry: ViewEntry) -> None:
        super().__init__()
        self._bench = bench
        self._entry = entry
        self._view: View | None = None
        self.reason = label(wrap=True)
        self.reason.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.ways_on = [QPushButton(text, autoDefault=True) for text, _ in entry.ways_on]
        for push, (_, command) in zip(self.ways_on, entry.ways_on, strict=True):
            push.clicked.connect(lambda *_, command=command: command(bench))
        buttons = row(None, *self.ways_on, None)
        self.addWidget(holding(column(None, self.reason, buttons, None, margin=30, spacing=16)))

    @property
    def view(self) -> View | None:
        """None while it does not apply."""
        return self._view if self.currentIndex() else None

    def refresh(self) -> None:
        document = self._bench.document
        applies = self._entry.applies(document)
        if applies and self._view is None:
            self._view = self._entry.make(self._bench)
            self.addWidget(self._view)
        self.setCurrentIndex(int(applies))
        self.reason.setText(self._entry.needs.format(packing=document.packing.describe(typeset=True)))


class ViewStack(QWidget):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._document = document = bench.document
        self._bare = False
        self._tour_tools = True
        self.tabs = having(QTabBar(), accessibleName="Views", drawBase=False, expanding=False)
        for key in _TABS:
            self.tabs.addTab(key.capitalize())
        self.tabs.currentChanged.connect(
            lambda place: bench.viewing.show_view(_TABS[place], take_focus=False)
        )
        self._stack = QStackedWidget()
        self._pages = {key: ViewPage(bench, entry) for key, entry in VIEW_TABLE.items()}
        for page in self._pages.values():
            self._stack.addWidget(page)
        self.caption = SearchCaption(document, self._stack)
        self.setLayout(column(self.tabs, self._stack, spacing=0, grow=self._stack))
        document.place_changed.connect(self._follow)
        document.committed.connect(self._follow)
        document.touring.opened.connect(self._follow)

    @property
    def page(self) -> ViewPage:
        return self._pages[self._document.view]

    def set_trimmings(self, bare: bool, tour_tools: bool) -> None:
        """`bare` leaves only the picture. The tour's tools can also be hidden by themselves."""
        self._bare = bare
        self._tour_tools = tour_tools
        self._follow()

    def _follow(self, take_focus: bool = False) -> None:
        document, page = self._document, self.page
        workspace = document.workspace
        page.refresh()
        self._stack.setCurrentWidget(page)
        self.tabs.setVisible(workspace != "tour" and not self._bare)
        with silent(self.tabs):
            for place, key in enumerate(_TABS):
                watchable = key not in CATALOGUES and VIEW_TABLE[key].applies(document)
                offered = VIEW_TABLE[key].field in (None, document.packing.field)
                shown = (offered and (workspace == "explore" or watchable)) or key == document.packing_view
                # A call that changes nothing makes Qt forget to lay out the changes before it.
                if shown != self.tabs.isTabVisible(place):
                    self.tabs.setTabVisible(place, shown)
            self.tabs.setCurrentIndex(_TABS.index(document.packing_view))
        if page.view is not None:
            wanted = self._tour_tools if workspace == "tour" else workspace == "explore"
            page.view.tools.setVisible(wanted and not self._bare)
        self.caption.refresh()
        if take_focus:
            (page.view.figure if page.view else page.ways_on[0]).setFocus()
