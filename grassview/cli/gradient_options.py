"""The flags with which `grassview directions` reads and writes gradient tables."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from grassview.cli.output import note
from grassview.cli.values import positive_float, positive_int

if TYPE_CHECKING:
    from grassview.directions.table import GradientTable

_WRITTEN = ("fsl", "mrtrix", "siemens", "ge", "philips", "caruyer", "xyz")


def _b_values(text: str) -> list[float]:
    return [positive_float(word) for word in text.split(",")]


def add_reading_flags(parser: argparse.ArgumentParser, what: str = "FILE") -> None:
    flags = parser.add_argument_group(f"how to read {what}")
    flags.add_argument(
        "--from", dest="source", choices=(*_WRITTEN, "azel"), help="its format (default: from its content)"
    )
    flags.add_argument("--set", type=positive_int, metavar="N", help="of several sets, the one of N rows")
    flags.add_argument("--bval", type=Path, metavar="F", help="its b-values, if not named like the bvec")
    flags.add_argument("--b-max", type=positive_float, metavar="B", help="the b of a vector of length 1")
    flags.add_argument("--b-values", type=_b_values, metavar="B,B,…", help="one b-value for each shell")
    flags.add_argument(
        "--b0-threshold", type=positive_float, metavar="B", help="lower b counts as b = 0 (default 50)"
    )
    flags.add_argument("--scale-b", action="store_true", help="multiply b by the vector's squared length")


def add_writing_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="F",
        help="save as .b or .txt (MRtrix), .bvec (FSL, with its .bval), .dvs (Siemens), .dat (GE) or "
        "dti_vectors_input.txt (Philips)",
    )
    parser.add_argument("--format", choices=_WRITTEN, help="the format to write, whatever the name")


def read_table_at(path: Path, arguments: argparse.Namespace) -> GradientTable:
    from grassview.files.gradients import read_gradients

    return read_gradients(
        path,
        format=arguments.source,
        set=arguments.set,
        bval=arguments.bval,
        b_max=arguments.b_max,
        b_values=arguments.b_values,
        b0_threshold=arguments.b0_threshold,
        scale_b=arguments.scale_b,
    )


def print_notes(path: Path, notes: tuple[str, ...]) -> None:
    for text in notes:
        note(f"note: {path.name}: {text}")
