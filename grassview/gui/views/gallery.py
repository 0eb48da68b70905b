"""The named packings of one field as pictures, grouped by space. Each is computed from its definition."""

from dataclasses import dataclass

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon, QImage, QPixmap, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QLineEdit, QListView, QListWidget, QListWidgetItem, QPushButton, QWidget

from grassview.catalog.constructions import TABLES, construct
from grassview.catalog.constructions.entry import Parameter
from grassview.catalog.constructions.polyhedra import POLYHEDRA
from grassview.geometry import Field, Packing
from grassview.gui.commands.editing import EditCommands
from grassview.gui.model.document import Document
from grassview.gui.spheres.thumbnail import packing_image
from grassview.gui.tasks import Task, Tasks
from grassview.gui.views.view import View
from grassview.gui.widgets.parts import (
    Actions,
    column,
    combo,
    form,
    formula,
    having,
    holding,
    label,
    row,
    select,
    silent,
    tip,
)
from grassview.render.theme import Theme

_PICTURE = 160, 104
_GROUPS = (
    "Lines in R³",
    "Planes in R⁴",
    "Lines in higher dimensions",
    "Planes in higher dimensions",
    "Larger subspaces",
    "Lines in C², on the Bloch sphere",
    "Complex lines in higher dimensions, by their Gram matrices",
)
_HINTS = {
    Field.REAL: "The packings that the paper names, computed from their definitions.",
    Field.COMPLEX: "Optimal packings of complex lines, computed from their definitions.",
}
# Members of families that are hung beside those with the default parameters.
_MORE_COMPLEX = (("sic", "3"), ("sic", "8"), ("unbiased-bases", "3"), ("unbiased-bases", "5"))
_EXHIBIT = Qt.ItemDataRole.UserRole


@dataclass(frozen=True)
class _Exhibit:
    name: str
    parameters: tuple[str, ...]
    title: str
    packing: Packing

    @property
    def group(self) -> int:
        m, n, _ = self.packing.space
        if self.packing.field is Field.COMPLEX:
            return 5 if m == 2 else 6
        return {(3, 1): 0, (4, 2): 1}.get((m, n), min(n, 3) + 1)


def _exhibits(field: Field) -> list[_Exhibit]:
    """Every construction with its default parameters, and each polyhedron by itself."""
    table = TABLES[field]
    named: list[tuple[str, tuple[str, ...], str]] = [
        (name, (), entry.title) for name, entry in table.items() if name != "polyhedron"
    ]
    if field is Field.REAL:
        named += [("polyhedron", (name,), name.replace("-", " ").capitalize()) for name in POLYHEDRA]
    else:
        named += [(name, (value,), table[name].title) for name, value in _MORE_COMPLEX]
    found = [
        _Exhibit(name, given, title, construct(name, *given, field=field)) for name, given, title in named
    ]
    return sorted(found, key=lambda each: (each.group, each.packing.n, each.packing.m, each.packing.N))


class _Wall(QListWidget):
    """Pictures in rows. A heading is an item as wide as the wall, so that it has a row to itself."""

    def __init__(self) -> None:
        super().__init__()
        having(
            self,
            accessibleName="Constructions",
            kind="flat",
            iconSize=QSize(*_PICTURE),
            spacing=4,
            wordWrap=True,
        )
        self.setViewMode(QListView.ViewMode.IconMode)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setMovement(QListView.Movement.Static)
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._headings: list[QListWidgetItem] = []

    def clear(self) -> None:
        self._headings = []
        super().clear()

    def add_heading(self, text: str) -> None:
        item = QListWidgetItem(self)
        item.setFlags(Qt.ItemFlag.NoItemFlags)
        self.setItemWidget(item, having(label(text, "heading"), margin=6))
        self._headings.append(item)
        self._fit_headings()

    def _fit_headings(self) -> None:
        for item in self._headings:
            item.setSizeHint(QSize(self.viewport().width() - 24, 2 * self.fontMetrics().height() + 6))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_headings()
        super().resizeEvent(event)


def _field(parameter: Parameter, value: object) -> QWidget:
    if not parameter.choices:
        return having(QLineEdit(str(value)), accessibleName=parameter.name, toolTip=tip(parameter.meaning))
    box = combo(parameter.name, parameter.meaning, {each: each for each in parameter.choices}, str)
    select(box, value)
    return box


class GalleryView(View):
    def __init__(self, document: Document, actions: Actions, editing: EditCommands, tasks: Tasks) -> None:
        super().__init__(document, actions)
        self._editing = editing
        self._tasks = tasks
        self.entries = _Wall()
        self._items: list[QListWidgetItem] = []
        self._drawn_in: Theme | None = None
        self._title = label(kind="title", wrap=True)
        self._text = label(wrap=True, rich=True)
        self._usage = label(kind="muted", wrap=True)
        self._usage.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._fields: list[QWidget] = []
        self._form = QWidget()
        self.open_button = having(QPushButton("Open"), enabled=False)
        self._details = column(
            self._title,
            self._text,
            self._form,
            row(self.open_button, None),
            self._usage,
            None,
            margin=12,
            spacing=10,
        )
        details = holding(self._details)
        details.setFixedWidth(290)
        self._field: Field | None = None
        self.arrange(row(self.entries, details, spacing=0, grow=self.entries))
        self.figure.setFocusProxy(self.entries)
        self.entries.currentItemChanged.connect(self._describe)
        self.entries.itemActivated.connect(self._open)
        self.open_button.clicked.connect(self._open)
        document.theme_changed.connect(self._draw)
        document.committed.connect(self._follow_field)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow_field()
        self._draw()

    def _follow_field(self) -> None:
        field = self.document.packing.field
        if field is self._field or not self.isVisible():
            return
        self._field = field
        self._items = []
        self._drawn_in = None
        with silent(self.entries):
            self.entries.clear()
        self.open_button.setEnabled(False)
        self.set_hint(f"{_HINTS[field]} Double-click one to open it.")
        self._tasks.run("gallery", lambda _: _exhibits(field), self._hang)

    def _hang(self, exhibits: list[_Exhibit]) -> None:
        group = None
        for exhibit in exhibits:
            if exhibit.group != group:
                group = exhibit.group
                self.entries.add_heading(_GROUPS[group])
            size = exhibit.packing.describe(typeset=True)
            item = QListWidgetItem(
                exhibit.title if size == exhibit.title else f"{exhibit.title}\n{size}", self.entries
            )
            item.setData(_EXHIBIT, exhibit)
            item.setSizeHint(QSize(_PICTURE[0] + 34, _PICTURE[1] + 3 * self.fontMetrics().height() + 6))
            self._items.append(item)
        self.entries.setCurrentItem(
            next(each for each in self._items if each.text().startswith(("Icosahedron", "SIC")))
        )
        self.open_button.setEnabled(True)
        self._draw()

    def _draw(self) -> None:
        theme, ratio = self.document.theme, self.devicePixelRatioF()
        if not (self._items and self.isVisible()) or theme is self._drawn_in:
            return
        self._drawn_in = theme
        packings = [item.data(_EXHIBIT).packing for item in self._items]

        def work(task: Task) -> None:
            for place, packing in enumerate(packings):
                task.pause(0)
                task.post(self._show_picture, place, packing_image(packing, _PICTURE, ratio, theme))

        self._tasks.run("gallery", work)

    def _show_picture(self, place: int, image: QImage) -> None:
        icon = QIcon()
        for mode in (QIcon.Mode.Normal, QIcon.Mode.Selected):
            icon.addPixmap(QPixmap.fromImage(image), mode)
        self._items[place].setIcon(icon)

    @property
    def _exhibit(self) -> _Exhibit:
        return self.entries.currentItem().data(_EXHIBIT)

    def _describe(self) -> None:
        exhibit = self._exhibit
        entry = TABLES[exhibit.packing.field][exhibit.name]
        self._title.setText(exhibit.title)
        self._text.setText(formula(entry.description))
        flag = "" if exhibit.packing.field is Field.REAL else " --field complex"
        self._usage.setText(f"grassview construct {entry.usage}{flag}")
        self._fields = list(map(_field, entry.parameters, entry.arguments(exhibit.parameters)))
        for field in self._fields:
            if isinstance(field, QLineEdit):
                field.returnPressed.connect(self._open)
        old = self._form
        self._form = holding(form({field.accessibleName(): field for field in self._fields}))
        self._details.replaceWidget(old, self._form)
        self._form.setVisible(bool(self._fields))
        old.deleteLater()

    def _open(self) -> None:
        if not self._items:
            return
        values = [
            field.property("text" if isinstance(field, QLineEdit) else "currentText")
            for field in self._fields
        ]
        self._editing.open_construction(self._exhibit.name, values, field=self._field)
