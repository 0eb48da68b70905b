"""The numbers of a text file, however they are separated, spelled and commented."""

import math
import re
from dataclasses import dataclass

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.errors import InputError
from grassview.base.limits import MAX_COORDINATES

# A spreadsheet's #DIV/0! is a missing number, and 50% is no 50.
_COMMENT = re.compile(r"#(?!(?:DIV/0|VALUE|NUM|REF|NULL)!|N/A|NAME\?)|(?<!\S)(?:[%!]|//|```)")
_ACCOUNTING = re.compile(r"\(\d[\d.]*(?:[eE][+-]?\d+)?\)")
_STATED_SHAPE = re.compile(r"\(m, ?n, ?N\) ?= ?\((\d{1,9}), ?(\d{1,9}), ?(\d{1,9})\)( complex\b)?")
_PUNCTUATION = str.maketrans({"−": "-", "\ufeff": " "} | dict.fromkeys("[]{}()\"'", " "))
# Fortran writes D for E, and drops the letter before an exponent of three digits; Mathematica writes *^.
_NUMBER = re.compile(r"([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:(?:[eEdDqQ]|\*\^)([+-]?\d+)|([+-]\d{3}))?", re.ASCII)
_COMMA_NUMBER = re.compile(r"[+-]?\d+(,\d+)?([eEdD][+-]?\d+)?|nan|NaN")


@dataclass(frozen=True)
class Numbers:
    """Every number in order, with the layout that hints at their shape."""

    values: Floats
    lines: list[int]  # The line number of each row of numbers.
    widths: list[int]
    commas: bool
    stated: tuple[int, int, int] | None  # The (m, n, N) that a comment gives.
    stated_complex: bool = False  # Whether the word "complex" follows it.

    def rows(self) -> Floats:
        """(rows, width), or an error that names the first line of another length."""
        usual = int(np.bincount(self.widths).argmax())
        for line, width in zip(self.lines, self.widths, strict=True):
            if width != usual:
                raise InputError(f"line {line} has {width} numbers, where the other lines have {usual}")
        return self.values.reshape(-1, usual)

    def block(self) -> int | None:
        """The number of rows between blank or comment lines, if that is regular."""
        gaps = np.flatnonzero(np.diff(self.lines) > 1) + 1
        sizes = set(np.diff([0, *gaps, len(self.lines)]).tolist())
        return sizes.pop() if len(sizes) == 1 and len(gaps) else None


def parse_number(token: str, line: int, *, allow_nan: bool = False) -> float:
    """The value of one word, or an error that names its `line`."""
    if allow_nan and token.lower().lstrip("+-") == "nan":
        return math.nan
    if match := _NUMBER.fullmatch(token):
        value = float(f"{match[1]}e{match[2] or match[3] or 0}")
        if math.isfinite(value):
            return value
    if match or token.lower().lstrip("+-") in ("nan", "inf", "infinity"):
        what = "NaN" if "nan" in token.lower() else "infinite"
        raise InputError(f"a coordinate on line {line} is {what} ({token[:30]!r})")
    raise InputError(f"{token[:30]!r} on line {line} is not a number")


def split_lines(text: str) -> list[str]:
    """The lines of `text`, whichever system ended them."""
    return re.split(r"\r*\n|\r", text, maxsplit=2 * MAX_COORDINATES)


def _is_title(line: str) -> bool:
    words = re.split(r"[\s,;]+", line)
    return any(re.match(r"(?!nan|inf)[^\W\d]", word, re.I) for word in words) and (
        sum(bool(_NUMBER.fullmatch(word)) for word in words) * 2 < len(words)
    )


def _has_decimal_commas(lines: list[str], count: int | None) -> bool:
    split = [line.replace(";", " ").split() for line in lines[:2000]]
    if not all(_COMMA_NUMBER.fullmatch(word) for words in split for word in words):
        return False
    # One "0,577" to a line could also be a pair of whole numbers.
    return len(split[0]) > 1 or len(lines) == count or any(re.search(r"-0,|,\d{6}", line) for line in lines)


def parse_numbers(
    text: str, count: int | None = None, *, allow_nan: bool = False, allow_complex: bool = False
) -> Numbers:
    """Split `text` into numbers. `count` is how many are expected, if that is known.

    A complex coordinate takes two, so with `allow_complex`, or a comment that says "complex", twice as many
    are within the limit.
    """
    match = _STATED_SHAPE.search(text[:4000])
    stated = (int(match[1]), int(match[2]), int(match[3])) if match else None
    stated_complex = bool(match and match[4])
    most = MAX_COORDINATES * (2 if allow_complex or stated_complex else 1) + 3
    found: dict[int, str] = {}
    for number, line in enumerate(split_lines(text), 1):
        line = _COMMENT.split(line, maxsplit=1)[0]
        bracketed = _ACCOUNTING.search(line)
        line = line.translate(_PUNCTUATION).strip().strip(",; \t")
        if line and (found or not _is_title(line)):
            if bracketed:
                raise InputError(f"{bracketed[0][:30]!r} on line {number} is ambiguous: write a minus sign")
            found[number] = line
    if not found:
        raise InputError("it holds no numbers")
    decimal_commas = _has_decimal_commas(list(found.values()), count)
    values: list[float] = []
    widths = []
    for number, line in found.items():
        if re.search(r"[,;]\s*[,;]", line):
            raise InputError(f"a number is missing between two separators on line {number}")
        tokens = line.replace(",", "." if decimal_commas else " ").replace(";", " ")
        words = tokens.split(maxsplit=most + 1)
        if len(values) + len(words) > most:
            raise InputError(f"it holds more than the limit of {MAX_COORDINATES:,} coordinates")
        values += [parse_number(word, number, allow_nan=allow_nan) for word in words]
        widths.append(len(words))
    lines = list(found)
    # Tables of directions often start with their count.
    if len(widths) > 2 and widths[0] == 1 < widths[1] and values[0] == len(widths) - 1:
        del values[0], widths[0], lines[0]
    commas = any(";" in line or ("," in line and not decimal_commas) for line in found.values())
    return Numbers(np.array(values), lines, widths, commas, stated, stated_complex)
