"""The convergence plot: the descent on show, against the best found, the paper's value and the bound."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from grassview.base.arrays import Floats
from grassview.catalog.published import paper_value
from grassview.geometry import best_bound
from grassview.gui.model.document import Document
from grassview.gui.model.progress import Curve
from grassview.gui.widgets.parts import column, label
from grassview.gui.widgets.plot import DASHED, DOTTED, SOLID, Plot
from grassview.render.descent.timeline import Motion
from grassview.render.values import Readout

# A plot takes as long to draw as the picture does, and need not keep up with it.
_REDRAW_MS = 125
# A level further above the curves than this share of their height would flatten them.
_HEADROOM = 0.12


@dataclass(frozen=True)
class _Level:
    colour: str
    style: Qt.PenStyle
    sign: str


_LEVELS = {
    "best": _Level("text", SOLID, "──"),
    "paper": _Level("good", DOTTED, "┈┈"),
    "bound": _Level("warning", DASHED, "╌╌"),
}


def _across(steps: Floats | float) -> Floats:
    """Steps are on a log scale, so that the quick beginning shows, and methods far apart share a plot."""
    return np.log10(1 + np.asarray(steps))


def _points(curve: Curve, reading: Readout) -> tuple[Floats, Floats]:
    steps, values = np.reshape(curve, (-1, 2)).T
    return _across(steps), reading(values)


class ConvergencePlot(QWidget):
    """Nothing is written inside the plot: the legend is under it, so no label can cover a curve."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.plot = plot = Plot(document, "Convergence", "The objective at each step of the descent on show.")
        for name, level in _LEVELS.items():
            plot.add_level(name, level.colour, level.style)
            plot.add_points(f"{name} above", level.colour, 11, "t1")
        plot.add_curve("compared", "muted", 1.6)
        plot.add_curve("to come", "border", 1.4)
        plot.add_curve("descent", "accent", 2.2)
        plot.add_points("now", "accent", 9)
        plot.getAxis("bottom").setTicks(
            [[(0, "0"), *((float(_across(10**k)), f"{10**k:,}") for k in range(1, 7))]]
        )
        self.legend = label(wrap=True, rich=True)
        self.legend.setMargin(5)
        self.legend.setMinimumHeight(2 * self.fontMetrics().lineSpacing() + 12)
        self.legend.setAlignment(Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignHCenter)
        self.setLayout(column(plot, self.legend, spacing=0, grow=plot))
        self._drawn: object = None
        self._throttle = QTimer(self, singleShot=True, interval=_REDRAW_MS)
        self._throttle.timeout.connect(self.refresh)
        for signal in (
            document.progress_changed,
            document.packing_changed,
            document.learned,
            document.settings_changed,
            document.theme_changed,
        ):
            signal.connect(self._soon)
        document.theme_changed.connect(self.refresh)

    def _soon(self) -> None:
        if self.isVisible() and not self._throttle.isActive():
            self._throttle.start()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _step_on_show(self) -> float:
        """How far along the descent the picture is. Before it that is −1, and after it infinity."""
        moment = self._document.moment
        if moment is not None and moment.step is not None:
            return moment.step
        before = moment is not None and moment.motion is Motion.GLIDE and moment.purpose == "the start"
        return -1 if before else np.inf

    def refresh(self) -> None:
        document, plot, progress = self._document, self.plot, self._document.progress
        cell, metric = document.packing.space, document.metric
        field = document.packing.field
        goal = document.goal
        published = paper_value(*cell, metric, field=field) if goal.plain else None
        values = {
            "best": progress.best_value,
            "paper": published.value if published else None,
            "bound": best_bound(*cell, metric, field=field).value if goal.plain else None,
        }
        step = self._step_on_show()
        reading = goal.readout
        state = cell, reading.name, values, step, progress.descent, progress.compared, document.theme
        if state == self._drawn:
            return
        self._drawn = state
        x, y = _points(progress.descent, reading)
        other_x, other_y = _points(progress.compared, reading)
        now = min(float(_across(max(step, 0))), x.max(initial=0))
        here = np.array([now] if len(x) and step >= 0 else [])
        passed = np.append(x[x < now], here)
        plot.set_data("descent", passed, np.interp(passed, x, y) if len(x) else [])
        plot.set_data("now", here, np.interp(here, x, y) if len(x) else [])
        plot.set_data("to come", x, y)
        plot.set_data("compared", other_x, other_y)

        levels = {name: float(reading(value)) for name, value in values.items() if value is not None}
        heights = np.concatenate([y, other_y, [levels["best"]] if "best" in levels else []])
        low, high = (heights.min(), heights.max()) if len(heights) else (0.0, max(levels.values(), default=1))
        low = min(low, high * (1 - 1e-4))
        top = high + _HEADROOM * (high - low)
        right = max(x.max(initial=1), other_x.max(initial=1)) if len(x) else 3
        plot.setRange(xRange=(0, right), yRange=(low, top), padding=0.03)
        entries = [("accent", "━━ the paper's method" if progress.by_paper else "━━ descent")]
        if progress.compared:
            entries.append(("muted", "━━ ours" if progress.by_paper else "━━ the paper's method"))
        for place, (name, level) in enumerate(_LEVELS.items()):
            height = levels.get(name)
            above = height is not None and bool(height > top)
            plot.set_level(name, None if above else height)
            plot.set_data(f"{name} above", [right * (0.85 + 0.06 * place)] * above, [top] * above)
            if (value := values[name]) is not None:
                entries.append(
                    (level.colour, f"{'▲' if above else level.sign} {name} {reading.text(value, -2)}")
                )
        plot.set_texts("", "step", f"{reading.name} ({reading.unit})" if reading.unit else reading.name)
        self.legend.setText(
            " &nbsp; ".join(
                f'<span style="color: {getattr(document.theme, colour)}">{text.replace(" ", "&nbsp;")}</span>'
                for colour, text in entries
            )
        )
