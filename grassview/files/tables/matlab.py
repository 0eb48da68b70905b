"""MATLAB's variables as a table: through scipy, or through h5py for version 7.3."""

import io
import warnings
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from grassview.base.errors import InputError
from grassview.files import mat_elements as mat
from grassview.files.limits import MAX_UNPACKED_BYTES
from grassview.files.source import parsing
from grassview.files.tables.arrays import variables_table
from grassview.files.tables.assemble import RawTable
from grassview.files.tables.hdf5 import Hdf5, open_hdf5
from grassview.files.tables.options import TableOptions

_OBJECTS = "MATLAB's own objects, such as tables and strings, are not read: use writetable or table2array"


def _flattened(content: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """The arrays among scipy's values. A struct's fields are named as in MATLAB."""
    for name, value in content.items():
        if isinstance(value, list) and value and all(isinstance(item, dict) for item in value):
            fields = {key: [item.get(key) for item in value] for key in value[0]}
            value = {key: _as_array(cells) for key, cells in fields.items()}
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        elif hasattr(value, "shape"):
            yield prefix + name, value


def _as_array(cells: list[Any]) -> Any:
    is_uniform = len({(type(cell) is str, np.shape(cell)) for cell in cells}) == 1
    return np.array(cells) if is_uniform else np.fromiter(cells, dtype=object)


def _version_5(data: bytes) -> tuple[dict[str, Any], bool]:
    from scipy.io import loadmat

    sound, classes = mat.checked_file(data, mat.READABLE_CLASSES, MAX_UNPACKED_BYTES)
    with warnings.catch_warnings(action="ignore"):
        content = loadmat(io.BytesIO(sound), simplify_cells=True)
    named = {name: value for name, value in content.items() if not name.startswith("__")}
    return dict(_flattened(named)), bool(classes & mat.OBJECT_CLASSES)


def _text_7(codes: Any) -> str:
    return codes.astype("<u2").tobytes().decode("utf-16-le", errors="replace").rstrip("\0")


def _version_7(file: Hdf5, group: Any, prefix: str = "") -> Iterator[tuple[str, Any]]:
    """The arrays of a file of version 7.3, with None for an object. HDF5 has their axes in reverse."""
    from scipy import sparse

    for name, node in file.children(group).items():
        kind = file.attribute(node, "MATLAB_class")
        if name.startswith("#") or "MATLAB_empty" in node.attrs:
            continue
        if "MATLAB_sparse" in node.attrs:
            parts = file.children(node)
            values, places, starts = (file.array(parts[key]) for key in ("data", "ir", "jc"))
            shape = int(file.stored_attribute(node, "MATLAB_sparse")), len(starts) - 1
            yield prefix + name, sparse.csc_array((values, places.astype(int), starts.astype(int)), shape)
        elif kind == "struct" and prefix.count(".") < 5:
            yield from _version_7(file, node, f"{prefix}{name}.")
        elif kind == "char":
            yield prefix + name, np.array([_text_7(row) for row in file.array(node).T])
        elif kind == "cell":
            cells = [group.file[reference] for reference in file.array(node).ravel()]
            if all(file.attribute(cell, "MATLAB_class") == "char" for cell in cells):
                yield prefix + name, np.array([_text_7(file.array(cell)) for cell in cells])
        elif "MATLAB_object_decode" in node.attrs or file.is_group(node):
            yield prefix + name, None
        elif node.dtype.kind in "biuf":
            yield prefix + name, file.array(node).T


def mat_variables(data: bytes) -> tuple[dict[str, Any], bool]:
    """The arrays and sparse matrices of a mat file by name, and whether it also holds objects."""
    with parsing("mat file"):
        if data.startswith(b"MATLAB 5.0"):
            return _version_5(data)
        if not data.startswith(b"MATLAB 7.3"):
            raise InputError("only mat files of version 5 and later are read: save it with -v7")
        with open_hdf5(io.BytesIO(data), "a mat file of version 7.3") as file:
            found = dict(_version_7(file, file.root))
        variables = {name: value for name, value in found.items() if value is not None}
        return variables, len(variables) < len(found)


def read_matlab(data: bytes, options: TableOptions) -> RawTable:
    variables, has_objects = mat_variables(data)
    try:
        with parsing("mat file"):
            table = variables_table(variables, "matlab", options)
    except InputError as error:
        raise InputError(f"{error}; {_OBJECTS}" if has_objects else str(error)) from None
    table.notes += [_OBJECTS] if has_objects else []
    return table
