"""Search for N subspaces of dimension n in R^M or C^M that are as far apart as possible.

It starts from scratch unless --start is given, and stops at the bound, at --target or at the budget.
Ctrl-C keeps and writes the best packing so far.
"""

from __future__ import annotations

import argparse
import math
from pathlib import Path
from typing import TYPE_CHECKING

from grassview.base.errors import InputError
from grassview.base.limits import check_space
from grassview.cli.output import add_json_flag, print_facts
from grassview.cli.packing_options import add_output_flags, add_shape_flag
from grassview.cli.progress import Report, on_interrupt, progress_bar
from grassview.cli.values import (
    add_field_flag,
    add_metric_flag,
    add_strategy_flag,
    natural_int,
    positive_float,
    positive_int,
    positive_ints,
    weight,
)

if TYPE_CHECKING:
    from grassview.geometry import Packing
    from grassview.search.engine import Search
    from grassview.search.results import Snapshot


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("M", type=int, help="the dimension of the space")
    parser.add_argument("n", type=int, help="the dimension of the subspaces")
    parser.add_argument("N", type=int, help="how many")
    add_field_flag(parser)
    add_metric_flag(parser)
    parser.add_argument(
        "--objective",
        default="distance",
        metavar="NAME",
        help="distance: the greatest least distance (default); energy: the least electrostatic energy",
    )
    parser.add_argument(
        "--seconds", type=positive_float, metavar="S", help="time budget (default 10, or none with --starts)"
    )
    parser.add_argument("--starts", type=positive_int, metavar="K", help="with --seed, repeats exactly")
    parser.add_argument(
        "--target", type=positive_float, metavar="V", help="stop at this value, by default a d²"
    )
    parser.add_argument(
        "--agree", type=positive_int, metavar="K", help="stop once K independent starts have found the best"
    )
    parser.add_argument("--seed", type=natural_int, default=0, metavar="K", help="default 0")
    parser.add_argument("--jobs", type=positive_int, metavar="J", help="cores to use (default: all)")
    parser.add_argument("--start", type=Path, metavar="FILE", help="begin here, grown or shrunk to N")
    parser.add_argument(
        "--keep", type=Path, metavar="FILE", help="these stay as they are, as the first of the N"
    )
    add_shape_flag(parser)
    parser.add_argument(
        "--subsets",
        type=positive_ints,
        metavar="A,B,…",
        help="also spread the first A among themselves, the next B, and so on",
    )
    parser.add_argument(
        "--within", type=weight, metavar="W", help="the weight of the spread within subsets (default 0.5)"
    )
    parser.add_argument(
        "--group",
        action="append",
        metavar="G",
        help="keep this symmetry: cycles of coordinates such as '(1,2,3)(4,5)', counted from 1 unless a 0 "
        "appears, or a .npy or text file of orthogonal or unitary matrices; may be repeated",
    )
    add_strategy_flag(parser)
    parser.add_argument("--effort", type=positive_float, default=1.0, metavar="X", help="scales each start")
    add_output_flags(parser, required=False)
    parser.add_argument(
        "--movie", type=Path, metavar="FILE", help="a GIF or MP4 of the first descent, and then the result"
    )
    add_json_flag(parser)


def _check(arguments: argparse.Namespace) -> None:
    check_space(arguments.M, arguments.n, arguments.N)
    if arguments.shape and not (arguments.start or arguments.keep):
        raise InputError("--shape describes the file of --start or --keep, and neither is given")
    if arguments.within is not None and not arguments.subsets:
        raise InputError("--within weighs the subsets of --subsets, which is not given")
    if arguments.subsets and sum(arguments.subsets) != arguments.N:
        raise InputError(
            f"the sizes in --subsets add up to {sum(arguments.subsets)}, not to N = {arguments.N}"
        )


def _check_outputs(arguments: argparse.Namespace) -> None:
    """What cannot be written is refused before the search, not after it."""
    from grassview.files.packings import check_packing_output

    if arguments.output:
        shape = (arguments.M, arguments.n, arguments.N)
        check_packing_output(arguments.output, arguments.layout, shape, arguments.field)
    if arguments.movie:
        from grassview.base.atomic import check_writable
        from grassview.render.video import DEFAULT_FPS, check_movie

        check_movie(arguments.movie, 1, DEFAULT_FPS)
        check_writable(arguments.movie)


def _seconds(arguments: argparse.Namespace) -> float:
    from grassview.search.engine import DEFAULT_SECONDS

    return arguments.seconds or (math.inf if arguments.starts else DEFAULT_SECONDS)


def _given(path: Path | None, arguments: argparse.Namespace) -> Packing | None:
    from grassview.files.packings import read_packing

    if path is None:
        return None
    if arguments.field == "complex":
        return read_packing(path, arguments.shape, field="complex")
    packing = read_packing(path, arguments.shape)
    if packing.field == "complex":
        raise InputError(f"{path} holds {packing.describe()}: add --field complex")
    return packing


def _search(arguments: argparse.Namespace) -> Search:
    from grassview.files.generators import read_generators

    start = _given(arguments.start, arguments)
    keep = _given(arguments.keep, arguments)
    labels = [label for label, size in enumerate(arguments.subsets or ()) for _ in range(size)]
    group = read_generators(arguments.group, arguments.M) if arguments.group else None

    from grassview.search.engine import Search

    return Search(
        arguments.M,
        arguments.n,
        arguments.N,
        field=arguments.field,
        metric=arguments.metric,
        objective=arguments.objective,
        seconds=_seconds(arguments),
        agree=arguments.agree,
        starts=arguments.starts,
        target=arguments.target,
        seed=arguments.seed,
        jobs=arguments.jobs,
        start=start,
        keep=keep,
        subsets=labels or None,
        within=0.5 if arguments.within is None else arguments.within,
        group=group,
        strategies=arguments.strategy,
        effort=arguments.effort,
        watch="first" if arguments.movie else False,
    )


def _follow(search: Search, arguments: argparse.Namespace, show: Report) -> Snapshot:
    """Run the search, and return its last snapshot."""
    for now in search:
        done = max(now.seconds / _seconds(arguments), now.starts / (arguments.starts or math.inf))
        best = f"{search.objective.label} = {now.best_value:.9f}"
        show(done, 1, f"{best}, {now.starts} starts, {now.strategy}")
    return now


def run(arguments: argparse.Namespace) -> None:
    _check(arguments)
    _check_outputs(arguments)
    search = _search(arguments)

    from grassview.cli.facts import packing_facts
    from grassview.files.packings import write_packing

    with progress_bar() as show:
        # Until the kernels are ready there is no best so far, and Ctrl-C simply ends the command.
        search.warm_up(progress=lambda done: show(done, 1, "compiling, on this first run only"))
        with on_interrupt(search.stop):
            last = _follow(search, arguments, show)
            result = search.result
            assert result is not None
            if arguments.output:
                write_packing(
                    arguments.output,
                    result.packing,
                    metric=result.metric,
                    seed=result.seed,
                    origin=f"search ({result.strategy})",
                    layout=arguments.layout,
                )
        if arguments.movie:
            from grassview.render.descent.movie import write_search_movie

            write_search_movie(arguments.movie, last, result.metric, lambda done: show(done, 1, "the movie"))
    facts = packing_facts(result.packing)
    facts["objective"] = arguments.objective
    for key in ("metric", "value", "strategy", "seed", "starts", "seconds", "stopped"):
        facts[key] = getattr(result, key)
    print_facts(facts, arguments.json)
