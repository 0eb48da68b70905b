"""Fetch a packing from the atlas, or export many."""

import argparse
from pathlib import Path

from grassview.base.errors import InputError
from grassview.cli.output import add_json_flag, print_facts
from grassview.cli.packing_options import add_output_flags
from grassview.cli.values import add_field_flag, add_metric_flag


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("M", type=int, nargs="?", help="the dimension of the space")
    parser.add_argument("n", type=int, nargs="?", help="the dimension of the subspaces")
    parser.add_argument("N", type=int, nargs="?", help="how many")
    add_metric_flag(parser)
    add_field_flag(parser)
    many = parser.add_mutually_exclusive_group()
    many.add_argument("--export", type=Path, metavar="DIR", help="write every shipped packing as m-n-N.npy")
    many.add_argument(
        "--above-listed",
        type=Path,
        metavar="DIR",
        help="write those that exceed the published tables, with a sheet of certified values",
    )
    parser.add_argument("--shipped", action="store_true", help="pass over your own better packings")
    add_output_flags(parser, required=False)
    add_json_flag(parser)


def _export(arguments: argparse.Namespace) -> dict[str, object]:
    from grassview.catalog import atlas
    from grassview.catalog.library import Library

    # As a library, the folder keeps any better packing that it holds, and a sweep can go on in it.
    folder = Library(arguments.export, arguments.metric, arguments.field)
    cells = atlas.shipped_index(folder.metric, folder.field)
    if not cells:
        raise InputError(f"the atlas has no {folder.field} packings for the {folder.metric} metric")
    written = sum(folder.offer(atlas.shipped(cell, folder.metric, folder.field)) for cell in cells)
    return {"folder": str(folder.folder), "packings": len(cells), "written": written}


def _above_listed(arguments: argparse.Namespace) -> dict[str, object]:
    from grassview.files.above_listed import SHEET, write_above_listed
    from grassview.geometry import Field

    if arguments.metric != "chordal":
        raise InputError(
            f"the listed values are chordal, so --above-listed takes no --metric {arguments.metric}"
        )
    folder = arguments.above_listed
    count = write_above_listed(folder, own=not arguments.shipped, field=Field(arguments.field))
    return {"folder": str(folder), "packings": count, "sheet": str(folder / SHEET)}


def run(arguments: argparse.Namespace) -> None:
    from grassview.catalog import atlas
    from grassview.cli.facts import packing_facts
    from grassview.files.packings import write_packing

    if arguments.export or arguments.above_listed:
        flag, write = ("--export", _export) if arguments.export else ("--above-listed", _above_listed)
        if arguments.M is not None or arguments.output:
            raise InputError(f"{flag} goes through the whole atlas, and takes no M n N or -o")
        print_facts(write(arguments), arguments.json)
        return
    if arguments.N is None:
        raise InputError("give M n N for one packing, or --export DIR for all")
    packing = atlas.atlas_packing(
        arguments.M,
        arguments.n,
        arguments.N,
        arguments.metric,
        own=not arguments.shipped,
        field=arguments.field,
    )
    if arguments.output:
        write_packing(
            arguments.output, packing, metric=arguments.metric, origin="atlas", layout=arguments.layout
        )
    print_facts(packing_facts(packing), arguments.json)
