"""The tour's part of the document."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from grassview.base.arrays import Bools, Floats
from grassview.data.colouring import Colouring
from grassview.data.dataset import Dataset
from grassview.data.preparation import Preparation
from grassview.render.presentation import Presentation
from grassview.render.scene import Scene, default_view
from grassview.tour.coverage import Coverage
from grassview.tour.indices import INDICES
from grassview.tour.plan import PACKED_KINDS, SCREEN_PLANES, Plan, Route
from grassview.tour.player import Player

# The kinds of tour that can be chosen, and those that only arrive from a file or from Python.
KINDS = {
    "packed": "Packed: shortest cycle",
    "contact": "Packed: contact cycle",
    "grand": "Random grand tour",
    "little": "Little tour (axes)",
    "local": "Local tour",
}
GIVEN_KINDS = {"saved": "Saved path", "guided": "Guided climb"}
DIMENSION_TITLES = {1: "1: lines, as densities", 2: "2: planes", 3: "3: spaces, with depth"}


@dataclass(frozen=True, eq=False)
class Ranking:
    """An index's value at each plane, and along the lap."""

    values: Floats
    distances: Floats
    along: Floats


@dataclass(eq=False)
class OpenTour:
    """One dataset being toured."""

    preparation: Preparation
    shown: Presentation
    plan: Plan
    route: Route
    player: Player
    planes: int  # how many a packed tour visits, which is kept while another kind plays
    index: str
    classes: str | None = None  # the label for an index that needs classes, if not the colour
    has_named_rows: bool = False
    ranking: Ranking | None = None
    coverage: Coverage | None = None
    # The arrow keys pan, unless they move the brush or steer an axis.
    brushing: bool = False
    steered_axis: int | None = None

    @classmethod
    def of(cls, preparation: Preparation, shown: Presentation, plan: Plan, route: Route) -> "OpenTour":
        """A tour that plays from its first plane."""
        has_classes = shown.colouring is not None and len(shown.colouring.categories or ()) > 1
        planes = plan.count if plan.kind in PACKED_KINDS else SCREEN_PLANES
        return cls(
            preparation, shown, plan, route, Player(route.path), planes, "pda" if has_classes else "holes"
        )

    @property
    def dataset(self) -> Dataset:
        return self.shown.dataset

    @property
    def scene(self) -> Scene:
        return self.shown.scene

    @property
    def colouring(self) -> Colouring | None:
        return self.shown.colouring

    @property
    def columns(self) -> Bools:
        return self.plan.columns

    @property
    def width(self) -> int:
        return int(self.columns.sum())

    @property
    def in_four(self) -> bool:
        """Whether the tour runs freely through G(4,2)."""
        return (self.width, self.plan.dimension, self.plan.held) == (4, 2, None)

    @property
    def plane_in_four(self) -> Floats | None:
        """The moving plane as one of G(4,2), while exactly four columns show."""
        frame = self.player.frame
        return frame[:, self.columns] if self.in_four and abs(frame[:, ~self.columns]).sum() < 1e-6 else None


class TourModel(QObject):
    """The open tour, if there is one. Like the document, it changes only through its methods."""

    opened = Signal()  # another dataset, or other settings
    relabelled = Signal()  # the table has gained a label, or a class
    routed = Signal()  # another path
    restyled = Signal()  # another scene
    measured = Signal()  # the ranking or the coverage
    moved = Signal()
    state_changed = Signal()  # anything that decides which actions apply

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.current: OpenTour | None = None
        self.edits = 0  # counts work that only a session keeps, such as selecting rows
        self._saved_edits = 0
        self._next_route: Route | None = None

    @property
    def tour(self) -> OpenTour:
        """The open tour, for code that runs only while there is one."""
        assert self.current is not None
        return self.current

    @property
    def unsaved(self) -> bool:
        if self.edits == self._saved_edits:
            return False
        return self.tour.scene.selected is not None or self.tour.has_named_rows

    def mark_saved(self, edits: int) -> None:
        self._saved_edits = edits

    def install(self, tour: OpenTour, same_work: bool = False) -> None:
        """With `same_work` the tour carries on the last one's selection and classes, saved or not."""
        self.current = tour
        self._next_route = None
        if not same_work:
            self._saved_edits = self.edits
        self.opened.emit()
        self.routed.emit()
        self._announce_move()

    def _announce_move(self) -> None:
        self.moved.emit()
        self.state_changed.emit()

    def switch(self, route: Route, plan: Plan | None = None) -> None:
        """Change path now, and with it perhaps the plan."""
        tour = self.tour
        before = tour.plan
        tour.plan = plan = plan or before
        tour.route = route
        tour.planes = route.packing.N if route.packing else tour.planes
        self._next_route = None
        if plan.columns is not before.columns:
            tour.steered_axis = None
        # No glide leads to another dimension, and a glide would leave a newly held axis at any angle.
        if plan.dimension != before.dimension or plan.held not in (None, before.held):
            tour.player = Player(route.path, playing=tour.player.playing, speed=tour.player.speed)
        else:
            tour.player.switch(route.path)
        if plan.dimension != before.dimension:
            if INDICES[tour.index].only_planes:
                tour.index = "holes"
            tour.ranking = None
            self.restyle(view=default_view(tour.scene.points, plan.dimension), slice=None)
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
        """Change some fields of the scene."""
        self.present(self.tour.shown.with_scene(**changes))

    def present(self, shown: Presentation) -> None:
        """Show the same points in another way, or with other labels."""
        tour = self.tour
        before = tour.shown
        tour.shown = shown
        relabelled = shown.dataset is not before.dataset
        if relabelled:
            tour.has_named_rows = True
            self.relabelled.emit()
        self.restyled.emit()
        if relabelled or shown.scene.selected is not before.scene.selected:
            self.edits += 1
            self.state_changed.emit()

    def set_tool(self, brushing: bool, steered_axis: int | None) -> None:
        self.tour.brushing = brushing
        self.tour.steered_axis = steered_axis
        self.restyled.emit()

    def set_index(self, name: str, classes: str | None) -> None:
        self.tour.index = name
        self.tour.classes = classes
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
