"""The list of a search's distinct optima: finding their groups, and going to see them."""

from functools import partial

from PySide6.QtCore import QObject

from grassview.geometry import Packing
from grassview.gui.commands.playback import Playback
from grassview.gui.model.document import Document, is_real
from grassview.gui.model.goal import Goal
from grassview.gui.model.structure import find_groups
from grassview.gui.tasks import Task, Tasks
from grassview.search.optima import Optimum

# While a search runs, only the groups of its best few optima are worth the processor's time.
_NAMED_WHILE_RUNNING = 8


class OptimaCommands(QObject):
    def __init__(self, document: Document, tasks: Tasks, playback: Playback) -> None:
        super().__init__(document)
        self._document = document
        self._tasks = tasks
        self._playback = playback
        document.progress_changed.connect(self._name_next_group)
        document.place_changed.connect(self._name_next_group)

    def visit(self, key: int) -> None:
        optima = self._document.progress.optima
        if optima and optima[0].key == key:
            self._playback.return_to_best()
        elif optimum := next((each for each in optima if each.key == key), None):
            self._playback.visit(optimum, partial(_polished, self._document.goal))

    def _name_next_group(self) -> None:
        """One at a time, and only while nothing moves, since this competes with painting for the GIL."""
        document = self._document
        progress, metric = document.progress, document.metric
        if (
            progress.playing
            or document.workspace != "optimize"
            or not (progress.optima and is_real(document))
        ):
            self._tasks.cancel("optimum")
            return
        wanted = progress.optima[:_NAMED_WHILE_RUNNING] if progress.running else progress.optima
        optimum = next((each for each in wanted if each.key not in progress.groups), None)
        if optimum is None or "optimum" in self._tasks.keys:
            return

        goal = document.goal

        def work(task: Task) -> str:
            task.pause(0.25 if progress.running else 0.02)
            return find_groups(_polished(goal, optimum), metric, task.cancel).text

        def done(text: str) -> None:
            document.report(groups={**document.progress.groups, optimum.key: text})

        self._tasks.run("optimum", work, done)


def _polished(goal: Goal, optimum: Optimum) -> Packing:
    return goal.from_search(optimum.outcome.polished())
