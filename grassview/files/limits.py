"""The largest files and tables accepted. Sizes count unpacked bytes, since they cap memory."""

from grassview.base.errors import InputError

MEGABYTE = 2**20
MAX_PACKING_BYTES = 128 * MEGABYTE
MAX_TABLE_BYTES = 8192 * MEGABYTE
# Workbooks, ARFF and R files are unpacked whole, into several times their size.
MAX_UNPACKED_BYTES = 1024 * MEGABYTE
MAX_LINE_BYTES = 4 * MEGABYTE

MAX_ROWS = 50_000_000
MAX_COLUMNS = 25_000
MAX_CELLS = 500_000_000
MAX_SHEET_CELLS = 50_000_000


def check_size(size: int, limit: int, what: str = "the file") -> None:
    if size > limit:
        raise InputError(f"{what} is larger than the limit of {limit // MEGABYTE:,} MB")


def check_table(rows: int, columns: int) -> None:
    for count, limit, unit in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise InputError(f"{count:,} {unit} is above the limit of {limit:,}")
