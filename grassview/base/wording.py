"""Values, numbers and lists as they appear in messages."""

import numbers
import reprlib
from collections.abc import Sequence


def shown(value: object) -> str:
    """Any value, short enough for a message of one line."""
    if isinstance(value, int) and value.bit_length() > 200:
        return "a huge number"
    if isinstance(value, numbers.Number):
        return str(value)
    return " ".join(reprlib.repr(value).split())


def listed(names: Sequence[str], most: int = 6) -> str:
    """The first few names."""
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def number_text(value: float) -> str:
    return f"{value + 0.0:.0f}" if value.is_integer() and abs(value) < 1e16 else f"{value:.15g}"
