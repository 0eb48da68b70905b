"""The tour's part of the document."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from grassview.base.arrays import Bools, Floats
from grassview.data.colouring import Colouring
from grassview.data.dataset import Dataset
from grassview.geometry import Packing
from grassview.render.scene import Scene
from grassview.tour.coverage import Coverage
from grassview.tour.path import TourPath
from grassview.tour.player import Player

KINDS = {
    "packed": "Packed: shortest cycle",
    "contact": "Packed: contact cycle",
    "grand": "Random grand tour",
    "little": "Little tour (axis pairs)",
    "local": "Local tour",
    "saved": "Saved path",
}


@dataclass(frozen=True)
class Preparation:
    """The arguments of `prepare`."""

    scaling: str = "standardise"
    missing: str = "drop"
    components: int | None = None


@dataclass(frozen=True, eq=False)
class Route:
    """A path and where it came from. Plane k of a packed one is subspace `order[k]` of `packing`."""

    path: TourPath
    kind: str
    description: str
    packing: Packing | None = None
    order: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False)
class Ranking:
    """An index's value at each plane, and along the lap."""

    values: Floats
    distances: Floats
    along: Floats


@dataclass(eq=False)
class Tour:
    """One dataset being toured."""

    dataset: Dataset
    preparation: Preparation
    scene: Scene
    colouring: Colouring | None
    columns: Bools  # which axes are switched on
    route: Route
    player: Player
    planes: int
    index: str
    ranking: Ranking | None = None
    coverage: Coverage | None = None
    # The arrow keys pan, unless they move the brush or steer an axis.
    brushing: bool = False
    steered_axis: int | None = None

    @property
    def width(self) -> int:
        return int(self.columns.sum())

    @property
    def plane_in_four(self) -> Floats | None:
        """The moving plane as one of G(4,2), while exactly four columns show."""
        frame = self.player.frame
        return (
            frame[:, self.columns] if self.width == 4 and abs(frame[:, ~self.columns]).sum() < 1e-6 else None
        )


class TourModel(QObject):
    """The open tour, if there is one. Like the document, it changes only through its methods."""

    opened = Signal()  # another dataset, or other settings
    routed = Signal()  # another path
    restyled = Signal()  # another scene
    measured = Signal()  # the ranking or the coverage
    moved = Signal()
    state_changed = Signal()  # anything that decides which actions apply

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.current: Tour | None = None
        self.edits = 0  # counts work that only a session keeps, such as selecting rows
        self._saved_edits = 0
        self._next_route: Route | None = None

    @property
    def tour(self) -> Tour:
        """The open tour, for code that runs only while there is one."""
        assert self.current is not None
        return self.current

    @property
    def unsaved(self) -> bool:
        return self.edits != self._saved_edits and self.tour.scene.selected is not None

    def mark_saved(self, edits: int) -> None:
        self._saved_edits = edits

    def install(self, tour: Tour) -> None:
        self.current = tour
        self._next_route = None
        self._saved_edits = self.edits
        self.opened.emit()
        self.routed.emit()
        self._announce_move()

    def _announce_move(self) -> None:
        self.moved.emit()
        self.state_changed.emit()

    def switch(self, route: Route, columns: Bools | None = None, planes: int | None = None) -> None:
        """Change path now, and with it perhaps the columns and the number of planes."""
        tour = self.tour
        if columns is not None:
            tour.columns = columns
            tour.steered_axis = None
        tour.planes = planes or (route.packing.N if route.packing else tour.planes)
        tour.route = route
        self._next_route = None
        tour.player.switch(route.path)
        self.routed.emit()
        self._announce_move()

    def adopt(self, route: Route, at_next_plane: bool) -> None:
        """Take a better packing's route. For the same planes only its description changes."""
        tour = self.tour
        if (route.packing, route.order) == (tour.route.packing, tour.route.order):
            tour.route = replace(route, path=tour.route.path)
            tour.player.pending = self._next_route = None
            self.routed.emit()
        elif at_next_plane:
            self._next_route = route
            tour.planes = len(route.order)
            tour.player.adopt(route.path)
        else:
            self.switch(route)

    def keep_route(self) -> None:
        """A change of path was refused, so the controls must show the present one again."""
        self.routed.emit()

    def restyle(self, **changes: Any) -> None:
        self.tour.scene = self.tour.scene.but(**changes)
        self.restyled.emit()
        if "selected" in changes:
            self.edits += 1
            self.state_changed.emit()

    def recolour(self, colouring: Colouring | None) -> None:
        self.tour.colouring = colouring
        self.tour.scene = self.tour.scene.coloured(colouring)
        self.restyled.emit()

    def set_tool(self, brushing: bool, steered_axis: int | None) -> None:
        self.tour.brushing = brushing
        self.tour.steered_axis = steered_axis
        self.restyled.emit()

    def set_index(self, name: str) -> None:
        self.tour.index = name
        self.set_ranking(None)

    def set_ranking(self, ranking: Ranking | None) -> None:
        self.tour.ranking = ranking
        self.measured.emit()

    def set_coverage(self, coverage: Coverage | None) -> None:
        self.tour.coverage = coverage
        self.measured.emit()

    def steer(self, move: Callable[[Player], object]) -> None:
        """Do something to the player."""
        move(self.tour.player)
        self._announce_move()

    def tick(self, seconds: float) -> None:
        tour = self.tour
        tour.player.tick(seconds)
        if self._next_route is not None and tour.player.path is self._next_route.path:
            tour.route = self._next_route
            self._next_route = None
            self.routed.emit()
        self.moved.emit()
        if not tour.player.moving:
            self.state_changed.emit()
