"""Compute a packing from its definition.

Parameters that are left off take their defaults. The group of 'orbit' and the frame of 'naimark' may be
.npy files.
"""

import argparse
from pathlib import Path

from grassview.base.errors import InputError
from grassview.cli.output import add_json_flag, print_facts, print_json
from grassview.cli.packing_options import add_output_flags
from grassview.cli.values import add_field_flag


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="a construction, or a polyhedron")
    parser.add_argument("parameters", nargs="*", metavar="PARAM", help="the parameters of a family")
    parser.add_argument("--list", action="store_true", help="list the constructions and their parameters")
    add_field_flag(parser, default=None)
    add_output_flags(parser, required=False)
    add_json_flag(parser)


def _print_list(as_json: bool, wanted: str | None) -> None:
    from dataclasses import asdict

    from grassview.catalog.constructions import TABLES

    listed = [
        (e, str(field)) for field, table in TABLES.items() if wanted in (None, field) for e in table.values()
    ]
    if as_json:
        rows = [
            {"name": e.name, "field": field, "title": e.title, "description": e.description}
            | {"parameters": [asdict(parameter) for parameter in e.parameters]}
            for e, field in listed
        ]
        print_json({"constructions": rows})
        return
    usages = [entry.usage + ("" if field == "real" else f" --field {field}") for entry, field in listed]
    width = max(map(len, usages))
    for (entry, _), usage in zip(listed, usages, strict=True):
        print(f"{usage:<{width}}  {entry.title}")
        for parameter in entry.parameters:
            meaning = ", ".join(parameter.choices) or parameter.meaning
            print(f"    {parameter.name}: {meaning} (default {parameter.default})")


def _value(word: str) -> object:
    from grassview.files.limits import MAX_PACKING_BYTES
    from grassview.files.npy import parse_npy
    from grassview.files.source import read_bytes, reading

    if not word.lower().endswith(".npy"):
        return word
    with reading(Path(word)):
        return parse_npy(read_bytes(Path(word), MAX_PACKING_BYTES), MAX_PACKING_BYTES)


def run(arguments: argparse.Namespace) -> None:
    if arguments.list:
        _print_list(arguments.json, arguments.field)
        return
    if arguments.name is None:
        raise InputError("name a construction, or see them all with --list")

    from grassview.catalog.constructions import construct
    from grassview.cli.facts import packing_facts
    from grassview.files.packings import check_packing_output, write_packing

    if arguments.output:
        check_packing_output(arguments.output, arguments.layout)
    packing = construct(arguments.name, *map(_value, arguments.parameters), field=arguments.field)
    if arguments.output:
        origin = " ".join(["construct", arguments.name, *arguments.parameters])
        write_packing(arguments.output, packing, origin=origin, layout=arguments.layout)
    print_facts(packing_facts(packing), arguments.json)
