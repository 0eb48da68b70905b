"""The left panel: which space, and the optimizer's controls."""

from PySide6.QtWidgets import QLineEdit

from grassview.base.limits import MAX_DIMENSION, MAX_SUBSPACES
from grassview.geometry import Metric
from grassview.gui.control.searching import METHODS
from grassview.gui.widgets.parts import (
    Scrolling,
    button,
    column,
    combo,
    form,
    having,
    label,
    row,
    select,
    silent,
    slider,
    spin,
    tip,
)
from grassview.gui.workbench import Workbench

_DELAYS = (0.0, 0.004, 0.01, 0.02, 0.035, 0.06, 0.1, 0.17, 0.3)
_METRICS = {"chordal": "Chordal", "geodesic": "Geodesic", "max-angle": "Largest angle"}
_BUTTONS = ("insert", "remove", "pause", "step", "improve", "best_only")
_GROUP = (
    "Search only among packings with this symmetry: cycles of coordinates such as (1,2,3)(4,5), or a file of "
    "orthogonal matrices. Put ; between generators."
)


class SpacePanel(Scrolling):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench, self._document, configure = bench, bench.document, bench.searching.configure
        self.m = spin("m", "The dimension of the whole space.", 2, MAX_DIMENSION, self._open)
        self.n = spin(
            "n",
            "The dimension of each subspace: 1 for lines, 2 for planes.",
            1,
            MAX_DIMENSION - 1,
            self._open,
        )
        self.N = spin("N", "How many subspaces.", 2, MAX_SUBSPACES, self._open)
        self.metric_box = combo(
            "Metric",
            "Over the principal angles θ: chordal is Σ sin²θ, geodesic Σ θ², and the third the largest θ².",
            _METRICS,
            lambda name: bench.editing.set_metric(Metric(name)),
        )
        self.method = combo(
            "Method",
            "The portfolio shares its time among all the strategies. "
            "Comparing plots a fresh descent and the paper's together.",
            {key: title for key, (title, _) in METHODS.items()},
            lambda key: configure(method=key),
        )
        self.method.view().setMinimumWidth(self.method.view().sizeHintForColumn(0) + 24)
        self.seconds = spin(
            "Time", "How long a search may run.", 0, 86400, lambda value: configure(seconds=value)
        )
        self.seconds.setSuffix(" s")
        self.seconds.setSpecialValueText("No limit")
        self.seed = spin(
            "Seed", "The seed of the next search.", 0, 999_999, lambda value: configure(seed=value)
        )
        self.group = having(
            QLineEdit(), placeholderText="none", accessibleName="Prescribed group", toolTip=tip(_GROUP)
        )
        self.group.textChanged.connect(lambda text: configure(group=text))
        self.slow = slider(
            "Slow motion",
            "At the left is full speed. Further right, each step of a descent can be watched.",
            0,
            len(_DELAYS) - 1,
            lambda notch: configure(delay=_DELAYS[notch]),
        )
        self.slow.setPageStep(2)
        wide = {key: button(bench.actions[key], wide=True) for key in _BUTTONS}
        self.optimize = button(bench.actions["optimize"], "primary", wide=True)
        self.show_layout(
            column(
                label("Space", "heading"),
                form({"m": self.m, "n": self.n, "N": self.N, "Metric": self.metric_box}),
                row(wide["insert"], wide["remove"]),
                label("Search", "heading"),
                self.optimize,
                row(wide["pause"], wide["step"]),
                wide["improve"],
                form({"Method": self.method, "Time": self.seconds, "Seed": self.seed, "Group": self.group}),
                label("Slow motion", "heading"),
                self.slow,
                wide["best_only"],
                None,
                margin=9,
            )
        )
        self._document.committed.connect(self.refresh)
        bench.tasks.failed.connect(self.refresh)
        bench.searching.settings_changed.connect(self._show_settings)
        self.refresh()
        self._show_settings()

    def _open(self, _value: int) -> None:
        m = self.m.value()
        self._bench.editing.open_cell(m, min(self.n.value(), m - 1), self.N.value(), self._document.metric)

    def refresh(self) -> None:
        m, n, N = self._document.packing.space
        with silent(self.m, self.n, self.N):
            self.n.setMaximum(m - 1)
            for box, value in ((self.m, m), (self.n, n), (self.N, N)):
                box.setValue(value)
        select(self.metric_box, str(self._document.metric))

    def _show_settings(self) -> None:
        settings = self._bench.searching.settings
        with silent(self.seconds, self.seed, self.slow):
            self.seconds.setValue(round(settings.seconds))
            self.seed.setValue(settings.seed)
            self.slow.setValue(
                min(range(len(_DELAYS)), key=lambda notch: abs(_DELAYS[notch] - settings.delay))
            )
        select(self.method, settings.method)
