"""Arrow files and streams, and so Feather, through polars."""

import io
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import polars as pl

from grassview.base.errors import InputError
from grassview.data.table import Reading
from grassview.files.source import parsing
from grassview.files.tables.arrow_layout import FILE_MAGIC, check_batches, read_schema
from grassview.files.tables.assemble import RawTable
from grassview.files.tables.frames import from_polars, mark_pandas_columns
from grassview.files.tables.options import Watch

_ANY_ZONE = "POLARS_IGNORE_TIMEZONE_PARSE_ERROR"
_any_zone_lock = threading.Lock()


@contextmanager
def any_time_zone() -> Iterator[None]:
    """Let polars load times in a zone such as +05:30. Its only switch for that is in the environment."""
    with _any_zone_lock:
        was_set = _ANY_ZONE in os.environ
        os.environ.setdefault(_ANY_ZONE, "1")
        try:
            yield
        finally:
            if not was_set:
                del os.environ[_ANY_ZONE]


def read_arrow(data: bytes, watch: Watch) -> RawTable:
    with parsing("Arrow file"), any_time_zone():
        schema = read_schema(data)
        if schema.unread:
            name, kind = schema.unread
            raise InputError(
                f"its column {name[:40]!r} is of Arrow's type '{kind}': save the table without it"
            )
        check_batches(data, schema.width)
        read = pl.read_ipc if data.startswith(FILE_MAGIC) else pl.read_ipc_stream
        names = read(io.BytesIO(data), n_rows=0).columns
        columns = from_polars(names, lambda some: read(io.BytesIO(data), columns=some), watch)
    mark_pandas_columns(columns, schema.pandas)
    return RawTable(columns, Reading("arrow"))
