"""Search many cells into a folder, on local cores or a Dask cluster.

Neighbouring cells seed each other, and a stored packing is only ever replaced by a better one.
Run the same command again to resume a sweep that was cut short, or to improve a finished one.
"""

import argparse
import re
from itertools import product
from pathlib import Path

from grassview.base.errors import InputError
from grassview.base.limits import MAX_SUBSPACES, check_space
from grassview.base.processes import core_count
from grassview.cli.output import add_json_flag, note, print_facts
from grassview.cli.progress import on_interrupt, progress_bar
from grassview.cli.values import (
    add_field_flag,
    add_metric_flag,
    add_strategy_flag,
    natural_int,
    positive_float,
    positive_int,
)

_MAX_CELLS = 100_000


def _range(text: str) -> list[int]:
    numbers: set[int] = set()
    for part in text.split(","):
        match = re.fullmatch(r"(\d+)(?:(?:-|\.\.|:)(\d+))?", part.strip())
        first = int(match[1]) if match else 0
        last = int(match[2] or first) if match else 0
        if not 0 < first <= last <= MAX_SUBSPACES:
            raise argparse.ArgumentTypeError(f"{text!r} is not a range such as 4, 3-16 or 2,5-8")
        numbers.update(range(first, last + 1))
    return sorted(numbers)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("M", type=_range, help="dimensions of the space, such as 4, 3-16 or 2,5-8")
    parser.add_argument("n", type=_range, help="dimensions of the subspaces; those above M/2 are left out")
    parser.add_argument("N", type=_range, help="numbers of subspaces")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="DIR", help="the folder")
    add_field_flag(parser)
    add_metric_flag(parser)
    parser.add_argument("--seconds", type=positive_float, default=5.0, metavar="S", help="a cell (default 5)")
    parser.add_argument("--passes", type=positive_int, default=1, metavar="K", help="default 1")
    parser.add_argument(
        "--short-of", choices=("paper", "listed"), help="spend time only on cells below this published value"
    )
    add_strategy_flag(parser)
    parser.add_argument("--seed", type=natural_int, default=0, metavar="K")
    parser.add_argument("--jobs", type=positive_int, metavar="J", help="local cores to use (default: all)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    add_json_flag(parser)


def run(arguments: argparse.Namespace) -> None:
    from grassview.catalog.library import Cell, Library
    from grassview.sweep.cluster import cluster_workers
    from grassview.sweep.executors import local_workers
    from grassview.sweep.runner import Sweep

    if len(arguments.M) * len(arguments.n) * len(arguments.N) > _MAX_CELLS:
        raise InputError(f"these ranges hold more than the limit of {_MAX_CELLS:,} cells")
    cells = [
        Cell(m, n, N) for m, n, N in product(arguments.M, arguments.n, arguments.N) if 2 * n <= m and N > 1
    ]
    if not cells:
        raise InputError("these ranges hold no cell with n ≤ M/2 and N ≥ 2; larger n are the complements")
    for cell in cells:
        check_space(*cell)
    if arguments.short_of == "paper" and arguments.field == "complex":
        raise InputError("the paper's tables are all real: for complex cells use --short-of listed")
    library = Library(arguments.output, arguments.metric, arguments.field)
    # Taking the lock makes the folder, and shows before any search whether it can be written.
    with library.locked():
        strategies = tuple(arguments.strategy) if arguments.strategy else None
        sweep = Sweep(library, cells, arguments.seconds, arguments.seed, arguments.short_of, strategies)
    where = (
        cluster_workers(arguments.scheduler)
        if arguments.scheduler
        else local_workers(arguments.jobs or core_count(), sweep.stop)
    )
    with where as workers, on_interrupt(sweep.stop.set), progress_bar() as show:

        def report(done: int, total: int) -> None:
            show(done, total, f"{done} of {total} cells, {len(sweep.improved)} improved")

        for _ in range(arguments.passes):
            if not sweep.run_pass(workers, report) or sweep.stop.is_set():
                break
    if sweep.stop.is_set():
        note("Interrupted. The same command resumes the sweep.")
    facts = {
        "field": arguments.field,
        "cells": len(cells),
        "visits": sweep.visited,
        "improved": len(sweep.improved),
    }
    print_facts({**facts, "stopped": "interrupted" if sweep.stop.is_set() else "passes"}, arguments.json)
