"""How a table was read, with every guess open to correction."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QTableView,
    QWidget,
)

from grassview.base.errors import InputError
from grassview.data.dataset import MAX_DIRECT_COLUMNS, SCALINGS
from grassview.data.preparation import Preparation
from grassview.data.table import Role, Table
from grassview.gui.tasks import Task, Tasks
from grassview.gui.widgets.parts import (
    column,
    combo,
    dialog_buttons,
    fill,
    form,
    having,
    label,
    row,
    select,
    silent,
    spin,
    tip,
)
from grassview.render.names import printable

Reader = Callable[[dict[str, Any], Task], Table]
Index = QModelIndex | QPersistentModelIndex
_HEADINGS = ("Column", "Role", "Missing", *(f"Row {row}" for row in range(1, 9)))
_AUTOMATIC = {None: "Automatic"}
_BROWSE = "\0browse"  # No file has this name.
_ROLES = {
    Role.MEASUREMENT: "&Measurement",
    Role.LABEL: "&Label",
    Role.IDENTIFIER: "&Identifier",
    Role.IGNORED: "I&gnored",
}
# The options that are something other than None when nothing is asked for.
_UNSET: dict[str, object] = {"missing": (), "transpose": False}


@dataclass(frozen=True)
class Choice:
    options: dict[str, Any] = field(default_factory=dict)  # the arguments of `TableOptions`
    preparation: Preparation = field(default_factory=Preparation)


class _Columns(QAbstractTableModel):
    """One row for each of the table's columns, which suits hundreds of them."""

    table: Table | None = None

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.table.columns) if self.table else 0

    def columnCount(self, parent: Index | None = None) -> int:
        return min(len(_HEADINGS), 3 + self.table.rows) if self.table else 0

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> str | None:
        return (
            _HEADINGS[section]
            if role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal
            else None
        )

    def data(self, index: Index, role: int = 0) -> object:
        assert self.table is not None
        each = self.table.columns[index.row()]
        place = index.column()
        if role == Qt.ItemDataRole.ToolTipRole:
            return tip("\n".join([each.name, *each.notes]))
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        facts = (each.name, str(each.role), str(each.missing or ""))
        return printable(facts[place] if place < len(facts) else each.text(place - len(facts)))


class TablePreview(QDialog):
    chosen = Signal(object, object)  # the Table and the Choice

    def __init__(
        self, parent: QWidget, tasks: Tasks, reader: Reader | None, choice: Choice, table: Table | None
    ) -> None:
        super().__init__(parent)
        having(self, windowTitle="Columns")
        self._tasks = tasks
        self._reader = reader
        self._options = dict(choice.options)
        self.model = _Columns(self)
        self.grid = having(QTableView(), accessibleName="Columns", tabKeyNavigation=False)
        self.grid.setModel(self.model)
        self.grid.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.grid.verticalHeader().hide()
        self.grid.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.role_buttons = {role: QPushButton(text, autoDefault=False) for role, text in _ROLES.items()}
        for role, push in self.role_buttons.items():
            push.clicked.connect(lambda *_, role=role: self._assign(role))
        self.notes = having(
            QPlainTextEdit(), readOnly=True, accessibleName="Notes", tabChangesFocus=True, maximumHeight=84
        )
        self.summary = label(kind="title")
        self.buttons = dialog_buttons(self, QDialogButtonBox.StandardButton.Cancel)
        self.tour_button = self.buttons.addButton("Tour", QDialogButtonBox.ButtonRole.AcceptRole)
        roles = row(label("Make the selected columns", "muted"), *self.role_buttons.values(), None)
        forms = row(*self._reading_forms(), self._preparation_form(choice.preparation), spacing=18)
        self.setLayout(
            column(
                self.summary,
                self.grid,
                roles,
                self.notes,
                forms,
                self.buttons,
                margin=12,
                spacing=8,
                grow=self.grid,
            )
        )
        self.resize(900, 620)
        self.finished.connect(self._finish)
        if table is not None:
            self._show(table)
        else:
            self._read()

    def _reading_forms(self) -> list[QFormLayout]:
        def option(key: str, name: str, help: str, choices: dict[Any, str]) -> QWidget:
            box = combo(name, help, _AUTOMATIC | choices, lambda value: self.set_option(key, value))
            select(box, self._options.get(key))
            return box

        self.sheet = combo(
            "Sheet", "The sheet, array or entry.", {}, lambda name: self.set_option("sheet", name)
        )
        self.missing = QLineEdit(" ".join(self._options.get("missing", ())), placeholderText="such as -999")
        self.missing.setAccessibleName("Missing-value codes")
        self.missing.editingFinished.connect(
            lambda: self.set_option("missing", tuple(self.missing.text().split()))
        )
        separators = {name: name.capitalize() for name in ("comma", "semicolon", "tab", "bar", "blanks")}
        encodings = {
            name: name for name in ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "shift_jis", "gb18030")
        }
        skip = spin(
            "Skip",
            "Lines above the header or the data.",
            -1,
            9999,
            lambda lines: self.set_option("skip", None if lines < 0 else lines),
        )
        skip.setSpecialValueText("Automatic")
        skip.setValue(-1 if self._options.get("skip") is None else self._options["skip"])
        first = {
            "Sheet": self.sheet,
            "Separator": option("separator", "Separator", "What stands between cells.", separators),
            "Decimal": option("decimal", "Decimal mark", "As in 1.5 or 1,5.", {".": "Point", ",": "Comma"}),
            "Encoding": option("encoding", "Encoding", "How the text is stored.", encodings),
            "Missing": self.missing,
        }
        second = {
            "Header": option(
                "header", "Header", "Whether the first row names the columns.", {True: "Yes", False: "No"}
            ),
            "Skip": skip,
        }
        self.transpose = having(QCheckBox("T&ranspose"), accessibleName="Transpose")
        self.transpose.setToolTip(tip("Make the file's rows the columns, as for genes in rows."))
        self.transpose.setChecked(self._options.get("transpose", False))
        self.transpose.toggled.connect(lambda on: self.set_option("transpose", on))
        self.labels = combo("Labels", "A second file with a label for each row.", {}, self._choose_labels)
        self._show_labels()
        second["Rows"] = self.transpose
        second["Labels"] = self.labels
        for widget in (*first.values(), *second.values()):
            widget.setEnabled(self._reader is not None)
        return [form(first), form(second)]

    def _show_labels(self) -> None:
        path = self._options.get("labels")
        chosen = {str(path): printable(Path(path).name)} if path else {}
        fill(self.labels, {None: "None"} | chosen | {_BROWSE: "From a file…"}, str(path) if path else None)

    def _choose_labels(self, path: str | None) -> None:
        if path == _BROWSE:
            path = QFileDialog.getOpenFileName(self, "Open the labels of the rows")[0]
        # The path is empty if the file dialog was cancelled.
        if path != "":
            self.set_option("labels", path)
        self._show_labels()

    def _preparation_form(self, preparation: Preparation) -> QFormLayout:
        self.scaling = combo(
            "Scaling", "How columns are made comparable.", {name: name.capitalize() for name in SCALINGS}, str
        )
        self.gaps = combo(
            "Gaps", "Rows that lack a toured value.", {"drop": "Drop the row", "impute": "Use the mean"}, str
        )
        self.components = spin(
            "Components", "Tour this many principal components.", 1, MAX_DIRECT_COLUMNS, self._describe
        )
        self.components.setSpecialValueText("Off")
        with silent(self.components):
            self.components.setValue(preparation.components or 1)
        select(self.scaling, preparation.scaling)
        select(self.gaps, preparation.missing)
        return form({"Scaling": self.scaling, "Gaps": self.gaps, "Principal components": self.components})

    def set_option(self, key: str, value: object) -> None:
        if value != self._options.get(key, _UNSET.get(key)):
            self._options[key] = value
            self._read()

    def _read(self) -> None:
        reader = self._reader
        options = dict(self._options)
        if reader is not None:
            self.summary.setText("Reading…")
            self.tour_button.setEnabled(False)
            self._tasks.run("preview", lambda task: reader(options, task), self._show, failed=self._refuse)

    def _refuse(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        self._set_table(None)
        self.summary.setText("The table cannot be read this way")
        self.notes.setPlainText(str(error))

    def _set_table(self, table: Table | None) -> None:
        self.model.beginResetModel()
        self.model.table = table
        self.model.endResetModel()

    def _show(self, table: Table) -> None:
        self._set_table(table)
        self.grid.setColumnWidth(0, 190)
        self.grid.setColumnWidth(2, 64)
        fill(self.sheet, {name: printable(name) for name in table.reading.sheets}, table.reading.sheet)
        self.sheet.setEnabled(len(table.reading.sheets) > 1 and self._reader is not None)
        self._describe()

    def _describe(self, *_: object) -> None:
        if (table := self.model.table) is None:
            return
        width = len(table.names(Role.MEASUREMENT))
        notes = list(table.all_notes)
        if width > MAX_DIRECT_COLUMNS:
            notes.insert(
                0,
                f"Above {MAX_DIRECT_COLUMNS} columns most views look alike: try principal components.",
            )
        if width < 2:
            notes.insert(0, "A tour needs at least two measurements.")
        self.summary.setText(f"{printable(table.name)}: {table.rows:,} rows, {width:,} columns to tour")
        self.notes.setPlainText("\n".join(notes))
        self.tour_button.setEnabled(width >= 2)

    def _assign(self, role: Role) -> None:
        if (table := self.model.table) is None:
            return
        chosen = [table.columns[index.row()].name for index in self.grid.selectionModel().selectedRows()]
        try:
            self.model.table = table.with_roles(dict.fromkeys(chosen, role))
        except InputError as error:
            self.notes.setPlainText(str(error))
            return
        self.grid.viewport().update()
        self._describe()

    def _finish(self, result: int) -> None:
        self._tasks.cancel("preview")
        self.deleteLater()
        if result == QDialog.DialogCode.Accepted:
            components = self.components.value() if self.components.value() > 1 else None
            preparation = Preparation(self.scaling.currentData(), self.gaps.currentData(), components)
            self.chosen.emit(self.model.table, Choice(self._options, preparation))
