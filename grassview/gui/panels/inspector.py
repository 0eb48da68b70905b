"""The side panel of the Explore workspace: what is known about the packing."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFormLayout, QLabel

from grassview.catalog.standing import Rank, standing
from grassview.gui.model.document import Document
from grassview.gui.panels.inspector_rows import (
    SECTIONS,
    measured_rows,
    selection_rows,
    sentence,
    structure_rows,
)
from grassview.gui.widgets.parts import Actions, Fold, Scrolling, button, column, formula, label, row, tip

_TOOLS = {"Distances and records": ("certificate", "prove"), "Symmetry and structure": ("generators", "tidy")}


class Inspector(Scrolling):
    def __init__(self, document: Document, actions: Actions) -> None:
        super().__init__()
        self._document = document
        self.title = label(kind="title")
        self.origin = label(kind="muted", wrap=True)
        self.sentence = label(kind="lead", wrap=True)
        self.sentence.setContentsMargins(0, 8, 0, 2)
        self.verdict = label(kind="muted", wrap=True, rich=True)
        self.verdict.setContentsMargins(0, 0, 0, 8)
        self.values: dict[str, QLabel] = {}
        self._forms: dict[str, QFormLayout] = {}
        self.folds: dict[str, Fold] = {}
        for section, rows in SECTIONS.items():
            form = QFormLayout(verticalSpacing=2, horizontalSpacing=9)
            for key, help in rows.items():
                self._add_row(form, key, help)
            tools = row(*(button(actions[key]) for key in _TOOLS.get(section, ())), None)
            self.folds[section] = Fold(section, column(form, tools))
        self.folds["Selected"].heading.setChecked(True)
        self.setFocusProxy(self.folds["Distances and records"].heading)
        self.show_layout(
            column(
                self.title,
                self.origin,
                self.sentence,
                self.verdict,
                *self.folds.values(),
                None,
                margin=10,
                spacing=2,
            )
        )
        for signal in (document.packing_changed, document.learned, document.selection_changed):
            signal.connect(self.refresh)

    def _add_row(self, form: QFormLayout, key: str, help: str) -> None:
        name = label(formula(key), "muted", rich=True)
        name.setAlignment(Qt.AlignmentFlag.AlignTop)
        name.setMinimumHeight(self.fontMetrics().height() + 1)  # room for a subscript's tail
        value = label(wrap=True)
        value.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        value.setAccessibleDescription(help)
        for widget in (name, value):
            widget.setToolTip(tip(help))
        form.addRow(name, value)
        self.values[key] = value
        self._forms[key] = form

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        if not self.isVisible():
            return
        document = self._document
        measured, structure = document.measured, document.structure
        self.title.setText(document.packing.describe(typeset=True))
        self.origin.setText(document.title)
        rows = structure_rows(structure) if structure else {"Group": "…"}
        verdict = ""
        if measured is not None:
            rank = standing(
                *measured.packing.space, measured.value, measured.metric, field=measured.packing.field
            )
            rows |= measured_rows(measured, rank) | selection_rows(measured, document.selection)
            self.sentence.setText(sentence(measured, rank))
            verdict = "" if rank.rank is Rank.MEETS_BOUND else rank.verdict
        else:
            self.sentence.setText("Measuring…")
        self.verdict.setText(formula(verdict))
        self.verdict.setVisible(bool(verdict))
        for key, value in self.values.items():
            value.setText(rows.get(key, ""))
            self._forms[key].setRowVisible(value, bool(rows.get(key)))
        self.folds["Selected"].setVisible("Subspace" in rows)
