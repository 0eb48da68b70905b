"""The compiled code that the window uses, by name. `warm` is for worker threads, and never stalls the window.

`python -m grassview.gui.warming NAME ...` fills the cache ahead of time.
"""

import sys
import threading
from collections.abc import Callable
from functools import cache, partial

from grassview.base.compiling import Part, prepare
from grassview.search.helpers import get_ready, launch


def _search(*problems: dict, strategies: list[str] | None = None) -> list[Part]:
    from grassview.search.engine import Search

    return [part for problem in problems for part in Search(**problem, N=8, strategies=strategies).kernels()]


@cache
def tour() -> Part:
    from grassview.render import raster, raster_kernels

    return Part(__spec__.name, "tour", raster_kernels.enclosed, raster.warm_up, seconds=5)


@cache
def cycle() -> Part:
    from grassview.geometry import Packing
    from grassview.tour.cycle import shortest_cycle
    from grassview.tour.cycle_search import kick

    run = partial(shortest_cycle, Packing.random(4, 2, 12, 0), prove=False)
    return Part(__spec__.name, "cycle", kick, run, seconds=3)


@cache
def matching() -> Part:
    from grassview.catalog.constructions import construct
    from grassview.search.matching import best_matching
    from grassview.search.matching_walk import walk

    return Part(__spec__.name, "matching", walk, lambda: best_matching(construct("icosahedron")), seconds=3)


_LINES = {"m": 3, "n": 1}
_PLANES = {"m": 4, "n": 2}
_SOLIDS = {"m": 6, "n": 3}
# A search that needs a kernel beyond these has it compiled by its own `warm_up`.
_PARTS: dict[str, Callable[[], list[Part]]] = {
    "search": lambda: _search(_LINES, _PLANES),
    "paper": lambda: _search(_LINES, _PLANES, strategies=["paper"]),
    "energy": lambda: _search(_LINES | {"objective": "energy"}),
    "subsets": lambda: _search(_LINES | {"subsets": [0, 1] * 4}),
    "metrics": lambda: _search(_SOLIDS, _PLANES | {"metric": "geodesic"}, _SOLIDS | {"metric": "geodesic"}),
    "tour": lambda: [tour()],
    "cycle": lambda: [cycle()],
    "matching": lambda: [matching()],
}
_ready: set[str] = set()


def is_ready(part: str) -> bool:
    return part in _ready


def warm(part: str, cancel: threading.Event) -> None:
    """Load a part. If it must be compiled first, other processes do that."""
    if part in _ready:
        return
    prepare(_PARTS[part](), cancel)
    if part == "search":
        get_ready(launch(1))
    _ready.add(part)


if __name__ == "__main__":
    prepare([part for name in sys.argv[1:] for part in _PARTS[name]()])
