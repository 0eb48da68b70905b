"""Building the path of each kind of tour. These run on worker threads."""

import threading

import numpy as np

from grassview.base.arrays import Bools, Floats
from grassview.geometry import Packing
from grassview.gui.model.tour import Route
from grassview.gui.warming import warm
from grassview.tour import targets
from grassview.tour.manual import restrict
from grassview.tour.path import TourPath

PACKED = ("packed", "contact")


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
