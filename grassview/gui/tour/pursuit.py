"""What is measured about the tour's path: an index along it, and its coverage."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QTimer

from grassview.base.errors import InputError
from grassview.gui.model.document import Document
from grassview.gui.model.tour import OpenTour, Ranking
from grassview.gui.tasks import Task, Tasks
from grassview.gui.tour.commands import TourCommands
from grassview.tour.guided import Climb
from grassview.tour.indices import Index

_MOST_RANKED = 500


def _index_of(tour: OpenTour) -> Callable[[], Index]:
    """The index as it is chosen now, to be built on a worker thread."""
    return partial(Index.of, tour.index, tour.dataset, tour.classes, tour.shown.style.colour)


class Pursuit(QObject):
    def __init__(self, document: Document, tasks: Tasks, touring: TourCommands) -> None:
        super().__init__(document)
        self._document = document
        self._tasks = tasks
        self._touring = touring
        self._ranked: tuple[object, ...] = ()
        self._covered: object = None
        # A running search changes the path often, and only the last one is worth measuring.
        self._delay = QTimer(self, singleShot=True, interval=600)
        self._delay.timeout.connect(self._measure_coverage)
        document.touring.routed.connect(self._refresh)
        document.touring.restyled.connect(self._refresh)

    def set_index(self, name: str) -> None:
        self._document.touring.set_index(name, self._touring.tour.classes)
        self._refresh(anew=True)

    def set_classes(self, label: str) -> None:
        """The label for an index that needs classes, or "" for the colour."""
        self._document.touring.set_index(self._touring.tour.index, label or None)
        self._refresh(anew=True)

    def _refresh(self, anew: bool = False) -> None:
        tour = self._touring.tour
        path = tour.route.path
        if path is not self._covered:
            self._covered = path
            self._document.touring.set_coverage(None)
            self._tasks.cancel("coverage")
            self._delay.start()
        ranked = path, tour.shown.style.colour, tour.dataset
        if ranked == self._ranked and not anew:
            return
        self._ranked = ranked
        make_index = _index_of(tour)
        self._document.touring.set_ranking(None)

        def work(task: Task) -> Ranking | None:
            if len(path) > _MOST_RANKED:
                return None
            index = make_index()
            return Ranking(index.values(path.planes, task.cancel), *index.along(path, 300, task.cancel))

        def failed(error: Exception) -> None:
            if not isinstance(error, InputError):
                raise error
            self._document.say(f"No ranking: {error}")

        self._tasks.run("ranking", work, self._document.touring.set_ranking, failed=failed)

    def _measure_coverage(self) -> None:
        tour = self._touring.tour
        path = tour.route.path
        plan = tour.plan
        if not path.still and len(path) <= _MOST_RANKED:
            self._tasks.run(
                "coverage",
                lambda task: plan.coverage(path, task.cancel),
                self._document.touring.set_coverage,
            )

    def refine(self) -> None:
        """Climb the index from the view on show, or from the plane that it is gliding to."""
        tour = self._touring.tour
        plan = tour.plan
        make_index = _index_of(tour)
        frame = tour.player.destination
        self._touring.play(False)

        def done(climb: Climb) -> None:
            if self._document.touring.current is tour and tour.plan is plan:
                self._touring.steer(lambda player: player.glide_to(climb.frames))
                self._document.say(f"The index climbs from {climb.values[0]:.4g} to {climb.values[-1]:.4g}.")

        def work(task: Task) -> Climb:
            return plan.climb(make_index(), frame, task.cancel)

        self._tasks.run("refine", work, done, label="Refining the view")
