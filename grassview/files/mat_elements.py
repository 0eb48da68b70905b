"""The tagged elements of which a mat file of versions 5 to 7 is built, checked before scipy reads them."""

import math
import struct
import zlib
from collections.abc import Container, Iterator

import numpy as np

from grassview.files.limits import check_size

_HEADER_BYTES = 128
_MATRIX = 14
_COMPRESSED = 15
_DATA_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
_COMPLEX_FLAG = 0x800

# The classes of arrays.
_CELL = 1
_STRUCT = 2
_SPARSE = 5
PLAIN_CLASSES = {4, *range(6, 16)}  # Characters and full numeric arrays.
READABLE_CLASSES = {_CELL, _STRUCT, _SPARSE, *PLAIN_CLASSES}
OBJECT_CLASSES = {3, 17}


def _byte_order(data: bytes) -> str:
    return "<" if data[_HEADER_BYTES - 2 : _HEADER_BYTES] == b"IM" else ">"


def _elements(data: bytes, order: str) -> Iterator[tuple[int, bytes]]:
    """The type and content of each element in `data`."""
    at = 0
    while at < len(data):
        kind, size = struct.unpack_from(f"{order}II", data, at)
        if kind >> 16:
            # An element of up to four bytes has its size in the upper half of its type.
            yield kind & 0xFFFF, data[at + 4 : at + 4 + min(kind >> 16, 4)]
            at += 8
            continue
        if at + 8 + size > len(data):
            raise ValueError("it is cut short")
        yield kind, data[at + 8 : at + 8 + size]
        at += 8 + size + (0 if kind == _COMPRESSED else -size % 8)


def _element(kind: int, body: bytes, order: str) -> bytes:
    return struct.pack(f"{order}II", kind, len(body)) + body + bytes(-len(body) % 8)


def _variables(data: bytes, limit: int) -> Iterator[bytes]:
    """The content of each variable of a whole file, unpacked to at most `limit` bytes in all."""
    order = _byte_order(data)
    size = 0
    for kind, body in _elements(data[_HEADER_BYTES:], order):
        if kind == _COMPRESSED:
            body = zlib.decompressobj().decompress(body, limit + 1)
            size += len(body)
            check_size(size, limit, "the unpacked file")
            kind, body = next(_elements(body, order))
        if kind == _MATRIX and body:
            yield body


def _array_class(body: bytes, order: str) -> int:
    return int(struct.unpack_from(f"{order}I", body, 8)[0] & 0xFF)


def _checked(body: bytes, order: str) -> bytes:
    """An array with each of its parts checked, since scipy trusts sizes and type codes.

    Objects and function handles within it become empty arrays.
    """
    if not body or _array_class(body, order) not in READABLE_CLASSES:
        return b""
    parts = list(_elements(body, order))
    (flags,) = struct.unpack_from(f"{order}I", body, 8)
    kind = flags & 0xFF
    shape = np.frombuffer(parts[1][1], f"{order}i4").tolist()
    count = math.prod(shape)
    # Flags, shape and name come first, then the numbers or the names of the fields, then any inner arrays.
    plain = {_CELL: 3, _STRUCT: 5, _SPARSE: 6}.get(kind, 4)
    inner = count if kind == _CELL else 0
    if kind == _STRUCT:
        (name_bytes,) = struct.unpack(f"{order}i", parts[3][1])
        inner = count * (len(parts[4][1]) // name_bytes)
    elif kind != _CELL and flags & _COMPLEX_FLAG:
        plain += 1
    if (
        len(parts) != plain + inner
        or len(parts[0][1]) != 8
        or len(shape) < 2
        or min(shape) < 0
        or (kind != _SPARSE and count > len(body))
        or any(code not in _DATA_TYPES for code, _ in parts[:plain])
        or any(code != _MATRIX for code, _ in parts[plain:])
    ):
        raise ValueError("an array is damaged")
    parts[plain:] = [(code, _checked(part, order)) for code, part in parts[plain:]]
    return b"".join(_element(code, part, order) for code, part in parts)


def checked_file(data: bytes, wanted: Container[int], limit: int) -> tuple[bytes, set[int]]:
    """A file that is safe to give to scipy, with only the variables of the `wanted` classes.

    Also returns the classes of all the variables that `data` has.
    """
    order = _byte_order(data)
    kept = [data[:_HEADER_BYTES]]
    classes = set()
    for body in _variables(data, limit):
        kind = _array_class(body, order)
        classes.add(kind)
        if kind in wanted:
            kept.append(_element(_MATRIX, _checked(body, order), order))
    return b"".join(kept), classes
