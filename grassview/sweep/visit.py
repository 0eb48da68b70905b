"""One cell's turn in a sweep. It needs nothing but its arguments, so it can run on any machine."""

import threading
from dataclasses import dataclass

from grassview.catalog.library import Cell
from grassview.geometry import Metric, Packing


@dataclass(frozen=True)
class Visit:
    cell: Cell
    metric: Metric
    seconds: float
    seed: int
    effort: float
    target: float | None
    seeds: tuple[Packing, ...]  # the cell's own packing and its neighbours', of any N
    strategies: tuple[str, ...] | None = None


def search_cell(visit: Visit, stop: threading.Event | None = None, isolated: bool = False) -> Packing:
    from grassview.search.engine import Search
    from grassview.search.strategies import all_strategies

    known = all_strategies()
    refining = any(known[name].refines for name in visit.strategies or known if name in known)
    search = Search(
        *visit.cell,
        metric=visit.metric,
        seconds=visit.seconds,
        seed=visit.seed,
        effort=visit.effort,
        target=visit.target,
        start=visit.seeds if refining else None,
        strategies=visit.strategies,
        jobs=1,
        isolated=isolated,
    )
    return search.run(stop).packing
