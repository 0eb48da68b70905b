"""Opens datasets, keeps the tour's path in step with the packing, and plays it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QElapsedTimer, QObject, Qt, QTimer

from grassview.base.arrays import Bools, Floats
from grassview.base.errors import InputError
from grassview.base.wording import counted
from grassview.data.dataset import prepare
from grassview.data.table import Table
from grassview.geometry import Packing
from grassview.gui.commands.searching import SearchCommands
from grassview.gui.model.document import Document
from grassview.gui.model.tour import Preparation, Route, Tour
from grassview.gui.tasks import Task, Tasks
from grassview.gui.tour import routes
from grassview.render.scene import Scene, default_slice
from grassview.tour.player import Player

DEFAULT_PLANES = 50
_VIEWS_THAT_MOVE = ("tour", "binocular")


def new_tour(
    table: Table, preparation: Preparation, colour: str | None, planes: int, task: Task
) -> tuple[Tour, routes.Planes]:
    """`colour` is a column's name, "" for none, or None for the best label."""
    dataset = prepare(table, **vars(preparation), cancel=task.cancel)
    colour = dataset.default_colour if colour is None else colour
    colouring = dataset.colouring(colour) if colour else None
    columns = np.ones(len(dataset.names), dtype=bool)
    choice = routes.first_planes(columns, planes)
    route = choice.route
    classes = colouring is not None and len(colouring.categories or ()) > 1
    scene = Scene.of(dataset.points).coloured(colouring)
    index = "pda" if classes else "holes"
    tour = Tour(dataset, preparation, scene, colouring, columns, route, Player(route.path), planes, index)
    return tour, choice


class TourCommands(QObject):
    def __init__(self, document: Document, tasks: Tasks, searching: SearchCommands) -> None:
        super().__init__(document)
        self._document, self._tasks, self._searching = document, tasks, searching
        self._model = document.touring
        self.restyle = self._model.restyle
        self.steer = self._model.steer
        self._followed: Packing | None = None
        self._clock = QElapsedTimer()
        self._timer = QTimer(self, interval=16, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)
        document.committed.connect(lambda: self._follow(document.packing, final=True))
        searching.improved.connect(lambda best: self._follow(best, final=False))
        document.state_changed.connect(self._wake)
        document.place_changed.connect(self._wake)

    @property
    def tour(self) -> Tour:
        return self._model.tour

    def open(
        self,
        load: Callable[[Task], Table],
        preparation: Preparation | None = None,
        colour: str | None = None,
        planes: int = DEFAULT_PLANES,
        then: Callable[[], object] | None = None,
    ) -> None:
        def work(task: Task) -> tuple[Tour, routes.Planes]:
            return new_tour(load(task), preparation or Preparation(), colour, planes, task)

        def done(found: tuple[Tour, routes.Planes]) -> None:
            self.install(found[0])
            self._use_planes(found[1])
            self._document.show_view("tour")
            if then is not None:
                then()

        self._tasks.run("open", work, done, label="Preparing the data")

    def install(self, tour: Tour) -> None:
        self._document.end_driving()
        self._tasks.cancel("route")
        self._followed = tour.route.packing
        self._model.install(tour)

    def _use_planes(self, choice: routes.Planes) -> None:
        """Make the tour's packing the document's, so that every view shows it and the optimizer drives it."""
        if (version := choice.version) is None:
            return
        self._document.end_driving()
        self._tasks.cancel("route")
        self._followed = version.packing if choice.ordered else None
        self._document.commit(replace(version, change="planes of the tour"))
        if choice.needs_search:
            self._searching.start(onward=True, for_tour=True)

    def prepare_again(self, **changes: Any) -> None:
        """Another scaling, say. The colours and the selected rows stay."""
        old = self.tour

        def keep_selection() -> None:
            if old.scene.selected is not None:
                self.restyle(selected=np.isin(self.tour.dataset.rows, old.dataset.rows[old.scene.selected]))

        colour = old.colouring.name if old.colouring else ""
        self.open(
            lambda _: old.dataset.table,
            replace(old.preparation, **changes),
            colour,
            old.planes,
            keep_selection,
        )

    def _follow(self, packing: Packing, final: bool) -> None:
        tour = self._document.touring.current
        if tour is None or tour.route.kind not in routes.PACKED or not routes.suits(packing, tour.width):
            return
        if packing is self._followed or (tour.route.kind == "contact" and not final):
            return
        self._followed = packing if final else None
        columns, kind = tour.columns, tour.route.kind

        def work(task: Task) -> Route:
            if kind == "packed" and final:
                task.post(
                    self._adopt, columns, routes.packed_route(packing, columns, kind, False, task.cancel)
                )
            return routes.packed_route(packing, columns, kind, final, task.cancel)

        def failed(error: Exception) -> None:
            if kind == "packed" or not isinstance(error, InputError):
                raise error
            self._document.say(f"Back to the shortest cycle: {error}")
            self.set_kind("packed")

        self._tasks.run("route", work, partial(self._adopt, columns), failed=failed, merge=not final)

    def _adopt(self, columns: Bools, route: Route) -> None:
        """Take over at the next plane, or now if the tour is at rest."""
        tour = self.tour
        if route.kind != tour.route.kind or columns is not tour.columns:
            return  # the user chose another tour while this one was being worked out
        self._model.adopt(route, at_next_plane=tour.player.playing and self._timer.isActive())

    def _reroute(self, kind: str, columns: Bools, planes: int) -> None:
        tour, shown = self.tour, self._document.history.current.packing
        frame = tour.player.frame
        usable = next((each for each in (tour.route.packing, shown) if each and planes == each.N), None)

        def work(task: Task) -> routes.Planes:
            if kind not in routes.PACKED or columns.sum() == 2:
                return routes.Planes(routes.plain_route(kind, columns, frame))
            if usable is not None and routes.suits(usable, int(columns.sum())):
                return routes.Planes(routes.packed_route(usable, columns, kind, True, task.cancel))
            return routes.first_planes(columns, planes)

        def done(found: routes.Planes) -> None:
            self._model.switch(found.route, columns, planes)
            self._use_planes(found)

        def failed(error: Exception) -> None:
            self._model.keep_route()
            self._tasks.report_failure(error)

        if self._document.progress.running and kind in routes.PACKED:
            self._document.end_driving()
        self._tasks.run("route", work, done, failed=failed, label="Finding the path")

    def set_kind(self, kind: str) -> None:
        self._reroute(kind, self.tour.columns, self.tour.planes)

    def set_planes(self, count: int) -> None:
        self._reroute("packed", self.tour.columns, count)

    def set_columns(self, columns: Bools) -> None:
        kind = self.tour.route.kind
        if columns.sum() < 2:
            self._document.say("A tour needs at least two columns.")
            self._model.keep_route()
        else:
            self._reroute("packed" if kind in ("contact", "saved") else kind, columns, self.tour.planes)

    def play_path(self, planes: Floats, name: str) -> None:
        """Play saved planes of all the columns."""
        self._tasks.cancel("route")
        columns = np.ones(len(self.tour.columns), dtype=bool)
        self._model.switch(
            routes.given_route(planes, columns, "saved", f"{len(planes)} planes of {name}"), columns
        )
        self.play(True)

    def select_rows(self, rows: Bools) -> None:
        self.restyle(selected=rows if rows.any() else None)
        self._document.say(
            f"{counted(int(rows.sum()), 'row')} selected. Shift adds, Ctrl removes, Esc clears."
        )

    def toggle_slice(self) -> None:
        scene = self.tour.scene
        self.restyle(slice=None if scene.slice else default_slice(scene.points))

    def toggle_class(self, code: int) -> None:
        self.restyle(hidden=self.tour.scene.hidden ^ {code})

    def colour_by(self, name: str) -> None:
        tour = self.tour
        self._tasks.run(
            "colour", lambda _: tour.dataset.colouring(name) if name else None, self._model.recolour
        )

    def play(self, playing: bool) -> None:
        self.steer(lambda player: setattr(player, "playing", playing))

    def step(self, count: int) -> None:
        self.steer(partial(Player.step, count=count))

    def visit_plane(self, plane: int) -> None:
        """Glide to a plane of the path, and select it in the packing's views too."""
        self.steer(lambda player: player.glide_to_plane(plane))
        if self.tour.route.packing == self._document.packing:
            self._document.select(self.tour.route.order[plane])

    def close(self) -> None:
        self._timer.stop()

    def _wake(self) -> None:
        tour = self._document.touring.current
        if tour is None or not tour.player.moving or self._document.view not in _VIEWS_THAT_MOVE:
            self._timer.stop()
        elif not self._timer.isActive():
            self._clock.start()
            self._timer.start()

    def _tick(self) -> None:
        seconds = self._clock.nsecsElapsed() / 1e9
        self._clock.restart()
        self._model.tick(seconds)
