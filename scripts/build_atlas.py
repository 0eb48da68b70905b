"""Build resources/atlas from a sweep's folder.

    python scripts/build_atlas.py seed DIR    fill DIR from the present atlas and the constructions
    grassview sweep ... -o DIR                improve it
    python scripts/build_atlas.py pack DIR    choose among ties, order the cycles, and write the atlas
    python scripts/prove_atlas.py --new --record

A packing that is already shipped stays, with its cycle and its proof, unless DIR has a better one.
With --field complex it builds resources/atlas/complex, which has no ties, cycles or proofs to record.
"""

import argparse
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import chain, product
from pathlib import Path

import numpy as np
from atlas_seeds import seed_packings
from scipy.spatial.transform import Rotation
from threadpoolctl import threadpool_limits

from grassview.analysis.contacts import centre_rattlers
from grassview.analysis.existence import nearest_simplex
from grassview.analysis.symmetry import automorphism_group
from grassview.base.atomic import atomic_path
from grassview.base.errors import InputError
from grassview.catalog import atlas
from grassview.catalog.constructions import known_packings
from grassview.catalog.library import Cell, Library
from grassview.catalog.published import listed_values
from grassview.geometry import (
    Field,
    Metric,
    Packing,
    best_bound,
    least_squared_distance,
    simplex_bound,
    squared_distances,
)
from grassview.search.engine import optimize
from grassview.sweep.neighbours import offer_around
from grassview.tour.cycle import shortest_cycle

# Values this close are the same value, but for rounding.
TIE = 5e-13
# Pairs this close to the least distance are in contact, or would be after polishing.
CONTACT = 1e-7
METRICS = {Field.REAL: (Metric.CHORDAL, Metric.GEODESIC), Field.COMPLEX: (Metric.CHORDAL,)}
_POINT_GROUPS = ("C3", "C5", "C7", "D2", "D3", "T")
Chosen = tuple[Packing, atlas.Entry]


@dataclass(frozen=True)
class Budget:
    """Seconds for each cell that has changed. 0 leaves the step out."""

    polish: float
    ties: float


def cells(metric: Metric, field: Field = Field.REAL) -> list[Cell]:
    if field is Field.COMPLEX:
        lines = {Cell(m, 1, N) for m in range(2, 8) for N in range(2, 50)}
        planes = {Cell(4, 2, N) for N in range(2, 33)}
        return sorted(lines | planes | {Cell(*cell) for cell in listed_values(field)})
    if metric is Metric.GEODESIC:
        return [Cell(4, 2, N) for N in range(2, 51)]
    spaces = [(m, n) for m, n in product(range(3, 17), (1, 2, 3)) if 2 * n <= m]
    wanted = {Cell(m, n, N) for m, n in spaces for N in range(2, 101 if (m, n) in ((3, 1), (4, 2)) else 56)}
    wanted |= {Cell(m, n, N) for m, n, N in listed_values() if n == 1 or n >= 4}
    return sorted(wanted)


@cache
def constructions(field: Field) -> dict[Cell, list[Packing]]:
    found = defaultdict(list)
    seeds = seed_packings() if field is Field.REAL else ()
    for packing in chain((packing for _, packing in known_packings(field)), seeds):
        small = packing if 2 * packing.n <= packing.m else packing.complement()
        found[Cell(*small.space)].append(small)
    return found


def seed(folder: Path, field: Field) -> None:
    for metric in METRICS[field]:
        library = Library(folder, metric, field)
        wanted = set(cells(metric, field))
        for cell in atlas.shipped_index(metric, field):
            library.offer(atlas.shipped(cell, metric, field))
        for cell, packings in constructions(field).items():
            sizes = [other.N for other in wanted if other[:2] == cell[:2]]
            if not sizes:
                continue
            # A packing hands on to N − 1, so it is offered afresh below each gap in the sizes. One a little
            # above the largest size is thinned where it is most crowded, which beats cutting it short.
            tops = [size for size in sizes if size + 1 not in sizes] + [max(sizes) + 15]
            for packing, count in product(packings, {min(cell.N, top) for top in tops}):
                offer_around(library, packing.take(range(count)), wanted | {cell._replace(N=count)})


def group_order(packing: Packing) -> int | None:
    try:
        return automorphism_group(packing).order
    except InputError:
        return 1


def gaps(packing: Packing, metric: Metric) -> np.ndarray:
    """How far each pair's squared distance is above the least."""
    distances = squared_distances(packing, metric)[np.triu_indices(packing.N, 1)]
    return distances - distances.min()


def is_settled(packing: Packing, metric: Metric) -> bool:
    """A descent that was cut short leaves only a few pairs in contact."""
    return bool((gaps(packing, metric) < CONTACT).sum() >= packing.N / 2)


def symmetric_ties(cell: Cell, library: Library, value: float, seconds: float) -> Iterator[Packing]:
    metric = library.metric
    at_bound = value > best_bound(*cell, metric).value - 1e-8
    has_room = value < (library.value(cell._replace(N=cell.N + 1)) or 0) + 1e-8
    # Elsewhere an optimum is isolated, but for its rattlers.
    if not (at_bound or has_room or cell[:2] == (3, 1)):
        return
    settings = {"seconds": seconds, "effort": 0.1, "target": value - 1e-8, "jobs": 1}
    yield optimize(*cell, metric=metric, strategies=["symmetric"], **settings).packing
    # In R³ there are few enough groups to try each in turn.
    for name, attempt in product(_POINT_GROUPS, range(4)) if cell[:2] == (3, 1) else ():
        with suppress(InputError):
            group = Rotation.create_group(name).as_matrix()
            yield optimize(*cell, group=group, seed=attempt, **settings).packing


def candidates(cell: Cell, library: Library, best: Packing, budget: Budget) -> Iterator[Packing]:
    """The stored packing, polished, and others that may tie with it more symmetrically."""
    metric = library.metric
    is_real = best.field is Field.REAL
    yield best
    yield from constructions(best.field).get(cell, [])
    value = least_squared_distance(best, metric)
    # So near the simplex bound, Newton's method on its equations finishes sooner than a descent.
    near_simplex = metric is Metric.CHORDAL and cell.N > 2 and TIE < simplex_bound(*cell) - value < 1e-6
    if near_simplex and is_real and (simplex := nearest_simplex(best)) is not None:
        best = simplex
        yield best
    above = gaps(best, metric)
    is_rough = ((above > 2e-12) & (above < CONTACT)).any() or not is_settled(best, metric)
    if budget.polish and is_rough:
        settings = {"start": best, "starts": 1, "jobs": 1, "seconds": budget.polish}
        yield optimize(*cell, field=best.field, metric=metric, **settings).packing
    if budget.ties and is_real:
        yield from symmetric_ties(cell, library, least_squared_distance(best, metric), budget.ties)


def most_symmetric(tied: list[Packing], metric: Metric) -> tuple[Packing, int | None]:
    """With its group's order, where None is infinite. Rattlers are centred unless that lowers the order."""
    orders = [group_order(each) for each in tied]
    place = int(np.argmax([order or np.inf for order in orders]))
    packing = tied[place]
    order = orders[place]
    # In an unsettled packing every subspace rattles, and centring them all would be a slow way to descend.
    centred = centre_rattlers(packing, metric) if is_settled(packing, metric) else packing
    if centred != packing and ((after := group_order(centred)) or np.inf) >= (order or np.inf):
        return centred, after
    return packing, order


def choose(cell: Cell, metric: Metric, field: Field, folder: Path, budget: Budget) -> Chosen | None:
    """None if neither the atlas nor the folder has the cell."""
    library = Library(folder, metric, field)
    entry = atlas.shipped_index(metric, field).get(cell)
    stored = library.get(cell)
    if entry is not None and (stored is None or least_squared_distance(stored, metric) <= entry.value + TIE):
        return atlas.shipped(cell, metric, field), entry
    if stored is None:
        return None
    found = list(candidates(cell, library, stored, budget))
    values = np.array([least_squared_distance(each, metric) for each in found])
    offer_around(library, found[values.argmax()], ())
    tied = [found[place] for place in np.flatnonzero(values >= values.max() - TIE)]
    if field is Field.COMPLEX:
        # A construction's coordinates are easier to read than a search's.
        packing = next((each for each in tied if each in constructions(field).get(cell, [])), tied[0])
        return packing, atlas.Entry(least_squared_distance(packing, metric))
    packing, order = most_symmetric(tied, metric)
    cycle_proven = False
    if cell.n == 2 or cell[:2] == (3, 1):
        cycle = shortest_cycle(packing)
        packing = packing.take(cycle.order)
        cycle_proven = cycle.proven
    return packing, atlas.Entry(least_squared_distance(packing, metric), order, cycle_proven)


def write_space(m: int, n: int, metric: Metric, field: Field, chosen: dict[Cell, Chosen]) -> bool:
    """Returns whether anything changed. Otherwise the file is left alone."""
    entries = {cell: entry for cell, (_, entry) in chosen.items()}
    if entries.items() <= atlas.shipped_index(metric, field).items():
        return False
    arrays = {str(cell.N): packing.bases for cell, (packing, _) in chosen.items()}
    with atomic_path(atlas.space_file(m, n, metric, field)) as draft:
        np.savez_compressed(draft, allow_pickle=False, **arrays)
    atlas.update_shipped_index(entries, metric, field)
    return True


def pack(folder: Path, field: Field, budget: Budget, jobs: int | None) -> bool:
    """Each space is written as soon as it is done, so a run that is cut short can be repeated.

    Returns whether any packing changed. A gain is handed on to cells that may be done already.
    """
    changed = False
    with ProcessPoolExecutor(jobs, initializer=threadpool_limits, initargs=(1,)) as pool:
        spaces: dict[tuple[int, int, Metric], dict[Cell, Future[Chosen | None]]] = defaultdict(dict)
        for metric in METRICS[field]:
            # Larger N and smaller m come first, since what they gain is handed on.
            for cell in sorted(cells(metric, field), key=lambda cell: (cell.n, cell.m, -cell.N)):
                spaces[cell.m, cell.n, metric][cell] = pool.submit(
                    choose, cell, metric, field, folder, budget
                )
        for (m, n, metric), futures in spaces.items():
            chosen = {cell: found for cell in sorted(futures) if (found := futures[cell].result())}
            if missing := sorted(cell.N for cell in futures if cell not in chosen):
                print(f"G({m},{n}), {metric}: no packing for N in {missing}")
            if write_space(m, n, metric, field, chosen):
                print(f"G({m},{n}), {metric}: written", flush=True)
                changed = True
    return changed


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("step", choices=("seed", "pack"))
    parser.add_argument("folder", type=Path)
    parser.add_argument("--field", type=Field, choices=list(Field), default=Field.REAL)
    parser.add_argument("--polish", type=float, default=2, help="seconds a cell, to finish its descent")
    parser.add_argument("--seconds", type=float, default=0.2, help="a cell, to look for a more symmetric tie")
    parser.add_argument("--jobs", type=int)
    arguments = parser.parse_args()
    if arguments.step == "seed":
        seed(arguments.folder, arguments.field)
    else:
        budget = Budget(arguments.polish, arguments.seconds)
        while pack(arguments.folder, arguments.field, budget, arguments.jobs):
            print("Again, for what was handed on.")
