"""The search's figures. Run it on an otherwise idle machine.

    python scripts/benchmark_search.py tables     a random sample of Tables 3 and 4, 10 s a cell
    python scripts/benchmark_search.py geodesic   the geodesic column of Table 2, 20 s a cell
    python scripts/benchmark_search.py peers      time to a target against pymanopt and scipy, on one core
    python scripts/benchmark_search.py cores      starts a second on two cores against one
    python scripts/benchmark_search.py large      1000 lines and 500 planes, and the cost of a step
    python scripts/benchmark_search.py startup    a quick search as a process, against bare imports

In complex spaces:

    python scripts/benchmark_search.py board           the Game of Sloanes with N ≤ 49, 10 s a cell
    python scripts/benchmark_search.py grassbox        Grassbox's 52 cells, 60 s a cell
    python scripts/benchmark_search.py complex-peers   time to a target against scipy, on one core
    python scripts/benchmark_search.py complex-atlas   the shipped atlas against the Game of Sloanes

Every search is from scratch. A published value only tells it when it may stop.
"""

import argparse
import math
import os
import random
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from grassview import Metric, Packing, Search, least_squared_distance, min_angle_deg, optimize
from grassview.catalog import atlas, published
from grassview.catalog.library import Library
from grassview.catalog.published import PaperValue, best_listed, paper_table
from grassview.geometry import Field
from grassview.search.helpers import get_ready, launch

Cell = tuple[int, int, int]
PEER_CELLS = [
    (3, 1, 20), (3, 1, 30), (4, 1, 16), (5, 1, 20), (6, 1, 20),
    (4, 2, 21), (5, 2, 12), (5, 2, 15), (8, 2, 20), (6, 3, 16), (6, 3, 24), (8, 3, 24),
    (6, 3, 14), (8, 3, 20),
]  # fmt: skip
CAP = 10.0


def against_paper(entries: dict[Cell, PaperValue], metric: Metric, seconds: float, seed: int) -> None:
    shortfalls = []
    for cell, entry in entries.items():
        result = optimize(*cell, metric=metric, seconds=seconds, target=entry.low, seed=seed)
        if result.value < entry.low:
            shortfalls.append(1 - result.value / entry.value)
            print(f"{cell}: {shortfalls[-1]:.3%} short", flush=True)
    print(f"matched {len(entries) - len(shortfalls)} of {len(entries)}")
    if shortfalls:
        print(f"short by a median of {statistics.median(shortfalls):.3%}, at most {max(shortfalls):.3%}")


def tables(arguments: argparse.Namespace) -> None:
    entries = paper_table(3) | paper_table(4)
    sample = random.Random(arguments.seed).sample(sorted(entries), arguments.cells or 100)
    against_paper({cell: entries[cell] for cell in sample}, Metric.CHORDAL, 10, arguments.seed)


def geodesic(arguments: argparse.Namespace) -> None:
    against_paper(paper_table(2, Metric.GEODESIC), Metric.GEODESIC, 20, arguments.seed)


def time_ours(cell: Cell, target: float, seed: int, cap: float, field: Field = Field.REAL) -> float:
    """The processor time of a whole call of `optimize`, once its kernels are loaded."""
    Search(*cell, field=field).warm_up()
    began = time.process_time()
    result = optimize(*cell, field=field, target=target, seed=seed, seconds=cap, jobs=1)
    return time.process_time() - began if result.value >= target else cap


def peers(arguments: argparse.Namespace) -> None:
    from peers import time_pymanopt, time_scipy

    rows = []
    print(f"{'seconds, median':<16}{'grassview':>10}{'pymanopt':>10}{'L-BFGS-B':>10}")
    with threadpool_limits(1):
        for cell in PEER_CELLS:
            target, seeds = (best_listed(*cell) or 0) - 1e-5, range(arguments.seed, arguments.seed + 3)
            timers = (time_ours, time_pymanopt, time_scipy)
            rows.append(
                [statistics.median(timer(cell, target, seed, CAP) for seed in seeds) for timer in timers]
            )
            print(f"{cell!s:<16}" + "".join(f"{seconds:>10.3f}" for seconds in rows[-1]), flush=True)
    means = np.exp(np.log(rows).mean(axis=0))
    print(f"geometric mean: {means[1] / means[0]:.1f} times pymanopt, {means[2] / means[0]:.1f} times scipy")
    print(f"at least {min(min(others) / ours for ours, *others in rows):.1f} times the faster of the two")


def cores(arguments: argparse.Namespace) -> None:
    """Runs are short and alternate, since the speed of a shared machine drifts."""
    import psutil

    get_ready(launch(1))
    process = psutil.Process()

    def used() -> float:
        return sum(sum(each.cpu_times()[:2]) for each in (process, *process.children()))

    for cell, starts in (((3, 1, 40), 150), ((5, 2, 30), 90), ((7, 2, 37), 60), ((9, 1, 45), 80)):
        run = partial(optimize, *cell, starts=starts, seed=arguments.seed)
        run(jobs=2)  # fills the tables of groups, which the first run would otherwise pay for
        ratios, busy = [], []
        for _ in range(5):
            one, before, two = run(jobs=1).seconds, used(), run(jobs=2).seconds
            ratios.append(one / two)
            busy.append((used() - before) / two)
        low, _, middle, _, high = sorted(ratios)
        print(
            f"{cell}: {middle:.2f} ({low:.2f} to {high:.2f}), with {np.median(busy):.2f} cores busy",
            flush=True,
        )


@contextmanager
def watching_memory() -> Iterator[Callable[[], float]]:
    """Gives a function for the most megabytes that this process and its helpers have held together."""
    import psutil

    process = psutil.Process()
    done = threading.Event()
    peak = 0

    def watch() -> None:
        nonlocal peak
        while not done.wait(0.1):
            with suppress(psutil.NoSuchProcess):
                peak = max(peak, sum(each.memory_info().rss for each in (process, *process.children())))

    threading.Thread(target=watch).start()
    try:
        yield lambda: peak / 2**20
    finally:
        done.set()


def large(arguments: argparse.Namespace) -> None:
    from grassview.search.reduction import ReducedProblem
    from grassview.search.state import DescentState

    with watching_memory() as peak:
        for cell in ((3, 1, 1000), (10, 2, 500)):
            result = optimize(*cell, seconds=10, seed=arguments.seed)
            chance = least_squared_distance(Packing.random(*cell, 0))
            print(
                f"{cell}: d_c² = {result.value:.6f} (random: {chance:.6f}), "
                f"angle {min_angle_deg(result.packing):.3f}°, {result.seconds:.1f} s, peak {peak():.0f} MB"
            )
    for m, n in ((3, 1), (10, 2)):
        sizes, costs = (250, 500, 1000, 2000), []
        for N in sizes:
            state = DescentState(
                ReducedProblem(m, n, N, Metric.CHORDAL).problem, Packing.random(m, n, N, 0).bases
            )
            state.begin_descent(0.1, 1e-4)
            state.descend(1)
            began = time.perf_counter()
            state.descend(200)
            costs.append((time.perf_counter() - began) / state.steps)
        power = np.polyfit(np.log(sizes), np.log(costs), 1)[0]
        print(f"G({m},{n}), N = {sizes}: {(1000 * np.array(costs)).round(3)} ms a step, as N^{power:.2f}")


def board_coherences() -> dict[Cell, float]:
    listings = published.game_of_sloanes()
    return {cell: math.sqrt(1 - listing.value) for cell, listing in listings.items() if cell[2] <= 49}


def coherence(packing: Packing) -> float:
    return math.sqrt(1 - least_squared_distance(packing))


def reach(targets: dict[Cell, float], seconds: float, arguments: argparse.Namespace) -> None:
    """Search each complex cell until it has its target d_c²."""
    times = []
    for cell, target in targets.items():
        result = optimize(
            *cell, field="complex", seconds=seconds, target=target, seed=arguments.seed, jobs=arguments.jobs
        )
        if (value := least_squared_distance(result.packing)) >= target:
            times.append(result.seconds)
        else:
            print(f"{cell}: d_c² is {1 - value / target:.4%} short", flush=True)
        if arguments.keep:
            Library(arguments.keep, field="complex").offer(result.packing)
    print(f"reached {len(times)} of {len(targets)} ({len(times) / len(targets):.1%})")
    print(f"those in a median of {statistics.median(times):.2f} s, and at most {max(times):.1f} s")


def board(arguments: argparse.Namespace) -> None:
    reach({cell: 1 - (listed + 1e-6) ** 2 for cell, listed in board_coherences().items()}, 10, arguments)


def grassbox(arguments: argparse.Namespace) -> None:
    with watching_memory() as peak:
        reach({cell: listing.value for cell, listing in published.grassbox().items()}, 60, arguments)
        print(f"peak {peak():.0f} MB")


def complex_peers(arguments: argparse.Namespace) -> None:
    """On a random sample of the listed cells with N ≤ 64. Whoever misses the target is charged the cap."""
    from peers import time_scipy

    listed = {cell: value for cell, value in published.listed_values(Field.COMPLEX).items() if cell[2] <= 64}
    rows = []
    print(f"{'seconds':<16}{'grassview':>10}{'L-BFGS-B':>10}")
    with threadpool_limits(1):
        for cell in sorted(random.Random(arguments.seed).sample(sorted(listed), arguments.cells or 40)):
            terms = cell, listed[cell] - 1e-5, arguments.seed, CAP, Field.COMPLEX
            rows.append([time_ours(*terms), time_scipy(*terms)])
            print(f"{cell!s:<16}" + "".join(f"{seconds:>10.3f}" for seconds in rows[-1]), flush=True)
    ours, theirs = np.array(rows).T
    ratios = np.log(theirs / ours)
    both = (ours < CAP) & (theirs < CAP)
    print(f"geometric mean: {np.exp(ratios.mean()):.1f} times scipy")
    print(f"of {len(rows)} cells, grassview missed {sum(ours >= CAP)} and scipy {sum(theirs >= CAP)}")
    print(f"on the {both.sum()} that both reached: {np.exp(ratios[both].mean()):.1f} times")


def complex_atlas(arguments: argparse.Namespace) -> None:
    listed = board_coherences()
    excess = {
        cell: coherence(atlas.atlas_packing(*cell, own=False, field="complex")) - known
        for cell, known in listed.items()
    }
    within = sum(each <= 1e-7 for each in excess.values())
    better = sum(each < -1e-7 for each in excess.values())
    worst = max(excess, key=lambda cell: excess[cell] / listed[cell])
    print(
        f"{within} of {len(listed)} ({within / len(listed):.1%}) are at most 1e-7 above the listed coherence"
    )
    print(f"{better} of those are more than 1e-7 below it")
    print(f"the worst is {excess[worst] / listed[worst]:.4%} above: {worst}")


def _timed(words: list[str], cache: str) -> np.ndarray:
    """The wall and processor seconds of a Python process and its children. Windows gives only the first."""
    before = os.times()
    began = time.perf_counter()
    variables = os.environ | {"NUMBA_CACHE_DIR": cache}
    subprocess.run([sys.executable, *words], env=variables, check=True, stdout=subprocess.DEVNULL)
    after = os.times()
    used = after.children_user + after.children_system - before.children_user - before.children_system
    return np.array([time.perf_counter() - began, used])


def startup(arguments: argparse.Namespace) -> None:
    imports = ["-c", "import numba, scipy.linalg"]
    search = ["-m", "grassview", "optimize", "4", "2", "10"]
    with tempfile.TemporaryDirectory() as cache:
        first = _timed(search, cache)
        pairs = [(_timed(imports, cache), _timed(search, cache)) for _ in range(5)]
    bare, later = np.median(pairs, axis=0)
    for title, seconds in (("the imports", bare), ("the first run", first), ("later runs", later)):
        wall, used = seconds / np.maximum(bare, 1e-9)
        print(
            f"{title:<14}{seconds[0]:6.2f} s, {wall:4.1f} times the imports ({used:4.1f} in processor time)"
        )


if __name__ == "__main__":
    real_parts = (tables, geodesic, peers, cores, large, startup)
    complex_parts = (board, grassbox, complex_peers, complex_atlas)
    parts = {part.__name__.replace("_", "-"): part for part in (*real_parts, *complex_parts)}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("part", choices=parts)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument(
        "--cells", type=int, help="the size of the sample, for tables (100) and complex-peers (40)"
    )
    parser.add_argument("--jobs", type=int, help="cores for board and grassbox (default: all)")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="a sweep's folder for what those two find")
    chosen = parser.parse_args()
    parts[chosen.part](chosen)
