"""Argument types that refuse bad values before any work starts."""

import argparse
import csv
import math


def _integer(text: str, least: int) -> int:
    try:
        value = int(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number") from None
    if value < least:
        raise argparse.ArgumentTypeError(f"must be at least {least}, not {value}")
    return value


def positive_int(text: str) -> int:
    return _integer(text, 1)


def natural_int(text: str) -> int:
    return _integer(text, 0)


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number") from None


def positive_float(text: str) -> float:
    value = _number(text)
    if not (math.isfinite(value) and value > 0):
        raise argparse.ArgumentTypeError(f"must be a positive number, not {text}")
    return value


def weight(text: str) -> float:
    value = _number(text)
    if not 0 <= value <= 1:
        raise argparse.ArgumentTypeError(f"must be between 0 and 1, not {text}")
    return value


def positive_ints(text: str) -> list[int]:
    """Whole numbers with commas between them."""
    return [positive_int(part) for part in text.split(",")]


def comma_list(text: str) -> tuple[str, ...]:
    """Words with commas between them. One that holds a comma is given in quotes."""
    line = " ".join(text.splitlines())
    return tuple(word.strip() for word in next(csv.reader([line], skipinitialspace=True), []))


def column_names(text: str) -> tuple[str, ...]:
    """A `comma_list` in which a run of blanks counts as one, as it does when a header is read."""
    return comma_list(" ".join(text.split()))


def add_metric_flag(parser: argparse.ArgumentParser) -> None:
    choices = ("chordal", "geodesic", "max-angle")
    parser.add_argument("--metric", choices=choices, default="chordal", help="the distance (default chordal)")


def add_field_flag(parser: argparse.ArgumentParser, default: str | None = "real") -> None:
    """Add `--field`. With no default, what is read or built decides."""
    meaning = "pack in R^M or in C^M (default real)" if default else "take the packing as real or as complex"
    parser.add_argument("--field", choices=("real", "complex"), default=default, help=meaning)


def add_strategy_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--strategy",
        action="append",
        metavar="NAME",
        help="use only these, such as fresh, annealing, symmetric or paper (the paper's own method)",
    )
