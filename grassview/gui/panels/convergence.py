"""The bottom panel: how a search is going."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from grassview.base.arrays import Floats
from grassview.catalog.published import paper_value
from grassview.geometry import best_bound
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
        # The labels stand where the marks seldom are.
        for plot, places in ((self.descent, (0.08, 0.23)), (self.spread, (0.76, 0.92))):
            plot.add_level("bound", "warning", DASHED, places[0])
            plot.add_level("paper", "good", DOTTED, places[1])
        self.descent.add_level("best", "text", SOLID, 0.36)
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
        self._throttle = QTimer(self, singleShot=True, interval=140)
        self._throttle.timeout.connect(self._ask)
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

    def _parts(self) -> tuple[Callable[[], None], ...]:
        return (self._show_descent, self._show_gap, self._show_spread) if self.isVisible() else ()

    def _ask(self) -> None:
        progress = self._document.progress
        if progress.descent[-1:] != self._shown[-1:]:
            self._shown = progress.descent
            with silent(self.scrubber):
                self.scrubber.setMaximum(len(progress.descent))
                self.scrubber.setValue(len(progress.descent))
        self.scrubber.setEnabled(bool(progress.descent))
        self.status.setText(
            progress.status or "Press Optimize to watch a search. Slow motion shows every step."
        )
        for part in self._parts():
            self._document.turns.ask(part)

    def refresh(self) -> None:
        """Bring every plot up to date at once."""
        self._ask()
        for part in self._parts():
            part()

    def _levels(self, plot: Plot | None = None) -> tuple[float, float | None]:
        """The bound and the paper's value, which are also set in `plot`."""
        progress = self._document.progress
        entry = paper_value(*progress.space, progress.metric)
        bound, paper = best_bound(*progress.space, progress.metric).value, entry.value if entry else None
        if plot is not None:
            plot.set_level("bound", bound)
            plot.set_level("paper", paper)
        return bound, paper

    def _curves(self, plot: Plot) -> dict[str, tuple[Floats, Floats]]:
        """The descents to draw. The plot's steps, and its mark for the frame on show, are set to suit."""
        progress, place = self._document.progress, self.scrubber.value()
        curves = {"current": _curve(progress.descent), "rival": _curve(progress.rival)}
        steps = curves["current"][0]
        plot.set_level("frame", steps[place] if place < len(steps) and not self._at_end else None)
        last = max(x.max(initial=3.4) for x, _ in curves.values())
        plot.setXRange(0, np.ceil(2 * last) / 2, padding=0.01)
        return curves

    @property
    def _at_end(self) -> bool:
        return self.scrubber.value() == self.scrubber.maximum()

    def _show_descent(self) -> None:
        progress, plot = self._document.progress, self.descent
        (bound, _), curves = self._levels(plot), self._curves(plot)
        plot.set_level("best", progress.best_value)
        for name, (x, y) in curves.items():
            plot.set_data(name, x, y)
        # The first steps from a random start would flatten all the rest.
        low = min([np.quantile(y, 0.25) for _, y in curves.values() if len(y)], default=0)
        plot.setYRange(min(np.floor(20 * low / bound), 19) * bound / 20, bound, padding=0.08)
        title = "{accent:current} by step"
        if progress.rival:
            other = next(name for method, name in _NAMES.items() if method != progress.method)
            title = f"by step: {{accent:{_NAMES[progress.method]}}} and {{muted:{other}}}"
        plot.set_texts(f"{progress.metric.symbol}, {title}")

    def _show_gap(self) -> None:
        plot, curves = self.gap, self._curves(self.gap)
        best = max(y.max(initial=self._document.progress.best_value or 0) for _, y in curves.values())
        for name, (x, y) in curves.items():
            plot.set_data(name, x, _log_gap(best - y))
        steps, values = curves["current"]
        plot.set_data("to bound", steps, _log_gap(self._levels()[0] - values))
        plot.set_texts("Gap to the {accent:best} and the {warning:bound}")

    def _show_spread(self) -> None:
        plot, (bound, paper) = self.spread, self._levels(self.spread)
        outcomes = sorted(self._document.progress.outcomes, key=lambda outcome: outcome.index)
        starts = np.array([each.index + 1 for each in outcomes], dtype=int)
        values = np.array([each.value for each in outcomes])
        plot.set_data("starts", starts, values)
        plot.set_data("best", np.repeat(starts, 2)[1:], np.repeat(np.maximum.accumulate(values), 2)[:-1])
        plot.setXRange(0, 2 ** np.ceil(np.log2(starts.max(initial=8))), padding=0.02)
        low, high = (np.quantile(values, 0.1), max(values.max(), paper or 0)) if len(values) else (0, bound)
        plot.setYRange(min(low, high * 0.995), high, padding=0.15)
        plot.set_texts("Result of {accent:each start}, and the {text:best}")
