"""Match two line packings in R³ as well as possible, to make planes in G(4,2).

LEFT and RIGHT are files, polyhedra such as icosahedron, or constructions such as "roots H3".
Ctrl-C keeps the best matching so far.
"""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from grassview.base.errors import InputError
from grassview.cli.output import add_json_flag, note, print_facts
from grassview.cli.packing_options import add_output_flags
from grassview.cli.values import positive_float

if TYPE_CHECKING:
    from grassview.geometry import Packing


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("left", metavar="LEFT", help="the left code: a file or a construction")
    parser.add_argument("right", nargs="?", metavar="RIGHT", help="the right code (default: the left one)")
    parser.add_argument(
        "--seconds", type=positive_float, default=60.0, metavar="S", help="the time limit (default 60)"
    )
    add_output_flags(parser, required=False)
    add_json_flag(parser)


def _code(word: str) -> Packing:
    from grassview.catalog.constructions import construct
    from grassview.files.packings import AmbiguousShape, read_packing

    path = Path(word)
    looks_like_a_file = path.suffix or path.name != word or path.exists()
    if not looks_like_a_file:
        try:
            return construct(*word.split() or [word])
        except InputError as error:
            raise InputError(f"there is no file {word!r}, and {error}") from None
    try:
        return read_packing(word)
    except AmbiguousShape as ambiguity:
        lines = [shape for shape in ambiguity.candidates if shape[:2] == (3, 1)]
        if not lines:
            raise
        return read_packing(word, lines[0])


def run(arguments: argparse.Namespace) -> None:
    from grassview.cli.facts import packing_facts
    from grassview.files.packings import check_packing_output, write_packing
    from grassview.search.matching import Matching, best_matching

    if arguments.output:
        check_packing_output(arguments.output, arguments.layout)
    words = [arguments.left, arguments.right or arguments.left]
    left, right = map(_code, words)
    found: list[Matching] = []
    try:
        found.append(best_matching(left, right, seconds=arguments.seconds, progress=found.append))
    except KeyboardInterrupt:
        if not found:
            raise
    best = found[-1]
    if arguments.output:
        origin = " ".join(["match", *(Path(word).name for word in words)])
        write_packing(arguments.output, best.packing, origin=origin, layout=arguments.layout)
    if not best.proved:
        note("This is the best matching found; it is not proved optimal.")
    facts = {"proved": best.proved, "stopped": best.stopped or "interrupted"}
    print_facts(packing_facts(best.packing) | facts, arguments.json)
