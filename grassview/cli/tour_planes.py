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
    from grassview.base.arrays import Floats
    from grassview.data.colouring import Colouring
    from grassview.data.dataset import Dataset
    from grassview.geometry.packing import Packing

DEFAULT_PLANES = 20
_STARTS = 30


def add_plane_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the planes")
    group.add_argument(
        "--kind",
        choices=("packed", "grand", "little", "local", "guided"),
        default="packed",
        help="packed planes (default), random ones, pairs of axes, excursions from the first two columns, "
        "or the climb of --index from the best packed plane",
    )
    group.add_argument(
        "--planes", type=positive_int, metavar="N", help=f"how many (default {DEFAULT_PLANES})"
    )
    group.add_argument(
        "--index", metavar="NAME", help="holes (default), central-mass, lda, pda, dcor or stripes"
    )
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

    useful = {"packed": "planes contact packing", "guided": "planes packing index", "little": ""}
    allowed = "" if arguments.path else useful.get(arguments.kind, "planes")
    choice = "--path" if arguments.path else f"--kind {arguments.kind}"
    if arguments.path and arguments.kind != "packed":
        raise InputError("--kind does not go with --path")
    for flag in ("planes", "contact", "packing", "index"):
        if getattr(arguments, flag) and flag not in allowed.split():
            raise InputError(f"--{flag} does not go with {choice}")
    if arguments.shape and not arguments.packing:
        raise InputError("--shape describes a --packing file, but none was given")
    if arguments.planes:
        check_space(3, 2, arguments.planes)


def _from_file(arguments: argparse.Namespace, m: int) -> Packing:
    from grassview.files.packings import read_packing
    from grassview.tour.targets import as_planes

    packing = as_planes(read_packing(arguments.packing, arguments.shape))
    if packing.m != m:
        raise InputError(f"{arguments.packing} holds planes in R^{packing.m}, but {m} columns are toured")
    if arguments.planes not in (None, packing.N):
        raise InputError(f"{arguments.packing} holds {packing.N} planes, not {arguments.planes}")
    return packing


def _searched(arguments: argparse.Namespace, m: int, N: int) -> Packing:
    from grassview.search.engine import Search
    from grassview.tour.targets import as_planes

    note(f"searching for {N} planes in G({m},2)")
    search = Search(m, 1 if m == 3 else 2, N, seed=arguments.seed, starts=_STARTS, seconds=arguments.seconds)
    return as_planes(search.run().packing)


def _packed(arguments: argparse.Namespace, m: int, N: int) -> Floats:
    from grassview.tour.cycle import contact_cycle, shortest_cycle
    from grassview.tour.targets import packed_targets

    if arguments.packing:
        packing = _from_file(arguments, m)
    else:
        from grassview.tour.plan import stored_planes

        stored = stored_planes(m, N)
        if stored is not None and not arguments.contact:
            note(f"{N} planes in G({m},2) from the atlas")
            return packed_targets(stored)
        packing = _searched(arguments, m, N) if stored is None else stored
    cycle = (contact_cycle if arguments.contact else shortest_cycle)(packing)
    note(f"{packing.N} planes in G({m},2), cycle of chordal length {cycle.length:.6g}, {cycle.standing}")
    return packed_targets(packing, cycle.order)


def choose_planes(arguments: argparse.Namespace, dataset: Dataset, colouring: Colouring | None) -> Floats:
    """The (N, 2, m) targets, in the order in which they are visited."""
    import numpy as np

    from grassview.base.limits import check_space
    from grassview.files.tour_paths import read_tour_path
    from grassview.tour import targets
    from grassview.tour.guided import refine
    from grassview.tour.indices import Index

    m, N = len(dataset.names), arguments.planes or DEFAULT_PLANES
    if arguments.path:
        return read_tour_path(arguments.path, dataset.names)
    if m == 2 and not arguments.packing:
        return targets.still_targets()
    check_space(max(m, 3), 2, N)
    if arguments.kind == "grand":
        return targets.grand_targets(m, N, arguments.seed)
    if arguments.kind == "little":
        return targets.little_targets(m)
    if arguments.kind == "local":
        return targets.local_targets(np.eye(2, m), count=N, seed=arguments.seed)[:N]
    if arguments.kind == "packed":
        return _packed(arguments, m, N)
    classes = colouring.codes if colouring and colouring.categories else None
    index = Index(arguments.index or "holes", dataset.points, classes)
    planes = _packed(arguments, m, N)
    climb = refine(index, planes[index.rank(planes)[0][0]])
    note(f"the {index.name} index rose from {climb.values[0]:.4f} to {climb.values[-1]:.4f}")
    return climb.frames
