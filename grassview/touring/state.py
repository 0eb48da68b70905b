"""What a `Tour` shares with its notebook widgets and its window."""

from collections.abc import Callable
from dataclasses import dataclass, field

from grassview.base.arrays import Floats, Ints
from grassview.data.preparation import Preparation
from grassview.geometry import Packing
from grassview.render.presentation import Presentation
from grassview.tour.indices import Index
from grassview.tour.path import TourPath
from grassview.tour.plan import Plan, Route
from grassview.tour.player import Player


@dataclass(eq=False)
class TourState:
    """The window may change any of it. Each listener is told of a change of "rows" or of "frame"."""

    preparation: Preparation
    shown: Presentation
    plan: Plan
    index: str
    classes: str | None
    packing: Packing | None = None
    found_route: Route | None = None
    shown_frame: Floats | None = None
    """None until a view has been set or played."""
    listeners: list[Callable[[str], None]] = field(default_factory=list)

    @property
    def route(self) -> Route:
        """Found on first use, since it may take a search, which the window does without waiting."""
        if self.found_route is None:
            guided = self.plan.kind == "guided"
            index = (
                Index.of(self.index, self.shown.dataset, self.classes, self.shown.style.colour)
                if guided
                else None
            )
            self.found_route = self.plan.route(self.packing, index)
        return self.found_route

    @property
    def frame(self) -> Floats:
        """At first the first plane, or the top of a guided tour's climb."""
        if self.shown_frame is not None:
            return self.shown_frame
        path = self.route.path
        return path.frames(path.marks[-1] if self.plan.kind == "guided" else 0)

    def player(self, path: TourPath | None = None) -> Player:
        """A player at the present view, which plays unless a view has been chosen."""
        player = Player(path or self.route.path)
        if self.shown_frame is not None or self.plan.kind == "guided":
            player.rest_at(self.frame)
        return player

    def tell(self, change: str) -> None:
        for listener in list(self.listeners):
            listener(change)

    def present(self, shown: Presentation) -> None:
        """Change the selection or the classes."""
        self.shown = shown
        self.tell("rows")

    def select(self, rows: Ints) -> None:
        self.present(self.shown.with_selection(rows))
