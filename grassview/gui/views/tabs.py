"""The views as a table, and the tabs that hold them."""

import importlib
from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QStackedWidget, QTabWidget, QWidget

from grassview.gui.model.document import Document, of_lines, of_planes_in_four
from grassview.gui.views.view import View
from grassview.gui.widgets.parts import column, having, label, row
from grassview.gui.workbench import Command, Workbench


@dataclass(frozen=True)
class Tab:
    """The view is the class `<Key>View` of the module `key`, made when it is first shown."""

    key: str
    applies: Callable[[Document], bool] = lambda _: True
    needs: str = ""
    example: tuple[str, Command] | None = None

    @property
    def title(self) -> str:
        return self.key.capitalize()


def _construction(name: str, view: str) -> Command:
    return lambda bench: bench.editing.open_construction(name, view=view)


TABS = (
    Tab(
        "lines",
        of_lines,
        "lines, or the normals of hyperplanes",
        ("Open 55 lines", _construction("lines-3-55", "lines")),
    ),
    Tab(
        "binocular",
        of_planes_in_four,
        "planes in R⁴",
        ("Open 18 planes", _construction("octahedral-18", "binocular")),
    ),
    Tab(
        "circles",
        of_planes_in_four,
        "planes in R⁴",
        ("Open the Hexalink", _construction("icosahedral-6", "circles")),
    ),
    Tab("distances"),
    Tab("embedding"),
    Tab(
        "tour",
        lambda document: document.tour is not None,
        example=("Tour the Palmer penguins", lambda bench: bench.opening.sample("penguins")),
    ),
    Tab("atlas"),
    Tab("gallery"),
)


def best_view(document: Document) -> str:
    if of_planes_in_four(document):
        return "binocular"
    return "lines" if document.packing.m <= 3 else "distances"


class _Page(QStackedWidget):
    """A view, or the reason why it does not apply with a way forward."""

    def __init__(self, bench: Workbench, tab: Tab) -> None:
        super().__init__()
        self._bench, self.tab = bench, tab
        self.view: View | None = None
        self.reason, self.instead, self.example = label(wrap=True), QPushButton(), QPushButton()
        for push in (self.instead, self.example):
            push.setAutoDefault(True)  # so that Enter presses it
        self.reason.setAlignment(Qt.AlignmentFlag.AlignCenter)
        excuse = QWidget()
        excuse.setLayout(
            column(
                None, self.reason, row(None, self.instead, self.example, None), None, margin=30, spacing=16
            )
        )
        self.addWidget(excuse)
        self.instead.clicked.connect(self._go_elsewhere)
        if tab.example is not None:
            text, command = tab.example
            self.example.setText(text)
            self.example.clicked.connect(lambda: command(bench))

    def _go_elsewhere(self) -> None:
        if self.tab.needs:
            self._bench.document.view_wanted.emit("")
        else:
            self._bench.opening.browse()

    def refresh(self) -> None:
        document, tab = self._bench.document, self.tab
        if tab.applies(document):
            if self.view is None:
                module = importlib.import_module(f"{__package__}.{tab.key}")
                self.view = getattr(module, f"{tab.title}View")(self._bench)
                self.addWidget(self.view)
            self.setCurrentIndex(1)
            return
        self.setCurrentIndex(0)
        if tab.needs:
            m, n, _ = document.packing.space
            self.reason.setText(f"This view shows {tab.needs}, and the packing is in G({m},{n}).")
            self.instead.setText(f"Show {best_view(document).capitalize()}")
        else:
            self.reason.setText(
                "A tour shows a table from every side, through planes that are as far apart as possible.\n"
                "Open one, drop it on the window, or paste cells from a spreadsheet."
            )
            self.instead.setText("Open a table…")


class ViewTabs(QTabWidget):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        having(self, documentMode=True, accessibleName="Views")
        self._document = document = bench.document
        self._space = document.packing.space[:2]
        self.tabBar().setDrawBase(False)
        self.pages = {tab.key: _Page(bench, tab) for tab in TABS}
        for page in self.pages.values():
            self.addTab(page, page.tab.title)
        self.currentChanged.connect(self._refresh)
        document.view_wanted.connect(self.show_view)
        document.committed.connect(self._follow)
        document.touring.opened.connect(self._refresh)

    @property
    def page(self) -> _Page:
        return list(self.pages.values())[self.currentIndex()]

    def show_view(self, key: str) -> None:
        self.setCurrentWidget(self.pages.get(key) or self.pages[best_view(self._document)])
        self._refresh()
        page = self.page
        (page.view.figure if page.view and page.currentWidget() is page.view else page.instead).setFocus()

    def _follow(self) -> None:
        """When the space changes under a view that cannot show it, move to one that can."""
        moved, self._space = self._document.packing.space[:2] != self._space, self._document.packing.space[:2]
        if moved and self.page.tab.needs and not self.page.tab.applies(self._document):
            # The keyboard stays where it is, most likely in the field that changed the space.
            self.setCurrentWidget(self.pages[best_view(self._document)])
        self._refresh()

    def _refresh(self) -> None:
        self.page.refresh()
        self._document.view = self.page.tab.key
        self._document.state_changed.emit()
