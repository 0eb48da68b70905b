"""The tour's part of the document."""

from dataclasses import dataclass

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


class TourSignals(QObject):
    opened = Signal()  # another dataset, or other settings
    routed = Signal()  # another path
    restyled = Signal()  # another scene
    measured = Signal()  # the ranking or the coverage
    moved = Signal()
