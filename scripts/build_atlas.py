"""Build resources/atlas from a sweep's folder.

    python scripts/build_atlas.py seed DIR    fill DIR from the present atlas and the constructions
    grassview sweep ... -o DIR                improve it
    python scripts/build_atlas.py pack DIR    choose among ties, order the cycles, and write the atlas

A packing that is already shipped stays, with its cycle, unless DIR has a better one.
"""

import argparse
import json
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from grassview.analysis.contacts import centre_rattlers
from grassview.analysis.symmetry import automorphism_group
from grassview.base.atomic import atomic_path
from grassview.base.errors import InputError
from grassview.base.paths import resource_path
from grassview.catalog import atlas
from grassview.catalog.constructions import known_packings
from grassview.catalog.library import Cell, Library
from grassview.geometry import Metric, Packing, least_squared_distance
from grassview.search.engine import Search
from grassview.sweep.neighbours import offer_around
from grassview.tour.cycle import shortest_cycle

# Values this close are the same value, but for rounding.
TIE = 5e-13
Chosen = tuple[Packing, atlas.Entry]


def cells(metric: Metric) -> list[Cell]:
    if metric is Metric.GEODESIC:
        return [Cell(4, 2, N) for N in range(2, 51)]
    spaces = [(m, n) for m, n in product(range(3, 17), (1, 2, 3)) if 2 * n <= m]
    return [Cell(m, n, N) for m, n in spaces for N in range(2, 101 if (m, n) in ((3, 1), (4, 2)) else 56)]


@cache
def constructions() -> dict[Cell, list[Packing]]:
    found = defaultdict(list)
    for _, packing in known_packings():
        small = packing if 2 * packing.n <= packing.m else packing.complement()
        found[Cell(*small.space)].append(small)
    return found


def seed(folder: Path) -> None:
    for metric in (Metric.CHORDAL, Metric.GEODESIC):
        library, wanted = Library(folder, metric), set(cells(metric))
        for cell in atlas.shipped_index(metric):
            library.offer(atlas.shipped(cell, metric))
        for cell, packings in constructions().items():
            largest = max((other.N for other in wanted if other[:2] == cell[:2]), default=0)
            for packing in packings if largest else []:
                for count in {min(cell.N, largest), min(cell.N, largest + 15)}:
                    offer_around(library, packing.take(range(count)), wanted | {Cell(*cell[:2], count)})


def group_order(packing: Packing) -> int | None:
    try:
        return automorphism_group(packing).order
    except InputError:
        return 1


def rivals(cell: Cell, metric: Metric, best: Packing, seconds: float) -> Iterator[Packing]:
    """The stored packing, polished, and others that may tie with it more symmetrically."""
    value = least_squared_distance(best, metric)
    yield best
    yield from constructions().get(cell, [])
    yield (
        Search(*cell, metric=metric, start=best, starts=1, jobs=1, target=value / 2, seconds=4).run().packing
    )
    for attempt in range(2):
        settings = {"seconds": seconds / 2, "seed": attempt, "effort": 0.1, "target": value - 1e-8, "jobs": 1}
        yield Search(*cell, metric=metric, strategies=["symmetric"], **settings).run().packing  # type: ignore[arg-type]


def choose(cell: Cell, metric: Metric, folder: Path, seconds: float) -> Chosen:
    library, entry = Library(folder, metric), atlas.shipped_index(metric).get(cell)
    stored = library.get(cell)
    if entry is not None and (stored is None or least_squared_distance(stored, metric) <= entry.value + TIE):
        return atlas.shipped(cell, metric), entry
    if stored is None:
        raise SystemExit(f"{library.path(cell)} is missing: sweep that cell first")
    valued = [(least_squared_distance(each, metric), each) for each in rivals(cell, metric, stored, seconds)]
    value, best = max(valued, key=lambda pair: pair[0])
    offer_around(library, best, ())
    tied = [each for other, each in valued if other >= value - TIE]
    orders = [group_order(each) for each in tied]
    place = int(np.argmax([order or np.inf for order in orders]))
    packing, order = tied[place], orders[place]
    centred = centre_rattlers(packing, metric)
    if centred != packing and ((after := group_order(centred)) or np.inf) >= (order or np.inf):
        packing, order = centred, after
    proven = False
    if cell.n == 2 or cell[:2] == (3, 1):
        cycle = shortest_cycle(packing)
        packing, proven = packing.take(cycle.order), cycle.proven
    return packing, atlas.Entry(least_squared_distance(packing, metric), order, proven)


def pack(folder: Path, seconds: float, jobs: int | None) -> None:
    index: dict[str, dict[str, list[object]]] = {}
    spaces: dict[Path, dict[str, Packing]] = defaultdict(dict)
    with ProcessPoolExecutor(jobs, initializer=threadpool_limits, initargs=(1,)) as pool:
        for metric in (Metric.CHORDAL, Metric.GEODESIC):
            # Larger N and smaller m come first, since what they gain is handed on.
            order = sorted(cells(metric), key=lambda cell: (cell.n, cell.m, -cell.N))
            futures = {cell: pool.submit(choose, cell, metric, folder, seconds) for cell in order}
            for cell in cells(metric):
                packing, entry = futures[cell].result()
                spaces[atlas.space_file(cell.m, cell.n, metric)][str(cell.N)] = packing
                index.setdefault(metric, {})[str(cell)] = [entry.value, entry.group_order, entry.cycle_proven]
    for path, packings in spaces.items():
        with atomic_path(path) as draft:
            np.savez_compressed(
                draft, allow_pickle=False, **{N: packing.bases for N, packing in packings.items()}
            )
    with atomic_path(resource_path("atlas", "index.json")) as draft:
        draft.write_text(json.dumps(index).replace("], ", "],\n") + "\n", encoding="utf-8")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("step", choices=("seed", "pack"))
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=float, default=0.2, help="a cell, to look for a more symmetric tie")
    parser.add_argument("--jobs", type=int)
    arguments = parser.parse_args()
    if arguments.step == "seed":
        seed(arguments.folder)
    else:
        pack(arguments.folder, arguments.seconds, arguments.jobs)
