"""Numbers, lists and spaces as they appear in messages."""

import numbers
import reprlib
from collections.abc import Sequence

_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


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


def real_space(m: int, typeset: bool = False) -> str:
    return "R" + str(m).translate(_SUPERSCRIPTS) if typeset else f"R^{m}"


def describe(space: tuple[int, int, int], typeset: bool = False) -> str:
    """(4, 2, 18) is "18 planes in R^4", or `typeset` for the window "18 planes in R⁴"."""
    m, n, N = space
    things = {1: "lines", 2: "planes"}.get(n, f"{n}-spaces")
    return f"{N} {things} in {real_space(m, typeset)}"
