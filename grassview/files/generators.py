"""The generators of a prescribed group, as cycles of coordinates or as a file of matrices."""

import re
import warnings
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from grassview.base.arrays import Floats, Scalars
from grassview.base.checks import scalar_array
from grassview.base.errors import InputError
from grassview.files.limits import MAX_PACKING_BYTES
from grassview.files.npy import NPY_MAGIC, parse_npy
from grassview.files.source import parsing, read_bytes, reading

_CYCLES = re.compile(r"(\s*\(\s*\d+([\s,]+\d+)*\s*\))+\s*")


def _permutation(text: str, m: int, first: int) -> Floats:
    cycles = [[int(word) - first for word in re.findall(r"\d+", cycle)] for cycle in text.split(")")[:-1]]
    named = [point for cycle in cycles for point in cycle]
    if max(named) >= m:
        raise InputError(
            f"{text} names coordinate {max(named) + first}, but they run from {first} to {m - 1 + first}"
        )
    if len(set(named)) < len(named):
        raise InputError(f"{text} names a coordinate twice")
    images = np.arange(m)
    for cycle in cycles:
        images[cycle] = np.roll(cycle, -1)
    return np.eye(m)[images][None]


def _matrices(path: Path, m: int) -> Scalars:
    if not path.is_file():
        raise InputError(f"{path} is neither a file of matrices nor cycles such as (1,2,3)(4,5)")
    with reading(path), parsing("file of matrices"), warnings.catch_warnings(action="error"):
        content = read_bytes(path, MAX_PACKING_BYTES)
        if content.startswith(NPY_MAGIC):
            numbers = scalar_array(parse_npy(content, MAX_PACKING_BYTES), "the matrices", finite=False)
        else:
            # MATLAB writes 1+2i where numpy writes 1+2j.
            text = re.sub(r"(?<=[\d.])i\b", "j", content.decode("utf-8-sig").replace(",", " "))
            numbers = np.loadtxt(text.splitlines(), dtype=complex, ndmin=2)
            if not numbers.imag.any():
                numbers = numbers.real
    if numbers.ndim < 2 or numbers.shape[-1] != m or numbers.size % (m * m) or not numbers.size:
        raise InputError(f"{path} holds an array of shape {numbers.shape}, not {m} × {m} matrices")
    return numbers.reshape(-1, m, m)


def read_generators(sources: Iterable[str], m: int) -> Scalars:
    """(k, m, m) matrices that act on row vectors. Coordinates count from 1, unless a cycle names 0."""
    sources = list(sources)
    cycles = [text for text in sources if _CYCLES.fullmatch(text)]
    first = 0 if any(int(word) == 0 for word in re.findall(r"\d+", " ".join(cycles))) else 1
    return np.concatenate(
        [_permutation(text, m, first) if text in cycles else _matrices(Path(text), m) for text in sources]
    )
