"""The flags that choose the planes of the `tour` command, and the choice itself."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from grassview.base.errors import InputError
from grassview.cli.output import note
from grassview.cli.packing_options import add_shape_flag
from grassview.cli.values import natural_int, positive_float, positive_int

if TYPE_CHECKING:
    from grassview.data.dataset import Dataset
    from grassview.tour.plan import Route


def add_plane_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the planes")
    group.add_argument(
        "--kind",
        choices=("packed", "grand", "little", "local", "guided"),
        default="packed",
        help="packed planes (default), random ones, pairs of axes, excursions from the first two columns, "
        "or the climb of --index from the best packed plane",
    )
    group.add_argument("--planes", type=positive_int, metavar="N", help="how many (default 20)")
    group.add_argument(
        "--dimension",
        type=int,
        choices=(1, 2, 3),
        help="tour through lines, shown as densities; through planes (default); or through 3-spaces",
    )
    group.add_argument("--hold", metavar="COL", help="keep this column's axis still while the others tour")
    group.add_argument(
        "--index", metavar="NAME", help="holes (default), central-mass, lda, pda, dcor or stripes"
    )
    group.add_argument("--classes", metavar="COL", help="the label for lda and pda (default: the colour)")
    group.add_argument("--contact", action="store_true", help="step only between packed planes that touch")
    group.add_argument("--packing", type=Path, metavar="FILE", help="take the packed planes from a file")
    add_shape_flag(parser)
    group.add_argument("--path", type=Path, metavar="FILE", help="play a saved path (rda, rds or npy)")
    group.add_argument(
        "--seed", type=natural_int, default=0, metavar="K", help="for random choices (default 0)"
    )
    group.add_argument(
        "--seconds",
        type=positive_float,
        default=4.0,
        metavar="S",
        help="the longest search, where the atlas lacks the packing (default 4)",
    )


def check_plane_flags(arguments: argparse.Namespace) -> None:
    """Refuse a flag that would have no effect."""
    from grassview.base.limits import check_space

    useful = {
        "packed": "planes contact packing hold",
        "guided": "planes packing index classes hold",
        "little": "hold",
    }
    allowed = "" if arguments.path else useful.get(arguments.kind, "planes hold")
    choice = "--path" if arguments.path else f"--kind {arguments.kind}"
    if arguments.path and arguments.kind != "packed":
        raise InputError("--kind does not go with --path")
    for flag in ("planes", "contact", "packing", "index", "classes", "hold"):
        if getattr(arguments, flag) and flag not in allowed.split():
            raise InputError(f"--{flag} does not go with {choice}")
    if arguments.shape and not arguments.packing:
        raise InputError("--shape describes a --packing file, but none was given")
    if arguments.planes:
        check_space(3, 2, arguments.planes)


def choose_route(arguments: argparse.Namespace, dataset: Dataset) -> Route:
    from grassview.files.packings import read_packing
    from grassview.files.tour_paths import read_tour_path
    from grassview.tour.indices import Index
    from grassview.tour.plan import COMMAND_PLANES, Plan, axis_named

    m = len(dataset.names)
    if arguments.path:
        planes = read_tour_path(arguments.path, dataset.names, arguments.dimension)
        return Plan.of(m, dimension=planes.shape[1]).saved_route(planes, arguments.path.name)
    plan = Plan.of(
        m,
        dimension=arguments.dimension or 2,
        kind="contact" if arguments.contact else arguments.kind,
        count=arguments.planes or COMMAND_PLANES,
        held=axis_named(dataset, arguments.hold),
        seed=arguments.seed,
    )
    packing = read_packing(arguments.packing, arguments.shape) if arguments.packing else None
    if packing is not None and arguments.planes not in (None, packing.N):
        raise InputError(f"{arguments.packing} holds {packing.N} planes, not {arguments.planes}")
    index = None
    if arguments.kind == "guided":
        index = Index.of(arguments.index or "holes", dataset, arguments.classes, arguments.color)
    return plan.route(packing, index, seconds=arguments.seconds, note=note)
