"""The paper's named packings, each computed from its definition."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QPushButton, QWidget

from grassview.catalog.constructions import CONSTRUCTIONS
from grassview.gui.views.view import View
from grassview.gui.widgets.parts import column, combo, form, formula, having, holding, label, row, select, tip
from grassview.gui.workbench import Workbench


class GalleryView(View):
    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self.entries = having(QListWidget(), accessibleName="Constructions", spacing=2)
        self.entries.setProperty("kind", "flat")
        for entry in CONSTRUCTIONS.values():
            item = QListWidgetItem(entry.title, self.entries)
            item.setData(Qt.ItemDataRole.UserRole, entry.name)
        self._title, self._text = label(kind="title", wrap=True), label(wrap=True, rich=True)
        self._usage = label(kind="muted", wrap=True)
        self._usage.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._fields: list[QWidget] = []
        self._form = QWidget()
        self.open_button = QPushButton("Open")
        self._details = column(
            self._title,
            self._text,
            self._form,
            row(self.open_button, None),
            self._usage,
            None,
            margin=18,
            spacing=12,
        )
        layout = row(self.entries, self._details, spacing=0)
        layout.setStretch(0, 1)
        layout.setStretch(1, 1)
        self.arrange(layout, hint="The packings that the paper names, computed from their definitions.")
        self.figure.setFocusProxy(self.entries)
        self.entries.currentItemChanged.connect(self._describe)
        self.entries.itemActivated.connect(self._open)
        self.open_button.clicked.connect(self._open)
        self.entries.setCurrentRow(list(CONSTRUCTIONS).index("icosahedral-6"))

    @property
    def _name(self) -> str:
        return self.entries.currentItem().data(Qt.ItemDataRole.UserRole)

    def _describe(self) -> None:
        entry = CONSTRUCTIONS[self._name]
        self._title.setText(entry.title)
        self._text.setText(formula(entry.description))
        self._usage.setText(f"grassview construct {entry.usage}")
        self._fields = []
        for parameter in entry.parameters:
            field: QWidget
            if parameter.choices:
                field = combo(
                    parameter.name, parameter.meaning, {each: each for each in parameter.choices}, str
                )
                select(field, parameter.default)
            else:
                field = having(
                    QLineEdit(str(parameter.default)),
                    accessibleName=parameter.name,
                    toolTip=tip(parameter.meaning),
                )
                field.returnPressed.connect(self._open)
            self._fields.append(field)
        old, self._form = self._form, holding(form({field.accessibleName(): field for field in self._fields}))
        self._details.replaceWidget(old, self._form)
        self._form.setVisible(bool(self._fields))
        old.deleteLater()

    def _open(self) -> None:
        values = [
            field.property("text" if isinstance(field, QLineEdit) else "currentText")
            for field in self._fields
        ]
        self.bench.editing.open_construction(self._name, values)
