"""Score, design, arrange and convert the gradient tables of diffusion MRI.

Axis conventions differ between scanners, and no export has been tried on one: check a table on a phantom.
"""

from __future__ import annotations

import argparse
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

from grassview.cli.gradient_options import add_reading_flags, add_writing_flags, print_notes, read_table_at
from grassview.cli.output import add_json_flag, note, print_json
from grassview.cli.progress import on_interrupt, progress_bar
from grassview.cli.values import natural_int, positive_float, positive_int

if TYPE_CHECKING:
    from grassview.directions.score import Spread
    from grassview.directions.table import GradientTable


def _shell(text: str) -> tuple[float, int]:
    b, colon, count = text.partition(":")
    if not colon:
        raise argparse.ArgumentTypeError(f"{text!r} is not B:COUNT, such as 1000:30")
    if b.strip() == "0":
        raise argparse.ArgumentTypeError(f"b = 0 is no shell: ask for those rows by --b0 {count}")
    return positive_float(b), positive_int(count)


def _add_objective_and_seed(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--objective",
        choices=("energy", "angle"),
        default="energy",
        help="least energy (default; best for fitting), or greatest least angle",
    )
    parser.add_argument("--seed", type=natural_int, default=0, metavar="K", help="default 0")


def _configure_design(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--shell",
        type=_shell,
        action="extend",
        nargs="+",
        required=True,
        metavar="B:COUNT",
        help="a shell's b-value and its number of directions, kept ones included; may be repeated",
    )
    parser.add_argument("--b0", type=natural_int, default=0, metavar="K", help="b = 0 rows (default 0)")
    _add_objective_and_seed(parser)
    parser.add_argument("--keep", type=Path, metavar="FILE", help="a table whose rows come first, unchanged")
    parser.add_argument(
        "--within",
        type=float,
        metavar="W",
        help="the weight, 0 to 1, of the spread within shells against that of all together "
        "(default 0.9 for energy, 0.5 for angle)",
    )
    parser.add_argument(
        "--seconds", type=positive_float, metavar="S", help="search this long (default: up to 10)"
    )
    parser.add_argument("--starts", type=positive_int, metavar="K", help="with --seed, repeats exactly")
    parser.add_argument("--jobs", type=positive_int, metavar="J", help="cores to use (default: all)")


def _configure_arrange(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--count", type=positive_int, metavar="K", help="pick the best K directions")
    parser.add_argument("--b0", type=natural_int, metavar="K", help="b = 0 rows (default: as many as now)")
    _add_objective_and_seed(parser)
    parser.add_argument("--keep-signs", action="store_true", help="turn no direction over")
    parser.add_argument("--keep-order", action="store_true", help="move no row")


def configure(parser: argparse.ArgumentParser) -> None:
    subparsers = parser.add_subparsers(required=True, metavar="ACTION")
    for name, act in {"score": _score, "design": _design, "arrange": _arrange, "convert": _convert}.items():
        action = subparsers.add_parser(name, help=act.__doc__, description=act.__doc__)
        action.set_defaults(act=act)
        if act is _design:
            _configure_design(action)
        else:
            action.add_argument("file", type=Path, metavar="FILE", help="a gradient table")
        if act is _arrange:
            _configure_arrange(action)
        if act is not _score:
            add_writing_flags(action)
        add_json_flag(action)
        # The flag that every command has must also be accepted after the action.
        action.add_argument("--verbose", action="store_true", default=argparse.SUPPRESS, help="show the log")
        add_reading_flags(action, "the file of --keep" if act is _design else "FILE")


def run(arguments: argparse.Namespace) -> None:
    arguments.act(arguments)


def _score_row(spread: Spread) -> list[str]:
    return [
        spread.label,
        str(spread.count),
        "-" if spread.min_angle_deg is None else f"{spread.min_angle_deg:.3f}°",
        f"{spread.energy:.7g}",
        f"{spread.asymmetry:.4f}",
        "-" if spread.condition is None else f"{spread.condition:.4g} (order {spread.condition_order})",
    ]


def _print_score(table: GradientTable, as_json: bool) -> None:
    from grassview.directions.score import score_gradients

    score = score_gradients(table)
    if as_json:
        print_json(score.facts())
        return
    several = len(score.shells) > 1
    rows = [["", "count", "least angle", "energy", "asymmetry", "condition"]]
    rows += map(_score_row, [*score.shells, score.combined] if several else score.shells)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    print(f"{len(table)} rows: {table.describe()}\n")
    for label, *cells in rows:
        print(label.ljust(widths[0]), *map(str.rjust, cells, widths[1:]), sep="  ")
    print()
    if several and score.cheng_score_deg is not None:
        print(f"Cheng's score: {score.cheng_score_deg:.3f}°")
    for shell in score.shells:
        print(f"{shell.label}: {shell.standing()}")
    for warning in score.warnings:
        print(f"warning: {warning}")


def _save(table: GradientTable, arguments: argparse.Namespace) -> None:
    from grassview.files.gradients import write_gradients

    print_notes(arguments.output, write_gradients(arguments.output, table, format=arguments.format))


def _score(arguments: argparse.Namespace) -> None:
    """Measure each shell and all together, and warn of faults."""
    table = read_table_at(arguments.file, arguments)
    print_notes(arguments.file, table.notes)
    _print_score(table, arguments.json)


def _convert(arguments: argparse.Namespace) -> None:
    """Change only the format."""
    table = read_table_at(arguments.file, arguments)
    _save(table, arguments)
    print_notes(arguments.file, table.notes)
    note("note: the vectors are kept as they are; changing between image and scanner axes needs the image")
    if arguments.json:
        _print_score(table, as_json=True)


def _arrange(arguments: argparse.Namespace) -> None:
    """Balance the signs and order the rows, or pick the best K directions. No line moves."""
    from grassview.base.atomic import check_writable
    from grassview.directions.arrange import arrange_gradients

    table = read_table_at(arguments.file, arguments)
    check_writable(arguments.output)
    arranged = arrange_gradients(
        table,
        count=arguments.count,
        b0=arguments.b0,
        objective=arguments.objective,
        keep_signs=arguments.keep_signs,
        keep_order=arguments.keep_order,
        seed=arguments.seed,
    )
    _save(arranged, arguments)
    print_notes(arguments.file, table.notes)
    _print_score(arranged, arguments.json)


def _design(arguments: argparse.Namespace) -> None:
    """Make a finished table: spread, balanced, interleaved, and with its b = 0 rows evenly placed."""
    from grassview.directions.arrange import laid_out
    from grassview.directions.design import plan_design
    from grassview.files.gradients import check_gradient_output

    keep = read_table_at(arguments.keep, arguments) if arguments.keep else None
    design = plan_design(
        arguments.shell,
        b0=arguments.b0,
        objective=arguments.objective,
        keep=keep,
        within=arguments.within,
        seed=arguments.seed,
    )
    check_gradient_output(arguments.output, laid_out(design.draft, design.kept), arguments.format)

    from grassview.search.engine import Search

    settings = design.settings(arguments.seconds, arguments.starts)
    search = Search(*design.draft.packing.space, jobs=arguments.jobs, **settings)
    if keep is not None:
        print_notes(arguments.keep, keep.notes)
    with progress_bar() as show, ExitStack() as later:
        search.warm_up()
        later.enter_context(on_interrupt(search.stop))
        for now in search:
            done = now.starts / arguments.starts if arguments.starts else now.seconds / settings["seconds"]
            show(done, 1, f"spreading, {now.starts} starts")
        assert search.result is not None
        show(1, 1, "balancing and ordering")
        table = design.finish(search.result.packing)
        _save(table, arguments)
    if not table.is_b0.any():
        note("note: the table has no b = 0 row, which a fit needs; --b0 K adds some")
    _print_score(table, arguments.json)
