"""Building the path of each kind of tour. These run on worker threads."""

import threading
from dataclasses import dataclass

import numpy as np

from grassview.base.arrays import Bools, Floats
from grassview.catalog import atlas
from grassview.catalog.library import Cell
from grassview.geometry import Metric, Packing
from grassview.gui.commands.editing import stored_or_random
from grassview.gui.model.history import Version
from grassview.gui.model.tour import Route
from grassview.gui.warming import warm
from grassview.tour import targets
from grassview.tour.manual import restrict
from grassview.tour.path import TourPath

PACKED = ("packed", "contact")


@dataclass(frozen=True)
class Planes:
    """A route, and with `version` the packing that the document should take over from it."""

    route: Route
    version: Version | None = None
    ordered: bool = True  # whether the planes are in the order of their shortest cycle
    needs_search: bool = False


def suits(packing: Packing, width: int) -> bool:
    """Whether a packing can steer a tour of so many columns."""
    return packing.m == width and (packing.n == 2 or width == 3)


def given_route(planes: Floats, columns: Bools, kind: str, description: str) -> Route:
    return Route(TourPath(targets.widen(planes, columns)), kind, description)


def plain_route(kind: str, columns: Bools, frame: Floats) -> Route:
    """A tour that needs no packing. A local one stays near `frame`."""
    width = int(columns.sum())
    if width == 2:
        return given_route(targets.still_targets(), columns, kind, "Two columns have only this one view")
    if kind == "little":
        return given_route(targets.little_targets(width), columns, kind, "Every pair of axes")
    if kind == "local":
        planes = targets.local_targets(restrict(frame, columns)[:, columns])
        return given_route(planes, columns, kind, "Excursions from one view")
    return given_route(targets.grand_targets(width), columns, kind, "100 random planes")


def ordered_route(packing: Packing, columns: Bools, kind: str, order: object, standing: str) -> Route:
    places = np.asarray(order)
    path = TourPath(targets.widen(targets.packed_targets(packing, places), columns))
    description = f"{packing.N} planes in G({packing.m},2), {standing}"
    return Route(path, kind, description, packing, tuple(places.tolist()))


def packed_route(packing: Packing, columns: Bools, kind: str, prove: bool, cancel: threading.Event) -> Route:
    warm("cycle", cancel)
    from grassview.tour.cycle import contact_cycle, shortest_cycle

    if kind == "contact":
        return ordered_route(
            packing, columns, kind, contact_cycle(packing, cancel=cancel).order, "contact cycle"
        )
    cycle = shortest_cycle(packing, prove=prove, cancel=cancel)
    return ordered_route(packing, columns, kind, cycle.order, f"cycle {cycle.standing}")


def first_planes(columns: Bools, count: int) -> Planes:
    """A packed route that needs no waiting: stored planes, or random ones that a search will improve."""
    width = int(columns.sum())
    if width == 2:
        return Planes(plain_route("packed", columns, np.eye(2)))
    cell = Cell(width, 1 if width == 3 else 2, count)
    version, entry = stored_or_random(*cell, Metric.CHORDAL), atlas.shipped_index().get(cell)
    ordered = entry is not None and version.packing == atlas.shipped(cell)
    standing = "not yet in order"
    if entry is not None and ordered:
        standing = "cycle proven shortest" if entry.cycle_proven else "cycle near-shortest"
    route = ordered_route(version.packing, columns, "packed", range(count), standing)
    return Planes(route, version, ordered, needs_search=entry is None)
