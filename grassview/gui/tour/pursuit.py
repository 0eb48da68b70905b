"""What is measured about the tour's path: an index along it, and its coverage."""

from PySide6.QtCore import QObject, QTimer

from grassview.base.errors import InputError
from grassview.data.colouring import Colouring
from grassview.gui.model.document import Document
from grassview.gui.model.tour import Ranking, Tour
from grassview.gui.tasks import Task, Tasks
from grassview.gui.tour.commands import TourCommands
from grassview.tour.coverage import coverage
from grassview.tour.guided import Climb, refine
from grassview.tour.indices import Index

_MOST_RANKED = 500


def _index(tour: Tour, name: str, colouring: Colouring | None) -> Index:
    return Index(name, tour.dataset.points, colouring.codes if colouring and colouring.categories else None)


class Pursuit(QObject):
    def __init__(self, document: Document, tasks: Tasks, touring: TourCommands) -> None:
        super().__init__(document)
        self._document, self._tasks, self._touring = document, tasks, touring
        self._ranked: tuple[object, ...] = ()
        self._covered: object = None
        # A running search changes the path often, and only the last one is worth measuring.
        self._delay = QTimer(self, singleShot=True, interval=600)
        self._delay.timeout.connect(self._measure_coverage)
        document.touring.routed.connect(self._refresh)
        document.touring.restyled.connect(self._refresh)

    def set_index(self, name: str) -> None:
        self._document.touring.set_index(name)
        self._refresh()

    def _refresh(self) -> None:
        tour = self._touring.tour
        path, name, colouring = tour.route.path, tour.index, tour.colouring
        if path is not self._covered:
            self._covered = path
            self._document.touring.set_coverage(None)
            self._tasks.cancel("coverage")
            self._delay.start()
        if (path, name, colouring) == self._ranked:
            return
        self._ranked = path, name, colouring
        self._document.touring.set_ranking(None)

        def work(task: Task) -> Ranking | None:
            if len(path) > _MOST_RANKED:
                return None
            index = _index(tour, name, colouring)
            return Ranking(index.values(path.planes, task.cancel), *index.along(path, 300, task.cancel))

        def failed(error: Exception) -> None:
            if not isinstance(error, InputError):
                raise error
            self._document.say(f"No ranking: {error}")

        self._tasks.run("ranking", work, self._document.touring.set_ranking, failed=failed)

    def _measure_coverage(self) -> None:
        tour = self._touring.tour
        path = tour.route.path

        if not path.still and len(path) <= _MOST_RANKED:
            self._tasks.run(
                "coverage",
                lambda task: coverage(path, cancel=task.cancel),
                self._document.touring.set_coverage,
            )

    def refine(self) -> None:
        """Climb the index from the view on show, or from the plane that it is gliding to."""
        tour = self._touring.tour
        player, name, colouring, columns = tour.player, tour.index, tour.colouring, tour.columns
        frame = player.destination
        self._touring.play(False)

        def done(climb: Climb) -> None:
            if self._document.touring.current is tour:
                self._touring.steer(lambda player: player.glide_to(climb.frames))
                self._document.say(f"The index climbs from {climb.values[0]:.4g} to {climb.values[-1]:.4g}.")

        def work(task: Task) -> Climb:
            return refine(_index(tour, name, colouring), frame, columns, task.cancel)

        self._tasks.run("refine", work, done, label="Refining the view")
