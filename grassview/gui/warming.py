"""Getting compiled code ready without stalling the window. Every function here is for worker threads."""

import importlib
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

from grassview.base.errors import Cancelled, stop_if_cancelled
from grassview.base.processes import launch_module
from grassview.search.helpers import get_ready, give_way, launch


def _search() -> tuple[Any, Callable[[], object]]:
    from grassview.search.kernels.dynamics import simulate
    from grassview.search.warmup import warm_up

    importlib.import_module("grassview.search.engine")

    def load() -> None:
        warm_up()
        give_way.set()
        get_ready(launch(1))

    return simulate, load


def _paper() -> tuple[Any, Callable[[], object]]:
    from grassview.search.kernels.pattern import pattern_search
    from grassview.search.warmup import warm_up

    return pattern_search, lambda: warm_up(rival=True)


def _tour() -> tuple[Any, Callable[[], object]]:
    from grassview.render import raster, raster_kernels

    return raster_kernels.enclosed, raster.warm_up


def _cycle() -> tuple[Any, Callable[[], object]]:
    from grassview.geometry import Packing
    from grassview.tour import cycle, cycle_search

    return cycle_search.kick, lambda: cycle.shortest_cycle(Packing.random(4, 2, 12, 0), prove=False)


def _matching() -> tuple[Any, Callable[[], object]]:
    from grassview.catalog.constructions import construct
    from grassview.search import matching, matching_walk

    return matching_walk.walk, lambda: matching.best_matching(construct("icosahedron"))


# Each gives a kernel whose cache stands for the whole part's, and the call that compiles the part.
_PARTS = {"search": _search, "paper": _paper, "tour": _tour, "cycle": _cycle, "matching": _matching}
_LOCKS = {part: threading.Lock() for part in _PARTS}
_ready: set[str] = set()


def is_ready(part: str) -> bool:
    return part in _ready


def _compile_apart(part: str, cancel: threading.Event) -> None:
    """Compiling holds the GIL for many seconds, so another process fills the cache."""
    with launch_module(__name__, part) as process:
        while process.poll() is None:
            if cancel.wait(0.05):
                process.kill()
                raise Cancelled


def warm(part: str, cancel: threading.Event) -> None:
    while not _LOCKS[part].acquire(timeout=0.05):
        stop_if_cancelled(cancel)
    try:
        if part not in _ready:
            kernel, load = _PARTS[part]()
            folder = kernel.stats.cache_path
            if folder and not any(Path(folder).glob(f"*.{kernel.__name__}-*.nbc")):
                _compile_apart(part, cancel)
            load()
            _ready.add(part)
    finally:
        _LOCKS[part].release()


if __name__ == "__main__":
    for name in sys.argv[1:]:
        _PARTS[name]()[1]()
