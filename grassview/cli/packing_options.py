"""The flags of every command that reads or writes a packing."""

import argparse
from pathlib import Path

from grassview.cli.values import positive_int


def add_shape_flag(parser: argparse.ArgumentParser) -> None:
    """Add `--shape M n N`, whose value suits `read_packing`."""
    parser.add_argument(
        "--shape",
        nargs=3,
        type=positive_int,
        metavar=("M", "n", "N"),
        help="the file holds N subspaces of dimension n in R^M (default: from its name or content)",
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
        help="the layout of a text file (default: sloane if it is named grassc.m.n.N.txt, else cohn)",
    )
