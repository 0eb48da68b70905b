"""Tour paths in the shape that R's tourr saves: an array of columns × d × bases, where d is mostly 2."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.atomic import atomic_path, checked_suffix
from grassview.base.errors import InputError
from grassview.base.limits import MAX_COORDINATES
from grassview.files.limits import MAX_PACKING_BYTES
from grassview.files.npy import NPY_MAGIC, parse_npy, write_npy
from grassview.files.r_objects import parse_r
from grassview.files.source import parsing, read_bytes, reading
from grassview.geometry.packing import orthonormalize

PATH_SUFFIXES = (".rda", ".rdata", ".rds", ".npy")
MAX_BASES = 50_000
PATH_DIMENSIONS = (1, 2, 3)


def _r_array(data: bytes) -> tuple[Any, list[str]]:
    """The one path in an R file, and the names of its rows if it has any."""
    objects = parse_r(data, "").items()
    arrays = {name: value for name, value in objects if isinstance(value.data, np.ndarray)}
    paths = {name: value for name, value in arrays.items() if len(value.shape) == 3}
    paths = paths or {name: value for name, value in arrays.items() if value.shape[1:] == (2,)}
    if not paths:
        raise InputError("it holds no array of columns × 2 × bases")
    if len(paths) > 1:
        raise InputError(f"it holds {len(paths)} tour paths ({', '.join(paths)}): save one alone")
    (value,) = paths.values()
    with parsing("R file"):
        dimnames = value.attribute("dimnames")
        names = [] if not dimnames or dimnames[0].data is None else list(map(str, dimnames[0].data))
        array = value.data.reshape(value.shape, order="F")
        return np.ma.filled(array.astype(float), np.nan) if np.ma.isMaskedArray(array) else array, names


def _defect(planes: Floats) -> float:
    with np.errstate(all="ignore"):
        return float(np.abs(planes @ planes.mT - np.eye(planes.shape[1])).max())


def _planes(values: Any, m: int | None, d: int | None, either_way: bool) -> Floats:
    shape = " × ".join(map(str, values.shape))
    if values.dtype.kind not in "iuf":
        raise InputError(f"a tour path holds real numbers, not {values.dtype}")
    if values.ndim == 2:
        values = values[..., None] if values.shape[1] == (d or 2) else values[None]
    if values.ndim != 3 or values.shape[1] not in ((d,) if d else PATH_DIMENSIONS) or not values.size:
        raise InputError(
            f"a tour path is an array of columns × {d or 2} × bases, not {shape or 'one number'}"
        )
    if values.size > 5 * MAX_COORDINATES:
        raise InputError(f"{values.size:,} coordinates is above the limit of {5 * MAX_COORDINATES:,}")
    values = values.astype(float)
    # The `tour` command writes bases × d × columns. Only the right reading has orthonormal frames.
    planes = values.T
    if either_way:
        defects = [max(_defect(way), 1e-4) if _defect(way) < 0.05 else 1 for way in (values.T, values)]
        if (defects[1], values.shape[2] != m) < (defects[0], values.shape[0] != m):
            planes = values
    if m is not None and planes.shape[2] != m:
        raise InputError(f"the path is for {planes.shape[2]} columns, but {m} are toured")
    if len(planes) > MAX_BASES:
        raise InputError(f"{len(planes):,} bases is above the limit of {MAX_BASES:,}")
    return orthonormalize(planes)


def read_tour_path(path: str | Path, names: Sequence[str] | None = None, dimension: int | None = 2) -> Floats:
    """The (K, d, m) planes of an rda, rds or npy file, checked against the toured columns' `names`.

    Columns go by position, unless the file names the very same ones. A `dimension` of None takes the file's.
    """
    path = Path(path)
    with reading(path):
        data = read_bytes(path, MAX_PACKING_BYTES)
        is_npy = data.startswith(NPY_MAGIC)
        if not is_npy and path.suffix.lower() not in PATH_SUFFIXES[:-1]:
            raise InputError("a tour path is an rda, rds or npy file")
        array, saved = (parse_npy(data, MAX_PACKING_BYTES), []) if is_npy else _r_array(data)
        planes = _planes(array, None if names is None else len(names), dimension, either_way=is_npy)
    if names is not None and sorted(saved) == sorted(names):
        return planes[..., [saved.index(name) for name in names]]
    return planes


class _History:
    """An array that is written with tourr's class, so that its functions accept it."""

    def __init__(self, array: Floats) -> None:
        self.array = array

    def to_r(self, converter: Any) -> Any:
        from rdata.conversion.to_r import build_r_object
        from rdata.parser import RObjectType

        shape = np.array(self.array.shape, np.int32)
        attributes = converter.convert_to_r_attributes({"dim": shape, "class": "history_array"})
        return build_r_object(
            RObjectType.REAL, value=self.array.ravel("F"), is_object=True, attributes=attributes
        )


def write_tour_path(path: str | Path, planes: Floats) -> None:
    """Save (K, d, m) planes as an array of m × d × K. In an rda file it is named `tour_path`."""
    suffix, array = checked_suffix(path, PATH_SUFFIXES, "a tour path"), np.asarray(planes, float).T
    with atomic_path(path) as draft:
        if suffix == ".npy":
            write_npy(draft, array)
            return
        import rdata

        constructors = {_History: _History.to_r}
        if suffix == ".rds":
            rdata.write_rds(draft, _History(array), constructor_dict=constructors)
        else:
            rdata.write_rda(draft, {"tour_path": _History(array)}, constructor_dict=constructors)
