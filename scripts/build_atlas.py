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
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import suppress
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation
from threadpoolctl import threadpool_limits

from grassview.analysis.contacts import centre_rattlers
from grassview.analysis.symmetry import automorphism_group
from grassview.base.atomic import atomic_path
from grassview.base.errors import InputError
from grassview.base.paths import resource_path
from grassview.catalog import atlas
from grassview.catalog.constructions import known_packings
from grassview.catalog.library import Cell, Library
from grassview.geometry import Metric, Packing, best_bound, least_squared_distance, squared_distances
from grassview.search.engine import optimize
from grassview.sweep.neighbours import offer_around
from grassview.tour.cycle import shortest_cycle

# Values this close are the same value, but for rounding.
TIE = 5e-13
_POINT_GROUPS = ("C3", "C5", "C7", "D2", "D3", "T")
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


def rivals(cell: Cell, library: Library, best: Packing, seconds: float) -> Iterator[Packing]:
    """The stored packing, polished, and others that may tie with it more symmetrically."""
    metric = library.metric
    distances = squared_distances(best, metric)[np.triu_indices(cell.N, 1)]
    value, gaps = distances.min(), distances - distances.min()
    yield best
    yield from constructions().get(cell, [])
    at_bound = value > best_bound(*cell, metric).value - 1e-8
    if ((gaps > 2e-12) & (gaps < 1e-7)).any() or (gaps < 1e-7).sum() < cell.N / 2:
        yield optimize(*cell, metric=metric, start=best, starts=1, jobs=1, seconds=2).packing
    # Elsewhere an optimum is isolated, but for its rattlers.
    if at_bound or value < (library.value(cell._replace(N=cell.N + 1)) or 0) + 1e-8 or cell[:2] == (3, 1):
        settings = {"seconds": seconds, "effort": 0.1, "target": value - 1e-8, "jobs": 1}
        yield optimize(*cell, metric=metric, strategies=["symmetric"], **settings).packing
        # In R³ there are few enough groups to try each in turn.
        for name, attempt in product(_POINT_GROUPS, range(4)) if cell[:2] == (3, 1) else ():
            with suppress(InputError):
                group = Rotation.create_group(name).as_matrix()
                yield optimize(*cell, group=group, seed=attempt, **settings).packing


def choose(cell: Cell, metric: Metric, folder: Path, seconds: float) -> Chosen:
    library, entry = Library(folder, metric), atlas.shipped_index(metric).get(cell)
    stored = library.get(cell)
    if entry is not None and (stored is None or least_squared_distance(stored, metric) <= entry.value + TIE):
        return atlas.shipped(cell, metric), entry
    if stored is None:
        raise SystemExit(f"{library.path(cell)} is missing: sweep that cell first")
    valued = [(least_squared_distance(each, metric), each) for each in rivals(cell, library, stored, seconds)]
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


def pack(folder: Path, seconds: float, jobs: int | None) -> bool:
    """Each space is written as soon as it is done, so a run that is cut short can be repeated.

    Returns whether any packing changed. A gain is handed on to cells that may be done already.
    """
    index_file = resource_path("atlas", "index.json")
    index = json.loads(index_file.read_text(encoding="utf-8"))
    before = json.dumps(index)
    with ProcessPoolExecutor(jobs, initializer=threadpool_limits, initargs=(1,)) as pool:
        spaces: dict[tuple[int, int, Metric], dict[Cell, Future[Chosen]]] = defaultdict(dict)
        for metric in (Metric.CHORDAL, Metric.GEODESIC):
            # Larger N and smaller m come first, since what they gain is handed on.
            for cell in sorted(cells(metric), key=lambda cell: (cell.n, cell.m, -cell.N)):
                spaces[cell.m, cell.n, metric][cell] = pool.submit(choose, cell, metric, folder, seconds)
        for (m, n, metric), futures in spaces.items():
            arrays = {}
            for cell in sorted(futures):
                packing, entry = futures[cell].result()
                arrays[str(cell.N)] = packing.bases
                index.setdefault(metric, {})[str(cell)] = [entry.value, entry.group_order, entry.cycle_proven]
            with atomic_path(atlas.space_file(m, n, metric)) as draft:
                np.savez_compressed(draft, allow_pickle=False, **arrays)
            with atomic_path(index_file) as draft:
                draft.write_text(json.dumps(index).replace("], ", "],\n") + "\n", encoding="utf-8")
            print(f"G({m},{n}), {metric}", flush=True)
    return json.dumps(index) != before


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
        while pack(arguments.folder, arguments.seconds, arguments.jobs):
            print("Again, for what was handed on.")
