"""The top of the window: the three workspaces, and the packing's size as a phrase."""

import re

from PySide6.QtGui import QValidator
from PySide6.QtWidgets import QFrame, QSpinBox

from grassview.base.limits import MAX_DIMENSION, MAX_SUBSPACES
from grassview.geometry import Field, Metric, Space
from grassview.gui.commands.editing import EditCommands
from grassview.gui.model.document import WORKSPACES, Document
from grassview.gui.widgets.parts import (
    Actions,
    button,
    combo,
    having,
    holding,
    label,
    row,
    select,
    silent,
    spin,
    tip,
)

_METRICS = {"chordal": "chordal distance", "geodesic": "geodesic distance", "max-angle": "largest angle"}
_NAMED = {"l": 1, "p": 2}


class _MembersBox(QSpinBox):
    """The subspaces' dimension n, read as "lines", "planes" or "3-spaces". A number can be typed too."""

    def textFromValue(self, value: int) -> str:
        return Space(MAX_DIMENSION, value).members

    def valueFromText(self, text: str) -> int:
        digits = re.match(r"\d+", text)
        return int(digits[0]) if digits else _NAMED.get(text[:1].lower(), 0)

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        fits = self.minimum() <= self.valueFromText(text) <= self.maximum()
        return QValidator.State.Acceptable if fits else QValidator.State.Intermediate, text, position


class Header(QFrame):
    def __init__(self, document: Document, actions: Actions, editing: EditCommands) -> None:
        super().__init__()
        self.setProperty("kind", "header")
        self._document = document
        self._editing = editing
        self.N = spin("Number of subspaces, N", "How many subspaces.", 2, MAX_SUBSPACES, self._open)
        self.n = having(_MembersBox(), minimum=1, maximum=MAX_DIMENSION - 1, keyboardTracking=False)
        self.n.setAccessibleName("Dimension of the subspaces, n")
        self.n.setToolTip(tip("The dimension of each subspace: 1 for lines, 2 for planes."))
        self.n.setFixedWidth(self.fontMetrics().horizontalAdvance("88-spaces") + 30)
        self.n.valueChanged.connect(self._open)
        self.m = spin(
            "Dimension of the space, m", "The dimension of the whole space.", 2, MAX_DIMENSION, self._open
        )
        self.field_box = combo(
            "Field",
            "Whether the coordinates are real or complex numbers.",
            {str(field): str(field) for field in Field},
            self._choose_field,
        )
        self.field_box.setFixedWidth(self.fontMetrics().horizontalAdvance("complex") + 34)
        self.metric_box = combo(
            "Metric",
            "Over the principal angles θ: chordal is Σ sin²θ, geodesic Σ θ², and the third the largest θ².",
            _METRICS,
            lambda name: editing.set_metric(Metric(name)),
        )
        self.metric_box.setMinimumWidth(self.fontMetrics().horizontalAdvance(_METRICS["geodesic"]) + 34)
        self._metric = holding(row(label("by", "lead"), self.metric_box))
        self.symbols = label(kind="muted", rich=True)
        self.symbols.setIndent(2)
        # It only repeats the phrase, so it is clipped rather than make the window wider.
        self.symbols.setMinimumWidth(1)
        self.phrase = holding(
            row(
                self.N,
                self.n,
                label("in", "lead"),
                self.m,
                self.field_box,
                label("dimensions", "lead"),
                self._metric,
                self.symbols,
            )
        )
        self.phrase.setFocusProxy(self.N)
        self._buttons = {key: button(actions[key]) for key in ("insert", "remove", "improve")}
        self._buttons["optimize"] = button(actions["optimize"], "primary")
        self._buttons["optimize"].setMinimumWidth(self.fontMetrics().horizontalAdvance("Optimize") + 46)
        workspaces = row(
            *(button(actions[f"workspace-{name}"], "workspace") for name in WORKSPACES), spacing=0
        )
        layout = row(
            workspaces, self.phrase, None, *self._buttons.values(), button(actions["introduction"]), margin=4
        )
        layout.insertSpacing(1, 18)
        self.setLayout(layout)
        document.committed.connect(self.refresh)
        document.place_changed.connect(self.refresh)

    def _open(self, _value: object) -> None:
        m = self.m.value()
        n = min(self.n.value(), m - 1)
        field = Field(self.field_box.currentData())
        self._editing.open_cell(m, n, self.N.value(), self._document.metric, field=field)

    def _choose_field(self, name: str) -> None:
        # A list also reports the choice of the entry that it already shows.
        if name != self._document.packing.field:
            self._open(name)

    def refresh(self) -> None:
        document = self._document
        m, n, N = document.packing.space
        with silent(self.m, self.n, self.N):
            self.n.setMaximum(m - 1)
            for box, value in ((self.m, m), (self.n, n), (self.N, N)):
                box.setValue(value)
        self.symbols.setText(f"<i>N</i> = {N}, <i>n</i> = {n}, <i>m</i> = {m}")
        select(self.field_box, str(document.packing.field))
        select(self.metric_box, str(document.metric))
        # For lines every metric has the same best packings, so there is nothing to choose.
        self._metric.setVisible(min(n, m - n) > 1 or document.metric is not Metric.CHORDAL)
        shown = {"explore": ("insert", "remove", "optimize"), "optimize": ("improve", "optimize"), "tour": ()}
        for key, each in self._buttons.items():
            each.setVisible(key in shown[document.workspace])
