"""Put the subspaces of a packing in the order of the shortest circuit."""

import argparse
from dataclasses import replace
from pathlib import Path

from grassview.cli.output import add_json_flag, note, print_json
from grassview.cli.packing_options import add_output_flags, add_shape_flag
from grassview.cli.values import add_metric_flag, positive_float


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a packing")
    add_shape_flag(parser)
    add_metric_flag(parser)
    parser.add_argument("--contact", action="store_true", help="step only between subspaces that touch")
    parser.add_argument(
        "--seconds", type=positive_float, default=60.0, metavar="S", help="time for the proof (default 60)"
    )
    add_output_flags(parser, required=True)
    add_json_flag(parser)


def run(arguments: argparse.Namespace) -> None:
    from grassview.files.packings import check_packing_output, read_packing_record, write_record
    from grassview.tour.cycle import contact_cycle, shortest_cycle

    record = read_packing_record(arguments.file, arguments.shape)
    packing = record.packing
    check_packing_output(arguments.output, arguments.layout, packing.space, packing.field)
    find = contact_cycle if arguments.contact else shortest_cycle
    cycle = find(packing, arguments.metric, seconds=arguments.seconds)
    write_record(arguments.output, replace(record, packing=packing.take(cycle.order)), arguments.layout)
    if arguments.json:
        print_json({"length": cycle.length, "proven": cycle.proven, "order": (cycle.order + 1).tolist()})
    else:
        note(f"{packing.N} subspaces, {arguments.metric} length {cycle.length:.9g}, {cycle.standing}")
