"""The flags of every command that reads or writes a packing."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from grassview.cli.output import note
from grassview.cli.values import positive_int

if TYPE_CHECKING:
    from grassview.files.packings import PackingRecord


def add_shape_flag(parser: argparse.ArgumentParser) -> None:
    """Add `--shape M n N`, whose value suits `read_packing`."""
    parser.add_argument(
        "--shape",
        nargs=3,
        type=positive_int,
        metavar=("M", "n", "N"),
        help="the file holds N subspaces of dimension n in R^M or C^M (default: from its name or content)",
    )


def add_output_flags(parser: argparse.ArgumentParser, required: bool) -> None:
    """Add `-o` and `--layout`, whose values `output` and `layout` suit `write_packing`."""
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        required=required,
        metavar="F",
        help="save the packing as .json, .npy, .mat, or text (.txt, .csv, .dat)",
    )
    parser.add_argument(
        "--layout",
        choices=("sloane", "cohn", "vectors"),
        help="the layout of a real text file (default: sloane if it is named grassc.m.n.N.txt, else cohn)",
    )


def note_gradient_table(path: Path, record: PackingRecord) -> None:
    """Say what was left out, if the packing was read from a gradient table."""
    from grassview.files.packings.gradients import GradientRecord

    if isinstance(record, GradientRecord):
        note(
            f"note: {path.name} is a gradient table ({record.table.describe()}); its {record.packing.N} "
            "lines are taken together, without their b-values. 'grassview directions score' reads it whole."
        )
