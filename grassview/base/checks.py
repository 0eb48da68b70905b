"""Checks of a public function's arguments. Each returns the plain value, or raises a one-line error."""

from __future__ import annotations

import math
import numbers
import os
from pathlib import Path
from typing import TYPE_CHECKING

from grassview.base.errors import InputError
from grassview.base.wording import shown

# The command line checks its numbers before it loads numpy.
if TYPE_CHECKING:
    import numpy as np

    from grassview.base.arrays import Floats, Ints, Scalars


def _check_range(value: float, name: str, least: float | None, most: float | None) -> None:
    if least is not None and value < least:
        raise InputError(f"{name} must be at least {least}, not {shown(value)}")
    if most is not None and value > most:
        raise InputError(f"{name} must be at most {most}, not {shown(value)}")


def whole_number(value: object, name: str, least: int | None = None, most: int | None = None) -> int:
    """An integer of Python or numpy. True and 3.0 are refused, as `range` refuses 3.0."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise InputError(f"{name} must be a whole number, not {shown(value)}")
    _check_range(int(value), name, least, most)
    return int(value)


def real_number(value: object, name: str, least: float | None = None, most: float | None = None) -> float:
    """A finite real number."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError(f"{name} must be a real number, not {shown(value)}")
    try:
        number = float(value)
    except OverflowError:
        number = math.inf
    if not math.isfinite(number):
        raise InputError(f"{name} must be finite, not {shown(value)}")
    _check_range(number, name, least, most)
    return number


def positive_number(value: object, name: str) -> float:
    number = real_number(value, name)
    if number <= 0:
        raise InputError(f"{name} must be positive, not {shown(value)}")
    return number


def index_within(value: object, name: str, count: int) -> int:
    """An index into `count` things. As in Python, a negative one counts from the end."""
    return whole_number(value, name, -count, count - 1) % count


def indices_within(values: object, name: str, count: int) -> Ints:
    """A list of indices into `count` things, each as for `index_within`, or a mask of `count` booleans."""
    import numpy as np

    try:
        array = np.asarray(values)
    except (ValueError, TypeError):
        array = np.asarray(None)
    if array.dtype.kind == "b" and array.shape == (count,):
        return np.flatnonzero(array)
    if array.ndim != 1 or (array.size and array.dtype.kind not in "iu"):
        raise InputError(f"{name} must be a list of whole numbers, not {shown(values)}")
    if not array.size:
        return np.empty(0, dtype=np.int64)
    outside = array[(array < -count) | (array >= count)]
    if outside.size:
        raise InputError(f"{name} must lie between {-count} and {count - 1}, but one is {outside[0]}")
    return array.astype(np.int64) % count


def real_array(values: object, name: str, finite: bool = True) -> Floats:
    """A new float64 array. Complex numbers, text, masked entries and ragged lists are refused."""
    return _array(values, name, finite, allow_complex=False)


def scalar_array(values: object, name: str, finite: bool = True) -> Scalars:
    """As `real_array`, but complex numbers give a complex128 array."""
    return _array(values, name, finite, allow_complex=True)


def _array(values: object, name: str, finite: bool, allow_complex: bool) -> Scalars:
    import numpy as np

    if hasattr(values, "mask") and np.ma.is_masked(values):
        raise InputError(f"{name} must not have masked entries")
    try:
        array = np.asarray(values)
    except (ValueError, TypeError):
        raise InputError(f"{name} must be an array, but its parts are not all of one shape") from None
    if array.dtype.kind not in ("biufc" if allow_complex else "biuf"):
        wanted = "complex or real numbers" if allow_complex else "real numbers"
        raise InputError(f"{name} must be {wanted}, not {array.dtype if array.ndim else shown(values)}")
    array = np.array(array, dtype=np.complex128 if array.dtype.kind == "c" else np.float64, order="C")
    if finite and not np.isfinite(array).all():
        raise InputError(f"{name} must be finite, not {array[~np.isfinite(array)][0]}")
    return array


def random_generator(seed: object) -> np.random.Generator:
    """numpy's generator for a `seed`: None, a whole number from 0, or anything else that numpy takes."""
    import numpy as np

    try:
        return np.random.default_rng(seed)  # type: ignore[arg-type]
    except (ValueError, TypeError):
        raise InputError(f"seed must be a whole number from 0 or a Generator, not {shown(seed)}") from None


def file_path(value: object, name: str = "path") -> Path:
    text = os.fspath(value) if isinstance(value, os.PathLike) else value
    if not isinstance(text, str) or "\0" in text:
        raise InputError(f"{name} must be a file's name, not {shown(value)}")
    return Path(text)
