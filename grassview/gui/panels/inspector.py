"""The right panel: what is known about the packing."""

import math

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QLabel

from grassview.analysis.symmetry import Symmetry
from grassview.base.wording import describe
from grassview.catalog.published import BEST_LISTED_DATE
from grassview.geometry import Metric, principal_angles
from grassview.geometry.plucker import plucker_coordinates
from grassview.gui.model.facts import Facts, Structure
from grassview.gui.widgets.parts import Scrolling, button, column, formula, label, row, tip
from grassview.gui.workbench import Workbench

_MOST_LISTED = 6
_MOST_COORDINATES = 21
_SECTIONS = {
    "Least distance": {
        "d_c²": "The least squared chordal distance: Σ sin²θ over a pair's principal angles.",
        "d_g²": "The least squared geodesic distance: Σ θ².",
        "Angle": "The least, over all pairs, of the largest principal angle. For lines, the least angle.",
    },
    "Against": {
        "Bound": "No packing of this size can do better, in the chosen metric.",
        "Gap": "The bound less this packing's value.",
        "Paper": "The value in the tables of Conway, Hardin and Sloane.",
        "Listed": f"The best value in Henry Cohn's table on {BEST_LISTED_DATE}.",
    },
    "Structure": {
        "Kind": "A simplex has all distances equal, and an orthoplex embeds at right angles. "
        "Equiangular pairs share their principal angles, which are all equal if equi-isoclinic. "
        "A tight frame's projections sum to a multiple of the identity.",
        "Contacts": "The pairs at the least distance.",
        "Rattlers": "Subspaces that can move without changing the least distance. Dotted rings mark them.",
        "Group": "The order of the group of orthogonal maps that permute the subspaces.",
        "Held part": "The group of the subspaces that do not rattle, where it is larger.",
        "Name": "The group's orbifold name and its ±G structure, as in the paper's Table 1.",
        "Orbits": "The sizes of the group's orbits on the subspaces.",
        "Sharing": "The largest correlation between two shares yᵢ = Aᵢx of one random vector: the cosine of "
        "the least principal angle.",
        "Angles": "The distinct sets of principal angles, nearest first, with the number of pairs of each.",
    },
    "Selected": {
        "Subspace": "Click one in any view, or press [ and ].",
        "Nearest": "Its nearest neighbours.",
        "At": "Their squared distance from it.",
        "Plücker": "Its Plücker coordinates, the n × n minors of its basis. For a line, its unit vector.",
        "Between": "The principal angles between the two selected subspaces.",
    },
}


def _some(items: list[str], separator: str = ", ") -> str:
    more = (
        [f"and {len(items) - _MOST_LISTED:,} more"] if len(items) > _MOST_LISTED + 1 else items[_MOST_LISTED:]
    )
    return separator.join(items[:_MOST_LISTED] + more)


def _degrees(angles: np.ndarray) -> str:
    return " ".join(f"{round(angle, 2):g}°" for angle in np.degrees(angles[:8])) + " …" * (len(angles) > 8)


def _order(symmetry: Symmetry) -> str:
    return "infinite" if symmetry.order is None else f"order {symmetry.order:,}"


def _fact_rows(facts: Facts) -> dict[str, str]:
    summary, standing = facts.summary, facts.standing
    return {
        "d_c²": f"{summary.least[Metric.CHORDAL]:.10f}",
        "d_g²": f"{summary.least[Metric.GEODESIC]:.10f}",
        "Angle": f"{math.degrees(math.sqrt(summary.least[Metric.MAX_ANGLE])):.6f}°",
        "Bound": f"{summary.bound.value:.6f}, {summary.bound.name}",
        "Gap": f"{max(summary.gap, 0):.3g}",
        "Paper": f"{standing.paper.value:.{6 if facts.packing.n == 1 else 4}f}" if standing.paper else "",
        "Listed": f"{standing.listed:.10f}" if standing.listed else "",
        "Kind": ", ".join(summary.properties),
        "Contacts": f"{len(facts.contacts):,}",
    }


def _structure_rows(structure: Structure) -> dict[str, str]:
    loose, symmetry, named = structure.rattlers, structure.symmetry, structure.point_group
    shown = zip(structure.angles[:_MOST_LISTED], structure.counts, strict=False)
    sets = [f"{_degrees(angles)} ×{count:,}" for angles, count in shown]
    if len(structure.angles) > _MOST_LISTED:
        sets[3:] = [f"and {len(structure.angles) - 3:,} more"]
    sizes = sorted((len(orbit) for orbit in symmetry.orbits), reverse=True) if symmetry else []
    return {
        "Rattlers": "all: not a local optimum" if len(loose) == structure.packing.N else str(len(loose)),
        "Group": _order(symmetry) if symmetry else structure.problem,
        "Held part": _order(structure.held) if structure.held else "",
        "Name": f"{named.orbifold.replace('x', '×')}, {named.structure}" if named else "",
        "Orbits": _some([*map(str, sizes)], " + ") if sizes and sizes[0] > 1 else "",
        "Sharing": f"{np.cos(structure.angles.min()):.6f}",
        "Angles": "\n".join(sets),
    }


class Inspector(Scrolling):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._document = bench.document
        self.title, self.origin = label(kind="title"), label(kind="muted", wrap=True)
        self.standing = label(kind="accent", wrap=True)
        self.standing.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.standing.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.values: dict[str, QLabel] = {}
        self._form = QFormLayout(verticalSpacing=2, horizontalSpacing=9)
        self._headings = {section: label(section, "heading") for section in _SECTIONS}
        for section, rows in _SECTIONS.items():
            self._form.addRow(self._headings[section])
            for key, help in rows.items():
                name, value = label(formula(key), "muted", rich=True), label(wrap=True)
                name.setAlignment(Qt.AlignmentFlag.AlignTop)
                name.setMinimumHeight(self.fontMetrics().height() + 1)  # room for a subscript's tail
                value.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
                value.setAccessibleDescription(help)
                for widget in (name, value):
                    widget.setToolTip(tip(help))
                self._form.addRow(name, value)
                self.values[key] = value
        tools = row(
            *(button(bench.actions[key], wide=True) for key in ("tidy", "generators", "certificate")),
            spacing=3,
        )
        self.show_layout(
            column(self.title, self.origin, self.standing, self._form, None, tools, margin=9, spacing=2)
        )
        for signal in (
            self._document.facts_changed,
            self._document.selection_changed,
            self._document.committed,
        ):
            signal.connect(self._follow)

    def _follow(self) -> None:
        if self._document.live:
            self._document.turns.ask(self.refresh)
        else:
            self.refresh()

    def _selection_rows(self, facts: Facts) -> dict[str, str]:
        selection = self._document.selection
        if not selection:
            return {}
        nearest = facts.neighbours(selection[-1])
        rows = {
            "Subspace": " and ".join(str(index + 1) for index in selection),
            "Nearest": _some([str(index + 1) for index in nearest]),
            "At": f"{facts.table[selection[-1], nearest].min():.10f}",
        }
        if math.comb(facts.packing.m, facts.packing.n) <= _MOST_COORDINATES:
            minors = plucker_coordinates(facts.packing[selection[-1]])
            rows["Plücker"] = " ".join(f"{minor:.4f}" for minor in minors.round(4) + 0.0)
        if len(selection) == 2:
            rows["Between"] = _degrees(principal_angles(*(facts.packing[index] for index in selection)))
        return rows

    def refresh(self) -> None:
        document, facts, structure = self._document, self._document.facts, self._document.structure
        self.title.setText(describe(document.packing.space, typeset=True))
        self.origin.setText(document.title)
        rows = dict.fromkeys(("d_c²", "d_g²", "Angle"), "…")
        if facts is not None:
            rows = _fact_rows(facts) | self._selection_rows(facts)
            self.standing.setText(facts.standing.text[:1].upper() + facts.standing.text[1:])
        else:
            self.standing.clear()
        rows |= _structure_rows(structure) if structure else {} if document.live else {"Group": "…"}
        for key, value in self.values.items():
            value.setText(rows.get(key, ""))
            self._form.setRowVisible(value, bool(rows.get(key)))
        for section, heading in self._headings.items():
            self._form.setRowVisible(heading, any(rows.get(key) for key in _SECTIONS[section]))
