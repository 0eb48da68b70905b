"""The bottom panel: how a search is going."""

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from grassview.base.arrays import Floats
from grassview.catalog.published import paper_value
from grassview.geometry import best_bound
from grassview.gui.model.progress import Progress
from grassview.gui.widgets.parts import column, holding, label, row, silent, slider, yielding
from grassview.gui.widgets.plot import DASHED, DOTTED, SOLID, Plot
from grassview.gui.workbench import Workbench
from grassview.search.results import Frame

_FLOOR = 1e-13
_NAMES = {"portfolio": "ours", "paper": "the paper's"}


def _curve(frames: tuple[Frame, ...]) -> tuple[Floats, Floats]:
    """Steps are on a log scale, so that methods a hundred times apart share a plot."""
    return np.log10([max(frame.step, 1) for frame in frames]), np.array([frame.value for frame in frames])


def _log_gap(gaps: Floats) -> Floats:
    return np.log10(np.maximum(gaps, _FLOOR))


class Convergence(QWidget):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._document, self._searching = bench.document, bench.searching
        document = bench.document
        self.descent = Plot(document, "Descent", "The least squared distance at each step of one descent.")
        self.gap = Plot(
            document, "Gap", "How far that descent is from the best packing found, and from the bound."
        )
        self.spread = Plot(document, "Starts", "Where each start ended. Hopeless ones are cut off early.")
        for plot in (self.descent, self.spread):
            plot.add_level("bound", "warning", DASHED, 0.1)
            plot.add_level("paper", "good", DOTTED, 0.3)
        self.descent.add_level("best", "text", SOLID, 0.5)
        for plot in (self.descent, self.gap):
            plot.add_curve("rival", "muted", 1.5)
            plot.add_curve("current", "accent", 1.8)
            plot.add_level("frame", "muted", SOLID, 0, angle=90)
            plot.getAxis("bottom").setTicks([[(power, f"{10**power:,}") for power in range(7)]])
        self.gap.add_curve("to bound", "warning", 1.2, DASHED)
        self.gap.getAxis("left").setTicks(
            [[(power, f"1e{power}" if power else "1") for power in range(-12, 1, 4)]]
        )
        self.gap.setYRange(-13, 0.5, padding=0)
        self.spread.add_points("starts", "accent")
        self.spread.add_curve("best", "text")
        self.status = yielding(label(kind="muted"))
        self.scrubber = slider(
            "Descent", "Go back through the last descent. At the right end is the result.", 0, 0, self._scrub
        )
        self.scrubber.setMinimumWidth(240)
        self.figure = holding(row(self.descent, self.gap, self.spread, spacing=0))
        below = row(
            label("Replay", "muted"), self.scrubber, self.status, margin=3, spacing=10, grow=self.status
        )
        below.setContentsMargins(9, 2, 9, 2)
        self.setLayout(column(self.figure, below, spacing=0, grow=self.figure))
        self._shown: tuple[Frame, ...] = ()
        self._throttle = QTimer(self, singleShot=True, interval=100)
        self._throttle.timeout.connect(self.refresh)
        document.progress_changed.connect(self._soon)
        document.committed.connect(self._rewind)

    def _soon(self) -> None:
        if not self._throttle.isActive():
            self._throttle.start()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _rewind(self) -> None:
        with silent(self.scrubber):
            self.scrubber.setValue(self.scrubber.maximum())
        self._soon()

    def _scrub(self, place: int) -> None:
        self._searching.pause(True)
        self._searching.scrub(place)
        self._soon()

    def refresh(self) -> None:
        if not self.isVisible():
            return
        progress = self._document.progress
        bound, paper = (
            best_bound(*progress.space, progress.metric).value,
            paper_value(*progress.space, progress.metric),
        )
        for plot in (self.descent, self.spread):
            plot.set_level("bound", bound)
            plot.set_level("paper", paper.value if paper else None)
        if [frame.step for frame in progress.descent[-1:]] != [
            frame.step for frame in self._shown[-1:]
        ] or not progress.descent:
            self._shown = progress.descent
            with silent(self.scrubber):
                self.scrubber.setMaximum(len(progress.descent))
                self.scrubber.setValue(len(progress.descent))
        self.scrubber.setEnabled(bool(progress.descent))
        self.status.setText(
            progress.status or "Press Optimize to watch a search. Slow motion shows every step."
        )
        self._show_descent(progress, bound)
        self._show_spread(progress, bound, paper.value if paper else None)

    def _show_descent(self, progress: Progress, bound: float) -> None:
        (steps, values), rival = _curve(progress.descent), _curve(progress.rival)
        best = max(progress.best_value or 0, *values[-1:], *rival[1][-1:], 0)
        self.descent.set_level("best", progress.best_value)
        for name, (x, y) in (("current", (steps, values)), ("rival", rival)):
            self.descent.set_data(name, x, y)
            self.gap.set_data(name, x, _log_gap(best - y))
        self.gap.set_data("to bound", steps, _log_gap(bound - values))
        place = self.scrubber.value()
        for plot in (self.descent, self.gap):
            plot.set_level("frame", steps[place] if place < len(steps) else None)
            plot.setXRange(
                0, max(np.ceil(2 * max(*steps[-1:], *rival[0][-1:], 0, 3.0)) / 2, 3.2), padding=0.01
            )
        # The first steps from a random start would flatten all the rest.
        low = min([np.quantile(y, 0.25) for y in (values, rival[1]) if len(y)], default=0)
        self.descent.setYRange(min(low, 0.98 * bound), bound, padding=0.08)
        symbol, title = progress.metric.symbol, "{accent:current} by step"
        if progress.rival:
            other = next(name for method, name in _NAMES.items() if method != progress.method)
            title = f"by step: {{accent:{_NAMES[progress.method]}}} and {{muted:{other}}}"
        self.descent.set_texts(f"{symbol}, {title}")
        self.gap.set_texts("Gap to the {accent:best} and the {warning:bound}")

    def _show_spread(self, progress: Progress, bound: float, paper: float | None) -> None:
        outcomes = sorted(progress.outcomes, key=lambda outcome: outcome.index)
        starts, values = (
            np.array([each.index + 1 for each in outcomes]),
            np.array([each.value for each in outcomes]),
        )
        self.spread.set_data("starts", starts, values)
        self.spread.set_data(
            "best", np.repeat(starts, 2)[1:], np.repeat(np.maximum.accumulate(values), 2)[:-1]
        )
        self.spread.setXRange(0, max(10, *starts[-1:], 0), padding=0.02)
        low, high = (np.quantile(values, 0.1), max(values.max(), paper or 0)) if len(values) else (0, bound)
        self.spread.setYRange(min(low, high * 0.995), high, padding=0.15)
        self.spread.set_texts("Result of {accent:each start}, and the {text:best}")
