"""Reading an HDF5 file within the limits, and never following it into other files."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from grassview.base.errors import InputError
from grassview.files.limits import MAX_TABLE_BYTES, check_size
from grassview.files.tables.extras import extra_library

# About what Python needs for a short string, whose length HDF5 does not tell beforehand.
_STRING_BYTES = 64


class Hdf5:
    """An open file that counts the bytes taken from it."""

    def __init__(self, library: Any, root: Any) -> None:
        self._library = library
        self._size = 0
        self.root = root

    def is_group(self, node: Any) -> bool:
        return isinstance(node, self._library.Group)

    def children(self, group: Any) -> dict[str, Any]:
        """The members of a group, without links to elsewhere."""
        if not self.is_group(group):
            return {}
        names = [name for name in group if isinstance(group.get(name, getlink=True), self._library.HardLink)]
        return {name: group[name] for name in names}

    def _check_type(self, kind: np.dtype[Any]) -> None:
        """HDF5 crashes on a damaged type of variable length, which then passes for a sequence."""
        if self._library.check_vlen_dtype(kind) not in (None, str, bytes):
            raise ValueError("it holds sequences of varying length, or is damaged")

    def stored_attribute(self, node: Any, name: str, default: Any = None) -> Any:
        if name not in node.attrs:
            return default
        self._check_type(node.attrs.get_id(name).dtype)
        return node.attrs[name]

    def attribute(self, node: Any, name: str) -> str:
        """An attribute as text, which is empty if there is none."""
        value = self.stored_attribute(node, name, "")
        return value.decode(errors="replace") if isinstance(value, bytes) else str(value)

    def array(self, node: Any) -> NDArray[Any]:
        if node.external or node.is_virtual:
            raise InputError(f"the values of {node.name} are kept in other files, which are not opened")
        self._check_type(node.dtype)
        self._size += node.size * (_STRING_BYTES if node.dtype.hasobject else node.dtype.itemsize)
        check_size(self._size, MAX_TABLE_BYTES, "the unpacked file")
        return np.asarray(node[()])


@contextmanager
def open_hdf5(source: Path | IO[bytes], what: str) -> Iterator[Hdf5]:
    library = extra_library("h5py", "hdf5", what)
    with library.File(source, "r") as root:
        yield Hdf5(library, root)
