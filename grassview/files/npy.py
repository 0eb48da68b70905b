"""NumPy's npy format, with the header checked before any memory is taken. Nothing is unpickled."""

import io
import math
import warnings
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from grassview.base.errors import InputError
from grassview.files.limits import check_size
from grassview.files.source import parsing

NPY_MAGIC = b"\x93NUMPY"


def npy_header(stream: IO[bytes]) -> tuple[tuple[int, ...], bool, np.dtype[Any]]:
    """The shape, whether the order is Fortran's, and the type."""
    formats = np.lib.format
    with parsing("npy file"), warnings.catch_warnings(action="ignore"):
        first = formats.read_magic(stream) == (1, 0)
        return (formats.read_array_header_1_0 if first else formats.read_array_header_2_0)(stream)


def parse_npy(data: bytes, limit: int) -> NDArray[Any]:
    """A read-only view of the array in `data`."""
    stream = io.BytesIO(data)
    shape, fortran, dtype = npy_header(stream)
    if dtype.hasobject:
        raise InputError("it holds pickled Python objects, which are never loaded: save a numeric array")
    count = math.prod(shape)
    check_size(count * max(dtype.itemsize, 1), limit, f"the array of shape {shape}")
    if min(shape, default=0) < 0 or count * dtype.itemsize > len(data) - stream.tell():
        raise InputError(f"it is cut short: the header promises an array of shape {shape}")
    with parsing("npy file"):
        return np.frombuffer(data, dtype, count, stream.tell()).reshape(shape, order="F" if fortran else "C")


def write_npy(path: Path, array: NDArray[Any]) -> None:
    """Given a name, numpy would add ".npy" to one that ends in ".NPY"."""
    with path.open("wb") as file:
        np.save(file, np.ascontiguousarray(array), allow_pickle=False)
