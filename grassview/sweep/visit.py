"""One cell's turn in a sweep. It needs nothing but its arguments, so it can run on any machine."""

import threading
from dataclasses import dataclass
from functools import partial

from grassview.catalog.library import Cell
from grassview.geometry import Field, Metric, Packing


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
    field: Field = Field.REAL


def search_cell(visit: Visit, stop: threading.Event | None = None, isolated: bool = False) -> Packing:
    from grassview.search.engine import Search
    from grassview.search.strategies import all_strategies

    known = all_strategies()
    refining = any(known[name].refines for name in visit.strategies or known if name in known)
    search = partial(
        Search,
        *visit.cell,
        field=visit.field,
        metric=visit.metric,
        seconds=visit.seconds,
        seed=visit.seed,
        jobs=1,
        isolated=isolated,
    )
    start = visit.seeds if refining else None
    result = search(effort=visit.effort, target=visit.target, start=start, strategies=visit.strategies).run(
        stop
    )
    if result.stopped == "target" and visit.field is Field.COMPLEX:
        # A complex search stops the moment that it passes its target, in mid-descent. The cell then counts
        # as closed, so no later visit would finish that descent.
        result = search(start=result.packing, starts=1, strategies=["resume"]).run(stop)
    return result.packing
