"""The tagged elements of which a mat file of versions 5 to 7 is built."""

import struct
import zlib
from collections.abc import Iterator

from grassview.files.limits import check_size

HEADER_BYTES = 128
MATRIX = 14
COMPRESSED = 15
DATA_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
COMPLEX_FLAG = 0x800


def byte_order(data: bytes) -> str:
    return "<" if data[HEADER_BYTES - 2 : HEADER_BYTES] == b"IM" else ">"


def elements(data: bytes, order: str) -> Iterator[tuple[int, bytes]]:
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
        at += 8 + size + (0 if kind == COMPRESSED else -size % 8)


def element(kind: int, body: bytes, order: str) -> bytes:
    return struct.pack(f"{order}II", kind, len(body)) + body + bytes(-len(body) % 8)


def variables(data: bytes, limit: int) -> Iterator[bytes]:
    """The content of each variable of a whole file, unpacked to at most `limit` bytes in all."""
    order = byte_order(data)
    size = 0
    for kind, body in elements(data[HEADER_BYTES:], order):
        if kind == COMPRESSED:
            body = zlib.decompressobj().decompress(body, limit + 1)
            size += len(body)
            check_size(size, limit, "the unpacked file")
            kind, body = next(elements(body, order))
        if kind == MATRIX and body:
            yield body
