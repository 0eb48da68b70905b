"""The questions of designing and arranging a gradient table, and of giving it b-values."""

from collections.abc import Callable

from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLayout,
    QPushButton,
    QSpinBox,
    QWidget,
)

from grassview.base.errors import InputError
from grassview.directions.table import MAX_ROWS, BScale, GradientTable
from grassview.gui.directions.commands import DirectionCommands
from grassview.gui.widgets.parts import column, combo, dialog_buttons, form, having, label, row, spin

_MOST_B = 1_000_000
_MOST_SHELLS = 12
_OBJECTIVES = {"energy": "Least energy (best for fitting)", "distance": "Greatest least angle"}
# In the window these are settled by a dialog, and not by a flag.
_FLAG_HINTS = (": give --", ": ask for such rows by --", " (see --")


def _number(name: str, low: int, high: int, value: float, help: str = "") -> QSpinBox:
    box = spin(name, help or name, low, high, lambda _: None)
    return having(box, value=round(value), keyboardTracking=True)


def _b_box(name: str, value: float) -> QSpinBox:
    return having(_number(name, 1, _MOST_B, value), singleStep=100, prefix="b = ", suffix=" s/mm²")


class _Question(QDialog):
    """It stays open, and says why, if the answer is refused."""

    def __init__(self, parent: QWidget, title: str, verb: str, text: str, fields: QLayout) -> None:
        super().__init__(parent)
        having(self, windowTitle=title, minimumWidth=420)
        standard = QDialogButtonBox.StandardButton
        buttons = dialog_buttons(self, standard.Ok | standard.Cancel)
        buttons.button(standard.Ok).setText(verb)
        self.problem = label(kind="warning", wrap=True)
        self.problem.hide()
        self.setLayout(
            column(label(text, wrap=True), fields, self.problem, None, buttons, margin=14, spacing=12)
        )
        self.finished.connect(self.deleteLater)

    def answer(self) -> None:
        raise NotImplementedError

    def accept(self) -> None:
        try:
            self.answer()
        except InputError as error:
            text = str(error)
            for hint in _FLAG_HINTS:
                text = text.partition(hint)[0]
            self.problem.setText(f"{text[:1].upper()}{text[1:]}.")
            self.problem.show()
        else:
            super().accept()


class DesignDialog(_Question):
    """It starts from the shells of the open `table`, if there is one."""

    def __init__(self, parent: QWidget, table: GradientTable | None, directions: DirectionCommands) -> None:
        self._directions = directions
        self.shells: list[tuple[QSpinBox, QSpinBox]] = []
        self._shell_rows = QFormLayout(verticalSpacing=4)
        self.add = QPushButton("Add a shell", autoDefault=False)
        self.remove = QPushButton("Remove the last", autoDefault=False)
        b0 = 6 if table is None else int(table.is_b0.sum())
        self.b0 = _number("Rows with b = 0", 0, MAX_ROWS, b0, "They are spread evenly, with one first.")
        self.objective = combo("Objective", "What makes directions well spread.", _OBJECTIVES, lambda _: None)
        self.keep = QCheckBox("Keep the open table's rows, and add to them")
        fields = column(
            self._shell_rows,
            row(self.add, self.remove, None),
            form({"Rows with b = 0": self.b0, "Objective": self.objective}),
            self.keep,
            spacing=10,
        )
        text = "The directions are spread within each shell and over all, then balanced and put in order."
        super().__init__(parent, "Design a gradient table", "Design", text, fields)
        self.keep.setVisible(table is not None)
        self.add.clicked.connect(lambda: self._add_shell(self.shells[-1][0].value() + 1000, 30))
        self.remove.clicked.connect(self._remove_shell)
        if table is None:
            self._add_shell(1000, 30)
            self._add_shell(2000, 60)
            return
        for shell, b in list(zip(table.shells, _likely_b_values(table), strict=True))[:_MOST_SHELLS]:
            self._add_shell(b, len(shell.rows))

    def _add_shell(self, b: float, count: int) -> None:
        name = f"Shell {len(self.shells) + 1}"
        boxes = _b_box(f"{name}: b-value", b), _number(f"{name}: directions", 1, MAX_ROWS, count)
        boxes[1].setSuffix(" directions")
        self._shell_rows.addRow(label(name, "muted"), row(*boxes))
        before = self.shells[-1][1] if self.shells else self.keep
        self.setTabOrder(before, boxes[0])
        self.setTabOrder(*boxes)
        self.shells.append(boxes)
        self._count_changed()

    def _remove_shell(self) -> None:
        self.shells.pop()
        self._shell_rows.removeRow(len(self.shells))
        self._count_changed()

    def _count_changed(self) -> None:
        self.add.setEnabled(len(self.shells) < _MOST_SHELLS)
        self.remove.setEnabled(len(self.shells) > 1)

    def answer(self) -> None:
        shells = [(float(b.value()), count.value()) for b, count in self.shells]
        self._directions.design(shells, self.b0.value(), self.objective.currentData(), self.keep.isChecked())


class ArrangeDialog(_Question):
    def __init__(self, parent: QWidget, table: GradientTable, directions: DirectionCommands) -> None:
        self._directions = directions
        count = len(table.weighted)
        self.count = _number(
            "Directions", 2, count, count, "With fewer than all, the best spread are picked."
        )
        self.count.setSuffix(f" of {count}")
        self.b0 = _number("Rows with b = 0", 0, MAX_ROWS, table.is_b0.sum())
        text = (
            "Balance the signs, interleave the shells so that a scan which is cut short is still usable, and "
            "spread the b = 0 rows evenly. No line moves."
        )
        fields = form({"Keep the best": self.count, "Rows with b = 0": self.b0})
        super().__init__(parent, "Arrange the table", "Arrange", text, fields)

    def answer(self) -> None:
        self._directions.arrange(self.count.value(), self.b0.value())


class BValuesDialog(_Question):
    def __init__(
        self,
        parent: QWidget,
        table: GradientTable,
        directions: DirectionCommands,
        then: Callable[[], object] | None = None,
    ) -> None:
        self._directions = directions
        self._table = table
        if table.b_scale is BScale.RELATIVE:
            self.boxes = {"b_max": _b_box("b_max", 1000)}
            text = (
                "The file gives b only as a fraction of the b-value that is set on the scanner. What is that?"
            )
        else:
            self.boxes = {
                f"Shell {place} ({len(shell.rows)} directions)": _b_box(f"Shell {place}", b)
                for place, (shell, b) in enumerate(zip(table.shells, _likely_b_values(table), strict=True), 1)
            }
            text = "What is the b-value of each shell?"
        super().__init__(parent, "Set the b-values", "Set", text, form(self.boxes))
        if then is not None:
            self.accepted.connect(then)

    def answer(self) -> None:
        values = [float(box.value()) for box in self.boxes.values()]
        if self._table.b_scale is BScale.RELATIVE:
            values = [round(shell.b * values[0]) for shell in self._table.shells]
        self._directions.set_b_values(values)


def _likely_b_values(table: GradientTable) -> list[float]:
    """What to offer for each shell."""
    if table.b_scale is BScale.ABSOLUTE:
        return [shell.b for shell in table.shells]
    if table.b_scale is BScale.RELATIVE:
        return [1000 * len(table.shells) * shell.b for shell in table.shells]
    return [1000.0 * place for place in range(1, len(table.shells) + 1)]
