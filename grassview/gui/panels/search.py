"""The side panel of the Optimize workspace: the plot, the optima, and the search's settings."""

from PySide6.QtWidgets import QLineEdit, QWidget

from grassview.gui.commands.optima import OptimaCommands
from grassview.gui.commands.searching import SearchCommands
from grassview.gui.model.document import Document
from grassview.gui.model.goal import OBJECTIVES
from grassview.gui.model.progress import METHODS
from grassview.gui.panels.convergence import ConvergencePlot
from grassview.gui.panels.optima import OptimaList
from grassview.gui.widgets.parts import (
    Actions,
    Fold,
    button,
    column,
    combo,
    form,
    having,
    label,
    select,
    silent,
    spin,
    tip,
    yielding,
)

_GROUP = (
    "Search only among packings with this symmetry: cycles of coordinates such as (1,2,3)(4,5), or a file of "
    "orthogonal matrices. Put ; between generators."
)


class SearchPanel(QWidget):
    def __init__(
        self, document: Document, actions: Actions, searching: SearchCommands, optima: OptimaCommands
    ) -> None:
        super().__init__()
        self._document = document
        configure = searching.configure
        self.status = yielding(label(kind="title"))
        self.status.setMargin(7)
        self.convergence = ConvergencePlot(document)
        self.optima = OptimaList(document, optima)
        self.objective = combo(
            "Objective",
            "The least distance cares only for the closest pair. Electrostatic energy spreads all evenly.",
            OBJECTIVES,
            searching.choose_objective,
        )
        self.method = combo(
            "Method",
            "By default the search shares its time among all its strategies, by what has paid.",
            {key: title for key, (title, _) in METHODS.items()},
            lambda key: configure(method=key),
        )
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
        fields = form(
            {
                "Objective": self.objective,
                "Method": self.method,
                "Time": self.seconds,
                "Seed": self.seed,
                "Symmetry": self.group,
            }
        )
        self.settings = Fold("Settings of the search", column(fields, button(actions["best_only"])))
        layout = column(
            self.status, self.convergence, self.optima, column(self.settings, margin=5), spacing=0
        )
        self.optima.setFixedHeight(11 * self.fontMetrics().height() + 20)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.setFocusProxy(self.optima)
        document.settings_changed.connect(self._show_settings)
        document.committed.connect(self._show_settings)
        document.progress_changed.connect(self._show_status)
        self._show_settings()
        self._show_status()

    def _show_status(self) -> None:
        pinned = self._document.members.pinned
        status = self._document.progress.status or "No search yet"
        self.status.setText(f"{status} · {len(pinned)} pinned" if pinned else status)

    def _show_settings(self) -> None:
        settings = self._document.search_settings
        with silent(self.seconds, self.seed):
            self.seconds.setValue(round(settings.seconds))
            self.seed.setValue(settings.seed)
        select(self.method, settings.method)
        select(self.objective, self._document.objective)
