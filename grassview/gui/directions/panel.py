"""The side panel of the Explore workspace while a gradient table is open: its shells and their scores."""

import html
import re

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent

from grassview.directions.score import Spread
from grassview.gui.directions.commands import DirectionCommands
from grassview.gui.model.document import Document, TableScores
from grassview.gui.widgets.parts import (
    Actions,
    Scrolling,
    button,
    column,
    combo,
    fill,
    label,
    row,
    silent,
    slider,
    tip,
)
from grassview.render.palette import category_colours, css

_CAUTION = "Axes differ between scanners, and no export has been tried on one. Check a table on a phantom."
_HELP = (
    "Least angle: between the two closest lines, whose numbers follow.\n"
    "Largest hole: the angle from the emptiest spot to the nearest line.\n"
    "Energy: the sum over pairs of 1/|u − v| + 1/|u + v|. Lower is more even.\n"
    "Asymmetry: the length of the mean direction. Near 0 is balanced.\n"
    "Condition: of a fit of spherical harmonics up to that order. 1 is ideal."
)
# A reader's note may end by naming a flag of the command line, which is of no use here.
_FLAG_CLAUSE = re.compile(r"(?:; |: give |, which ).*--.*")


def _sentence(text: str) -> str:
    return f"{text if text.startswith(('b ', 'b_', 'b-')) else text[:1].upper() + text[1:]}."


def _score_rows(spread: Spread) -> dict[str, str]:
    rows = {}
    if spread.worst_pair is not None:
        first, second = spread.worst_pair
        rows["Least angle"] = f"{spread.min_angle_deg:.2f}° ({first + 1} and {second + 1})"
    rows["Largest hole"] = f"{spread.hole_deg:.1f}°"
    rows["Energy"] = f"{spread.energy:.6g}"
    rows["Asymmetry"] = f"{spread.asymmetry:.3f}"
    if spread.condition is not None:
        rows["Condition"] = f"{spread.condition:.3g} at order {spread.condition_order}"
    return rows


class DirectionsPanel(Scrolling):
    def __init__(self, document: Document, actions: Actions, directions: DirectionCommands) -> None:
        super().__init__()
        self._document = document
        self._directions = directions
        self.title = label("Gradient table", "title")
        self.origin = label(kind="muted", wrap=True)
        self.shown = label()
        self.first = slider(
            "First directions", "Show and score the scan as if it were cut short.", 1, 2, self._show_first
        )
        self.shell = combo("Shell on show", "Show one shell alone.", {}, self._show_shell)
        self.warnings = label(kind="warning", wrap=True)
        self.scores = label(wrap=True, rich=True)
        self.scores.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.scores.setToolTip(tip(_HELP))
        self.notes = label(kind="muted", wrap=True)
        tools = row(
            *(button(actions[f"{verb}-table"], wide=True) for verb in ("design", "arrange", "export"))
        )
        self.show_layout(
            column(
                self.title,
                self.origin,
                tools,
                row(self.shown, None, self.shell),
                self.first,
                self.warnings,
                self.scores,
                None,
                self.notes,
                margin=10,
            )
        )
        self.setFocusProxy(self.first)
        for signal in (document.committed, document.options_changed):
            signal.connect(self._show_table)
        for signal in (document.learned, document.theme_changed):
            signal.connect(self._show_scores)

    def showEvent(self, event: QShowEvent) -> None:
        self._show_table()
        self._show_scores()

    def _show_first(self, count: int) -> None:
        self._directions.show(first=None if count == self.first.maximum() else count)

    def _show_shell(self, shell: int) -> None:
        self._directions.show(shell=None if shell < 0 else shell)

    def _show_table(self) -> None:
        document = self._document
        table = document.members.table
        if table is None:
            return
        count = len(table.weighted)
        view = document.table_view
        self.origin.setText(f"{document.title}\n{len(table)} rows, {table.is_b0.sum()} of them at b = 0")
        self.shown.setText(f"First {view.first} of {count}" if view.first else f"All {count} directions")
        with silent(self.first):
            self.first.setMaximum(count)
            self.first.setValue(view.first or count)
        choices = {-1: "All shells"} | {place: shell.label for place, shell in enumerate(table.shells)}
        fill(self.shell, choices, view.shell)
        self.shell.setMinimumWidth(self.fontMetrics().horizontalAdvance("0.888 b_max") + 34)
        self.shell.setVisible(len(table.shells) > 1)
        notes = [_sentence(_FLAG_CLAUSE.sub("", note)) for note in table.notes]
        self.notes.setText("\n".join([*notes, _CAUTION]))

    def _block(self, heading: str, rows: dict[str, str], remark: str = "") -> str:
        muted = f'style="color: {self._document.theme.muted}"'
        lines = [f'<tr><td colspan="2" style="padding-top: 9px"><b>{heading}</b></td></tr>']
        lines += [
            f"<tr><td width='40%' {muted}>{name}</td><td>{text}</td></tr>" for name, text in rows.items()
        ]
        if remark:
            lines.append(f'<tr><td colspan="2" {muted}><small>{html.escape(remark)}</small></td></tr>')
        return "".join(lines)

    def _blocks(self, scores: TableScores) -> list[str]:
        score = scores.score
        colours = category_colours(len(scores.table.shells))
        blocks = []
        for shell, number, standing in zip(score.shells, scores.shell_numbers, scores.standings, strict=True):
            dot = f'<span style="color: {css(colours[number])}">●</span>'
            heading = f"{dot} {shell.label} · {shell.count} directions"
            blocks.append(self._block(heading, _score_rows(shell), _sentence(standing)))
        if len(score.shells) > 1:
            rows = _score_rows(score.combined)
            if score.cheng_score_deg is not None:
                rows["Cheng's score"] = f"{score.cheng_score_deg:.2f}°"
            blocks.append(self._block(f"Together · {score.combined.count} directions", rows))
        return blocks

    def _show_scores(self) -> None:
        """The last scores stay until the next arrive, so that the panel does not flicker during a drag."""
        scores = self._document.latest_scores
        if scores is None or not self.isVisible():
            return
        self.scores.setText(f'<table width="100%">{"".join(self._blocks(scores))}</table>')
        warnings = scores.score.warnings
        more = [f"And {len(warnings) - 3} more."] if len(warnings) > 3 else []
        self.warnings.setText("\n".join([*map(_sentence, warnings[:3]), *more]))
        self.warnings.setVisible(bool(warnings))
