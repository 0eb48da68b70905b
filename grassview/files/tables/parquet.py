"""Parquet files, through polars, after the footer has shown that they fit the limits."""

import base64
import io
import os
from pathlib import Path
from typing import IO, Any

import polars as pl

from grassview.base.errors import InputError
from grassview.data.table import Reading
from grassview.files.limits import MAX_TABLE_BYTES, MEGABYTE, check_size, check_table
from grassview.files.source import parsing
from grassview.files.tables.arrow import any_time_zone
from grassview.files.tables.arrow_layout import read_schema
from grassview.files.tables.assemble import RawTable
from grassview.files.tables.frames import from_polars, mark_pandas_columns
from grassview.files.tables.options import Watch

_MAX_FOOTER_BYTES = 32 * MEGABYTE
_ARROW_KEY = b"ARROW:schema"


def _varint(stream: IO[bytes]) -> int:
    value = 0
    for shift in range(0, 70, 7):
        byte = stream.read(1)[0]
        value |= (byte & 0x7F) << shift
        if byte < 0x80:
            break
    return value


def _thrift(stream: IO[bytes], kind: int) -> Any:
    """A value in Thrift's compact protocol. Structs are dicts by field number.

    The kinds are: 1 and 2 true and false, 3 a byte, 4 to 6 integers, 7 a double, 8 bytes, 9 and 10 a list and
    a set, and 12 a struct.
    """
    if kind in (4, 5, 6):
        zigzag = _varint(stream)
        return (zigzag >> 1) ^ -(zigzag & 1)
    if kind in (1, 2, 3):
        return stream.read(1)[0]
    if kind in (7, 8):
        return stream.read(8 if kind == 7 else _varint(stream))
    if kind in (9, 10):
        length, inner = divmod(stream.read(1)[0], 16)
        return [_thrift(stream, inner) for _ in range(_varint(stream) if length == 15 else length)]
    if kind != 12:
        raise ValueError("the footer is damaged")
    fields = {}
    number = 0
    while byte := stream.read(1)[0]:
        step, inner = divmod(byte, 16)
        number = number + step if step else _thrift(stream, 4)
        fields[number] = inner == 1 if inner in (1, 2) else _thrift(stream, inner)
    return fields


def _check_footer(path: Path) -> dict[bytes, bytes]:
    """Check the limits, and return the file's metadata by key.

    Polars tells neither the unpacked size nor the count of values in lists, so they are read here.
    """
    with path.open("rb") as file:
        size = file.seek(-8, os.SEEK_END)
        length = int.from_bytes(file.read(4), "little")
        if file.read(4) != b"PAR1" or length > size:
            raise InputError("the Parquet file is cut short")
        check_size(length, _MAX_FOOTER_BYTES, "the Parquet footer")
        file.seek(size - length)
        footer = _thrift(io.BytesIO(file.read(length)), 12)
    # The field numbers are those of FileMetaData, RowGroup, ColumnChunk and ColumnMetaData in parquet.thrift.
    groups = footer[4]
    chunks = [chunk[3] for group in groups for chunk in group[1]]
    if any(group[3] < 0 for group in groups) or any(not 0 <= chunk[7] <= size for chunk in chunks):
        raise ValueError("the footer is damaged")
    check_table(max(footer[3], sum(group[3] for group in groups)), len(footer[2]) - 1)
    values = sum(abs(chunk[5]) for chunk in chunks)
    check_size(max(8 * values, sum(abs(chunk[6]) for chunk in chunks)), MAX_TABLE_BYTES, "the unpacked file")
    return {pair[1]: pair.get(2, b"") for pair in footer.get(5, ())}


def _source(path: Path, metadata: dict[bytes, bytes]) -> IO[bytes]:
    """The file, with its Arrow schema hidden if that has a type which polars cannot take.

    Parquet's own schema then serves, in which such a column is a plain list.
    """
    if _ARROW_KEY not in metadata or not read_schema(base64.b64decode(metadata[_ARROW_KEY])).unread:
        return path.open("rb")
    before, _, after = path.read_bytes().rpartition(_ARROW_KEY)
    return io.BytesIO(before + _ARROW_KEY.swapcase() + after)


def read_parquet(path: Path, watch: Watch) -> RawTable:
    with parsing("Parquet file"), any_time_zone():
        metadata = _check_footer(path)
        with _source(path, metadata) as file:
            scan = pl.scan_parquet(file)
            names = scan.collect_schema().names()
            places = {name: place for place, name in enumerate(names)}
            # By position, since polars would take a name such as "*" for a pattern.
            columns = from_polars(
                names, lambda some: scan.select(pl.nth([places[name] for name in some])).collect(), watch
            )
    mark_pandas_columns(columns, metadata.get(b"pandas"))
    return RawTable(columns, Reading("parquet"))
