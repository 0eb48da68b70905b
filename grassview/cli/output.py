"""What commands print: results on standard output, notes on standard error."""

import argparse
import json
import sys
from collections.abc import Mapping


def add_json_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object on standard output")


def note(text: str) -> None:
    print(text, file=sys.stderr)


def print_json(facts: Mapping[str, object]) -> None:
    print(json.dumps(facts, allow_nan=False))


def print_facts(facts: Mapping[str, object], as_json: bool) -> None:
    """Print one JSON object, or an aligned line for each fact that has a value."""
    if as_json:
        print_json(facts)
        return
    width = max(map(len, facts))
    for key, value in facts.items():
        if value is not None:
            print(f"{key:<{width}}  {format(value, '.12g') if isinstance(value, float) else value}")
