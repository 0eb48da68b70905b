"""The files that scanners load: Siemens' dvs, GE's tensor.dat and Philips' dti_vectors_input.txt."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.errors import InputError
from grassview.base.wording import counted, listed
from grassview.files.numbers import Numbers, parse_number, split_lines

_SIEMENS_HEADER = re.compile(r"\[\s*directions\s*=\s*(\d{1,9})\s*\]", re.I)
_SIEMENS_VECTOR = re.compile(r"vector\s*\[\s*(\d{1,9})\s*\]\s*=\s*\(([^()]*)\)\s*;?", re.I)
_SIEMENS_SETTING = re.compile(r"\[?\s*(\w+)\s*=([^\]]*)\]?")
_SIEMENS_MARK = re.compile(r"(?:^|\r)[ \t\"]*(?:vector ?\[ ?\d+ ?\]|\[ ?directions) *=", re.I | re.M)


class SeveralSets(InputError):
    """A file holds several sets of directions, and none was chosen. `sizes` has the rows of each."""

    def __init__(self, message: str, sizes: Sequence[int] = ()) -> None:
        super().__init__(message)
        self.sizes = tuple(sizes)


@dataclass
class VectorSet:
    """One block of a Siemens or GE file."""

    size: int
    line: int
    rows: list[list[float]] = field(default_factory=list)
    normalisation: str = "none"
    coordinate_system: str = "xyz"

    def vectors(self) -> Floats:
        if len(self.rows) != self.size:
            raise InputError(
                f"line {self.line} announces {counted(self.size, 'direction')}, but {len(self.rows)} follow"
            )
        return np.array(self.rows).reshape(-1, 3)


def is_siemens(text: str) -> bool:
    return bool(_SIEMENS_MARK.search(text))


def _siemens_row(inside: str, line: int) -> list[float]:
    # With decimal commas, semicolons or a comma and a blank are what is left to separate the numbers.
    for separator in (r"\s*,\s*", r"\s*;\s*", r",\s+", r"\s+"):
        words = re.split(separator, inside.strip().replace("−", "-"))
        if len(words) == 3:
            return [parse_number(word.replace(",", "."), line) for word in words]
    raise InputError(f"the vector on line {line} does not have three coordinates")


def _apply_setting(vector_set: VectorSet, key: str, value: str, line: int) -> None:
    if key in ("normalisation", "normalization"):
        if value not in ("none", "unity", "maximum"):
            raise InputError(f"the normalisation on line {line} is not none, unity or maximum")
        vector_set.normalisation = value
    elif key == "coordinatesystem":
        vector_set.coordinate_system = value


def siemens_sets(text: str) -> list[VectorSet]:
    sets: list[VectorSet] = []
    for number, line in enumerate(split_lines(text), 1):
        line = " ".join(re.split("#|//", line)[0].split()).strip('"\ufeff ')
        if header := _SIEMENS_HEADER.match(line):
            sets.append(VectorSet(int(header[1]), number))
        elif vector := _SIEMENS_VECTOR.fullmatch(line):
            if not sets:
                raise InputError(f"the vector on line {number} comes before any [directions=N]")
            due = len(sets[-1].rows)
            if int(vector[1]) != due:
                raise InputError(f"line {number} has Vector[{vector[1]}] where Vector[{due}] is due")
            sets[-1].rows.append(_siemens_row(vector[2], number))
        elif re.match(r"vector ?\[", line, re.I):
            raise InputError(f"line {number} is not of the form Vector[i] = ( x, y, z )")
        elif sets and (setting := _SIEMENS_SETTING.fullmatch(line)):
            _apply_setting(sets[-1], setting[1].lower(), setting[2].strip().lower(), number)
    if not sets:
        raise InputError("it has no line [directions=N], with which a Siemens set begins")
    return sets


def is_ge(numbers: Numbers) -> bool:
    """Whether a count comes first, and there is nothing but counts and vectors."""
    return numbers.widths[0] == 1 and set(numbers.widths) == {1, 3} and numbers.values[0].is_integer()


def ge_sets(numbers: Numbers) -> list[VectorSet]:
    sets: list[VectorSet] = []
    values = iter(numbers.values.tolist())
    for line, width in zip(numbers.lines, numbers.widths, strict=True):
        row = [next(values) for _ in range(width)]
        if width == 1 and row[0].is_integer() and 0 <= row[0] < 1e9:
            sets.append(VectorSet(int(row[0]), line))
        elif width != 3:
            raise InputError(f"line {line} is neither a count of directions nor a vector x y z")
        elif sets:
            sets[-1].rows.append(row)
        else:
            # `parse_numbers` has checked and removed the count of a file that has only one block.
            sets.append(VectorSet(len(numbers.lines), line, [row]))
    return sets


def choose_set(sets: list[VectorSet], wanted: int | None) -> VectorSet:
    """The set of `wanted` rows, as the scanner picks it. Failing that, the one at that place in the file."""
    # GE's files are padded with blocks of zeros.
    filled = [each for each in sets if any(map(any, each.rows))] or sets
    if wanted is None and len(filled) == 1:
        return filled[0]
    sized = [each for each in filled if each.size == wanted]
    if len(sized) == 1:
        return sized[0]
    if wanted is not None and not sized and 1 <= wanted <= len(filled):
        return filled[wanted - 1]
    sizes = [each.size for each in filled]
    held = f"it holds {counted(len(sizes), 'set')}, of {listed([str(size) for size in sizes])} rows"
    if wanted is not None and not sized:
        raise SeveralSets(f"{held}, and --set {wanted} is none of them", sizes)
    if len(set(sizes)) < len(sizes):
        raise SeveralSets(f"{held}: choose one by its place in the file, such as --set 1", sizes)
    raise SeveralSets(f"{held}: choose one by its size, such as --set {sizes[-1]}", sizes)


def philips_placeholder(row: int) -> Floats:
    """A direction for the b = 0 row at index `row`, since Philips wants a different one for each.

    The reader knows these again and restores the zeros.
    """
    # Steps of irrational size never return to a point.
    z = (row + 1) * (math.sqrt(2) - 1) % 1
    azimuth = (row + 1) * math.pi * (3 - math.sqrt(5))
    radius = math.sqrt(1 - z * z)
    return np.round([radius * math.cos(azimuth), radius * math.sin(azimuth), z], 6)
