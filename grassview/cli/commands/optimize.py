"""Search for N subspaces of dimension n in R^M that are as far apart as possible.

It starts from scratch unless --start is given, and stops at the bound, at --target or at the budget.
Ctrl-C keeps and writes the best packing so far.
"""

import argparse
from contextlib import ExitStack
from pathlib import Path

from grassview.base.errors import InputError
from grassview.base.limits import MAX_JOBS, check_space
from grassview.cli.output import add_json_flag, print_facts
from grassview.cli.packing_options import add_output_flags, add_shape_flag
from grassview.cli.progress import on_interrupt, progress_bar
from grassview.cli.values import add_metric_flag, add_strategy_flag, natural_int, positive_float, positive_int


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("M", type=int, help="the dimension of the space")
    parser.add_argument("n", type=int, help="the dimension of the subspaces")
    parser.add_argument("N", type=int, help="how many")
    add_metric_flag(parser)
    parser.add_argument(
        "--seconds", type=positive_float, metavar="S", help="time budget (default 10, or none with --starts)"
    )
    parser.add_argument("--starts", type=positive_int, metavar="K", help="with --seed, repeats exactly")
    parser.add_argument("--target", type=positive_float, metavar="V", help="stop at this squared distance")
    parser.add_argument("--seed", type=natural_int, default=0, metavar="K", help="default 0")
    parser.add_argument("--jobs", type=positive_int, metavar="J", help="cores to use (default: all)")
    parser.add_argument("--start", type=Path, metavar="FILE", help="begin here, grown or shrunk to N")
    add_shape_flag(parser)
    parser.add_argument(
        "--group",
        action="append",
        metavar="G",
        help="keep this symmetry: cycles of coordinates such as '(1,2,3)(4,5)', counted from 1 unless a 0 "
        "appears, or a .npy or text file of orthogonal matrices; may be repeated",
    )
    add_strategy_flag(parser)
    parser.add_argument("--effort", type=positive_float, default=1.0, metavar="X", help="scales each start")
    add_output_flags(parser, required=False)
    add_json_flag(parser)


def run(arguments: argparse.Namespace) -> None:
    check_space(arguments.M, arguments.n, arguments.N)
    if arguments.shape and not arguments.start:
        raise InputError("--shape describes the file of --start, which is not given")

    from grassview.cli.facts import packing_facts
    from grassview.files.generators import read_generators
    from grassview.files.packings import check_packing_output, read_packing, write_packing

    if arguments.output:
        check_packing_output(arguments.output, arguments.layout, (arguments.M, arguments.n, arguments.N))
    start = read_packing(arguments.start, arguments.shape) if arguments.start else None
    group = read_generators(arguments.group, arguments.M) if arguments.group else None

    from grassview.search.helpers import core_count, get_ready, launch

    # They load while this process does.
    helpers = launch(min(arguments.jobs or core_count(), arguments.starts or MAX_JOBS, MAX_JOBS) - 1)

    from grassview.geometry import Metric
    from grassview.search.engine import DEFAULT_SECONDS, Search

    seconds = arguments.seconds or (None if arguments.starts else DEFAULT_SECONDS)
    search = Search(
        arguments.M,
        arguments.n,
        arguments.N,
        metric=arguments.metric,
        seconds=seconds,
        starts=arguments.starts,
        target=arguments.target,
        seed=arguments.seed,
        jobs=arguments.jobs,
        start=start,
        group=group,
        strategies=arguments.strategy,
        effort=arguments.effort,
    )
    symbol = Metric(arguments.metric).symbol
    with progress_bar() as show, ExitStack() as later:
        # Until the kernels are ready there is no best so far, and Ctrl-C simply ends the command.
        search.warm_up()
        get_ready(helpers)
        later.enter_context(on_interrupt(search.stop))
        for now in search:
            done = max(
                now.seconds / (seconds or float("inf")), now.starts / (arguments.starts or float("inf"))
            )
            show(done, 1, f"{symbol} = {now.best_value:.9f}, {now.starts} starts, {now.strategy}")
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
    facts = packing_facts(result.packing)
    for key in ("metric", "value", "strategy", "seed", "starts", "seconds", "stopped"):
        facts[key] = getattr(result, key)
    print_facts(facts, arguments.json)
