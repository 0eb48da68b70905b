"""Opens datasets and plays their tours. Its `routing` changes the path, and its `styling` the look."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QElapsedTimer, QObject, Qt, QTimer

from grassview.data.preparation import Preparation
from grassview.data.table import Table
from grassview.gui.commands.searching import SearchCommands
from grassview.gui.model.document import Document
from grassview.gui.model.tour import OpenTour
from grassview.gui.tasks import Task, Tasks
from grassview.gui.tour.routing import Routing
from grassview.gui.tour.styling import Styling
from grassview.render.presentation import Style
from grassview.tour.plan import Plan
from grassview.tour.player import Player

_VIEWS_THAT_MOVE = ("tour", "binocular")


def _prepared_again(old: OpenTour, preparation: Preparation, task: Task) -> OpenTour:
    """The same table in the same style, with as much of the plan as still fits its axes."""
    dataset = preparation.apply(old.dataset.table, task.cancel)
    m = len(dataset.names)
    held = old.plan.held if dataset.names == old.dataset.names else None
    plan = Plan.of(m, dimension=min(old.plan.dimension, m), count=old.planes, held=held)
    shown = old.shown.style.present(dataset, plan.dimension).with_selection(old.shown.selection)
    tour = OpenTour.of(preparation, shown, plan, plan.first_route())
    return replace(tour, classes=old.classes, has_named_rows=old.has_named_rows)


class TourCommands(QObject):
    def __init__(self, document: Document, tasks: Tasks, searching: SearchCommands) -> None:
        super().__init__(document)
        self._document = document
        self._tasks = tasks
        self._model = document.touring
        self.restyle = self._model.restyle
        self.steer = self._model.steer
        self.routing = Routing(document, tasks, searching, self._is_playing)
        self.styling = Styling(document, tasks)
        self._clock = QElapsedTimer()
        self._timer = QTimer(self, interval=16, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)
        document.state_changed.connect(self._wake)
        document.place_changed.connect(self._wake)

    @property
    def tour(self) -> OpenTour:
        return self._model.tour

    def open(self, table: Table, preparation: Preparation, style: Style, then: Callable[[], object]) -> None:
        def work(task: Task) -> OpenTour:
            dataset = preparation.apply(table, task.cancel)
            plan = Plan.of(len(dataset.names))
            return OpenTour.of(preparation, style.present(dataset), plan, plan.first_route())

        def done(tour: OpenTour) -> None:
            self.start(tour)
            then()

        self._tasks.run("open", work, done, label="Preparing the data")

    def prepare_again(self, **changes: Any) -> None:
        """Another scaling, say. The style and the selected rows stay."""
        work = partial(_prepared_again, self.tour, replace(self.tour.preparation, **changes))
        self._tasks.run("open", work, partial(self.start, same_work=True), label="Preparing the data")

    def install(self, tour: OpenTour, same_work: bool = False) -> None:
        """Take over a tour, and leave the document's packing and workspace as they are."""
        self.routing.begin(tour)
        self._model.install(tour, same_work)

    def start(self, tour: OpenTour, same_work: bool = False) -> None:
        self.install(tour, same_work)
        self.routing.share_packing(tour.route)
        self._document.show_view("tour")

    def play(self, playing: bool) -> None:
        self.steer(lambda player: setattr(player, "playing", playing))

    def step(self, count: int) -> None:
        self.steer(partial(Player.step, count=count))

    def visit_plane(self, plane: int) -> None:
        """Glide to a plane of the path, and select it in the packing's views too."""
        self.steer(lambda player: player.glide_to_plane(plane))
        if self.tour.route.packing == self._document.packing:
            self._document.select(self.tour.route.order[plane])

    def drag_axis(self, axis: int, tip: tuple[float, float]) -> None:
        """Put an axis at a point of the dial. In three dimensions it keeps its depth as far as it can."""
        scene = self.tour.scene
        seen = scene.facing(self.tour.player.frame)[:, axis].copy()
        seen[:2] = tip[: len(seen)]
        point = seen @ scene.view.camera() if len(seen) == 3 else seen
        self.steer(lambda player: player.drag(axis, point))

    def close(self) -> None:
        self._timer.stop()

    def _is_playing(self) -> bool:
        return self.tour.player.playing and self._timer.isActive()

    def _wake(self) -> None:
        tour = self._model.current
        if tour is None or not tour.player.moving or self._document.view not in _VIEWS_THAT_MOVE:
            self._timer.stop()
        elif not self._timer.isActive():
            self._clock.start()
            self._timer.start()

    def _tick(self) -> None:
        seconds = self._clock.nsecsElapsed() / 1e9
        self._clock.restart()
        self._model.tick(seconds)
