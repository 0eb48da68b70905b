"""Planning a tour: which planes it visits, and in what order. Every front end plans here."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from grassview.base.arrays import Bools, Floats
from grassview.base.checks import index_within, whole_number
from grassview.base.errors import InputError
from grassview.base.limits import check_space
from grassview.base.wording import counted, listed, shown
from grassview.catalog import atlas
from grassview.catalog.library import Cell
from grassview.data.dataset import Dataset
from grassview.geometry import Field, Packing, as_real_packing
from grassview.geometry.packing import nearest_orthonormal
from grassview.tour import targets
from grassview.tour.coverage import Coverage, coverage
from grassview.tour.cycle import contact_cycle, cycle_standing, shortest_cycle
from grassview.tour.guided import Climb, refine
from grassview.tour.indices import Index
from grassview.tour.path import TourPath

KINDS = ("packed", "contact", "grand", "little", "local", "guided", "saved")
PACKED_KINDS = ("packed", "contact")
DIMENSIONS = (1, 2, 3)
# How many planes a tour visits unless it is told: in a file from the command line, and played on screen.
COMMAND_PLANES = 20
SCREEN_PLANES = 50
SEARCH_SECONDS = 4.0

_SEARCH_STARTS = 30
_NOUNS = {1: "line", 2: "plane", 3: "3-space"}
_AXES = {1: "Every axis", 2: "Every pair of axes", 3: "Every triple of axes"}

Note = Callable[[str], object]


def _say_nothing(_text: str) -> None:
    pass


@dataclass(frozen=True, eq=False)
class Route:
    """A path and where it came from. Plane k of a packed one is subspace `order[k]` of `packing`."""

    path: TourPath
    kind: str
    description: str
    packing: Packing | None = None
    order: tuple[int, ...] = ()
    ordered: bool = True
    """False while packed planes have yet to be put in the order of their shortest cycle."""
    needs_search: bool = False
    """True while they are random ones that stand in for a packing."""


def screen_planes(kind: str) -> int:
    """How many planes a tour of this kind visits on screen, unless it is told."""
    return {"grand": 100, "local": 40}.get(kind, SCREEN_PLANES)


def axis_named(dataset: Dataset, name: str | None) -> int | None:
    """The index of the toured axis `name`, or None for no name."""
    if name is None:
        return None
    if not isinstance(name, str) or name not in dataset.names:
        raise InputError(f"{shown(name)} is not an axis of the tour: choose from {listed(dataset.names, 12)}")
    return dataset.names.index(name)


def stored_planes(m: int, N: int) -> Packing | None:
    """N planes of G(m, 2) in the order of their shortest cycle, or None if none are stored."""
    plan = Plan.of(m, count=N)
    route = plan.first_route()
    if route.needs_search or route.packing is None:
        return None
    return Packing((route if route.ordered else plan.packed_route(route.packing)).path.planes)


@dataclass(frozen=True, eq=False)
class Plan:
    """What is asked of a tour. Its methods find the `Route`.

    The axes that are on and not held are the free ones. Packings and random planes live among those, with
    one dimension fewer if an axis is held.
    """

    columns: Bools
    """(m,): which axes are switched on."""
    dimension: int = 2
    kind: str = "packed"
    count: int = SCREEN_PLANES
    """How many planes to visit. A little tour visits all of its own."""
    held: int | None = None
    """The axis that stays pointing to the right while the others tour."""
    seed: int = 0

    def __post_init__(self) -> None:
        if whole_number(self.dimension, "the dimension") not in DIMENSIONS:
            raise InputError(f"a tour has dimension 1, 2 or 3, not {self.dimension}")
        if not isinstance(self.kind, str) or self.kind not in KINDS:
            raise InputError(f"unknown kind of tour {shown(self.kind)}: choose from {', '.join(KINDS[:-1])}")
        if (width := int(self.columns.sum())) < max(self.dimension, 2):
            least = max(self.dimension, 2)
            raise InputError(
                f"a tour of dimension {self.dimension} needs at least {least} columns, not {width}"
            )
        if self.held is not None:
            if self.dimension == 1:
                raise InputError("a tour of dimension 1 has no axis to spare, so none can be held")
            if not self.columns[index_within(self.held, "the held axis", len(self.columns))]:
                raise InputError("an axis that is switched off cannot be held")
        whole_number(self.seed, "the seed", 0)
        check_space(max(self.free_width, self.free_dimension + 1), self.free_dimension, self.count)

    @classmethod
    def of(cls, m: int, **options: int | str | None) -> "Plan":
        """A plan with all of m axes switched on."""
        return cls(np.ones(m, bool), **options)  # type: ignore[arg-type]

    def but(self, **changes: object) -> "Plan":
        return replace(self, **changes)  # type: ignore[arg-type]

    @property
    def free(self) -> Bools:
        return self.columns & (np.arange(len(self.columns)) != self.held)

    @property
    def free_width(self) -> int:
        return int(self.free.sum())

    @property
    def free_dimension(self) -> int:
        return self.dimension - (self.held is not None)

    @property
    def still(self) -> bool:
        """Whether the columns have only one plane."""
        return self.free_width == self.free_dimension

    @property
    def cell(self) -> Cell:
        """The packing that steers this tour. Of a subspace and its complement it takes the smaller."""
        m = self.free_width
        return Cell(m, min(self.free_dimension, m - self.free_dimension), self.count)

    def suits(self, packing: Packing) -> bool:
        """Whether a packing of any number of subspaces can steer this tour."""
        fits = packing.m == self.free_width and self.free_dimension in (packing.n, packing.m - packing.n)
        return fits and packing.field is Field.REAL

    def check_packing(self, packing: Packing) -> None:
        """Raise an error that gives the reason, unless the packing `suits`."""
        as_real_packing(packing, "a tour")
        targets.as_planes(packing, self.free_dimension)
        if packing.m != self.free_width:
            raise InputError(
                f"the packing holds {_NOUNS[self.free_dimension]}s in R^{packing.m}, "
                f"but {self.free_width} columns are toured"
            )

    def lift(self, planes: Floats) -> Floats:
        """Planes among the free axes as planes of the tour, with the held axis as their first row."""
        wide = targets.widen(planes, self.free)
        if self.held is None:
            return wide
        return np.insert(wide, 0, np.arange(len(self.columns)) == self.held, axis=-2)

    def lower(self, frames: Floats) -> Floats:
        """The planes among the free axes whose `lift` is nearest to (..., d, m) frames."""
        if self.held is None:
            return nearest_orthonormal(frames[..., self.free])
        return np.linalg.svd(frames[..., self.free], full_matrices=False).Vh[..., : self.free_dimension, :]

    def _route(self, planes: Floats, description: str) -> Route:
        return Route(TourPath(self.lift(planes)), self.kind, description)

    def _counted(self, count: int, adjective: str = "") -> str:
        return counted(count, f"{adjective} {_NOUNS[self.free_dimension]}".strip())

    def saved_route(self, planes: Floats, name: str) -> Route:
        """Given planes of all the axes, in their own order."""
        path = TourPath(planes)
        if (path.d, path.m) != (self.dimension, len(self.columns)):
            raise InputError(
                f"{name} holds subspaces of G({path.m},{path.d}), "
                f"but this tour is in G({len(self.columns)},{self.dimension})"
            )
        return Route(path, "saved", f"{counted(len(path), _NOUNS[path.d])} of {name}")

    def plain_route(self, frame: Floats | None = None) -> Route:
        """A tour that needs no packing. A local one stays near `frame`, or near the first axes."""
        m = self.free_width
        d = self.free_dimension
        if self.still:
            words = "Two" if self.dimension == 2 else "Three"
            return self._route(targets.still_targets(d), f"{words} columns have only this one view")
        if self.kind == "little":
            return self._route(targets.little_targets(m, d), _AXES[d])
        if self.kind == "local":
            centre = np.eye(d, m) if frame is None else self.lower(frame)
            planes = targets.local_targets(centre, count=(self.count + 1) // 2, seed=self.seed)
            return self._route(planes[: self.count], "Excursions from one view")
        planes = targets.grand_targets(m, self.count, self.seed, d)
        return self._route(planes, self._counted(self.count, "random"))

    def _ordered_route(self, packing: Packing, order: list[int], standing: str) -> Route:
        planes = targets.packed_targets(packing, order, self.free_dimension)
        description = f"{self._counted(packing.N)} in G({packing.m},{self.free_dimension}), {standing}"
        return replace(self._route(planes, description), packing=packing, order=tuple(order))

    def packed_route(
        self, packing: Packing, *, prove: bool = True, cancel: threading.Event | None = None
    ) -> Route:
        """The tour of a packing, along its shortest cycle or, for the kind "contact", a contact cycle."""
        self.check_packing(packing)
        if self.kind == "contact":
            order = contact_cycle(packing, cancel=cancel).order
            return self._ordered_route(packing, order.tolist(), "contact cycle")
        cycle = shortest_cycle(packing, prove=prove, cancel=cancel)
        return self._ordered_route(packing, cycle.order.tolist(), f"cycle {cycle.standing}")

    def first_route(self, frame: Floats | None = None) -> Route:
        """A route that needs no waiting. Packed planes are stored ones, or random ones to search from."""
        if self.still or self.kind not in (*PACKED_KINDS, "guided"):
            return self.plain_route(frame)
        cell = self.cell
        in_turn = list(range(cell.N))
        if cell.m == 2:
            angles = np.arange(cell.N) * np.pi / cell.N
            return self._ordered_route(
                Packing(np.c_[np.cos(angles), np.sin(angles)]), in_turn, "evenly spaced"
            )
        stored = atlas.find(*cell)
        # The atlas keeps planes, and lines in R³, in the order of their shortest cycle.
        in_order = stored is not None and (cell.n == 2 or cell.m == 3) and not atlas.is_own(*cell)
        if stored is not None and in_order and self.kind != "contact":
            proven = atlas.shipped_index()[cell].cycle_proven
            return self._ordered_route(stored, in_turn, f"cycle {cycle_standing(proven)}")
        packing = Packing.random(*cell, 0) if stored is None else stored
        route = self._ordered_route(packing, in_turn, "not yet in order")
        return replace(route, ordered=False, needs_search=stored is None)

    def route(
        self,
        packing: Packing | None = None,
        index: Index | None = None,
        *,
        seconds: float = SEARCH_SECONDS,
        note: Note = _say_nothing,
    ) -> Route:
        """The finished route. Without a `packing` it takes a stored one, or searches for up to `seconds`.

        A guided tour climbs `index` from the best packed plane. `note` is told what was done.
        """
        route = self.first_route() if packing is None else self.packed_route(packing)
        if route.needs_search:
            from grassview.search.engine import Search

            note(f"searching for {self._counted(self.count)} in G({self.free_width},{self.free_dimension})")
            search = Search(*self.cell, seed=self.seed, starts=_SEARCH_STARTS, seconds=seconds)
            route = self.packed_route(search.run().packing)
        elif not route.ordered and route.packing is not None:
            route = self.packed_route(route.packing)
        if route.packing is not None:
            note(route.description)
        if self.kind != "guided" or index is None or self.still:
            return route
        best = index.rank(route.path.planes)[0][0]
        climb = self.climb(index, route.path.planes[best])
        note(f"the {index.name} index rose from {climb.values[0]:.4f} to {climb.values[-1]:.4f}")
        return Route(TourPath(climb.frames), self.kind, f"The climb of the {index.name} index")

    def climb(self, index: Index, frame: Floats, cancel: threading.Event | None = None) -> Climb:
        """Climb an index from `frame`, moving only the free axes."""
        found = refine(lambda plane: index(self.lift(plane)), self.lower(frame), cancel=cancel)
        return Climb(self.lift(found.frames), found.values)

    def coverage(self, path: TourPath, cancel: threading.Event | None = None) -> Coverage:
        """How well a path covers the views that this plan allows."""
        return coverage(path if self.held is None else TourPath(self.lower(path.planes)), cancel=cancel)
