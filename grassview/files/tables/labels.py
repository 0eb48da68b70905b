"""Labels that lie in a file of their own, matched to a table's rows by a key or by their order."""

import csv
import json
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl

from grassview.base.arrays import Ints
from grassview.base.errors import InputError
from grassview.base.wording import counted
from grassview.data.table import ROLE_NOTES, Column, Reading, Role, Table
from grassview.files.encoding import decode
from grassview.files.limits import MAX_UNPACKED_BYTES, check_table
from grassview.files.npy import parse_npy
from grassview.files.source import parsing, read_bytes, reading
from grassview.files.tables.assemble import RawTable, assemble, distinct_names
from grassview.files.tables.cells import Row, is_number, is_word
from grassview.files.tables.columns import RawColumn
from grassview.files.tables.formats import file_format
from grassview.files.tables.frames import from_array, from_cells
from grassview.files.tables.headers import is_common_name
from grassview.files.tables.options import TableOptions, Watch

Reader = Callable[[Path, TableOptions, Watch], RawTable]


def _cells(text: str, rows: int) -> list[Row]:
    """The lines as cells. A label may hold blanks and commas, so a sign must split all the lines alike."""
    lines = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n").split("\n")
    # Only if the count is right is an empty last line a missing label.
    while len(lines) > rows and not lines[-1].strip():
        lines.pop()
    for separator in "\t;, ":
        if separator not in lines[0]:
            continue
        # TensorFlow's metadata.tsv has no quoting, and a quote may be a word in it.
        for quoting in (csv.QUOTE_MINIMAL, csv.QUOTE_NONE):
            with parsing("file of labels"):
                found = list(csv.reader(lines, delimiter=separator, quoting=quoting))
            if len(found) != len(lines) or len(set(map(len, found))) > 1:
                continue
            if len(found) == 1:
                return [[cell] for cell in found[0]]
            if separator != " " or all(is_number(row[0]) for row in found[1:]):
                return found
    quoted = all(len(line) > 1 and line[0] == line[-1] == '"' for line in lines if '"' in line)
    return [[line[1:-1].replace('""', '"') if quoted and '"' in line else line] for line in lines]


def _looks_like_header(cells: list[Row]) -> bool:
    for first, *under in zip(*cells[:1000], strict=True):
        first = first.strip()
        if is_common_name(first) and first not in under and not any(map(is_common_name, under)):
            return True
        if first and is_word(first) and len(under) > 1 and all(map(is_number, under)):
            return True
    return False


def _from_text(text: str, rows: int) -> RawTable:
    cells = _cells(text, rows)
    if len(cells[0]) > 1 and len(cells) > rows + 1:
        cells = [row for row in cells if any(map(str.strip, row))] or cells
    check_table(len(cells), len(cells[0]))
    notes = []
    header = _looks_like_header(cells)
    if not header and len(cells) == rows + 1:
        # Pandas calls a column without a name 0. Any other first line that recurs is a label.
        header = cells[0][-1] == "0" or cells[0] not in cells[1:]
        notes = [
            f"the first line of the labels, {' '.join(cells[0])[:40]!r}, was read as their name"
        ] * header
    names = cells.pop(0) if header else [""] * len(cells[0])
    columns = [RawColumn("" if name == "0" else name) for name in names]
    for column, values in zip(columns, zip(*cells, strict=True), strict=False):
        column.add_cells(values)
    return RawTable(columns, Reading(), notes)


def _read_raw(path: Path, rows: int, read_raw: Reader, watch: Watch) -> RawTable:
    kind, _ = file_format(path)
    if kind == "npy":
        array = parse_npy(read_bytes(path, MAX_UNPACKED_BYTES), MAX_UNPACKED_BYTES)
        is_vector = array.size == max(array.shape, default=0) and not array.dtype.names
        with parsing("npy file"):
            return RawTable(from_array(array.reshape(-1, 1) if is_vector else array), Reading())
    if kind == "json" and (raw := _from_json(decode(read_bytes(path, MAX_UNPACKED_BYTES)))):
        return raw
    if kind == "text":
        text = decode(read_bytes(path, MAX_UNPACKED_BYTES))
        raw = _from_text(text, rows)
        # Lines with separators that do not all split alike are a table with a title or blank rows.
        is_untidy = max(map(text.count, "\t;,")) > rows and (
            len(raw.columns) == 1 or not raw.columns[-1].name
        )
        if len(raw.columns[0]) == rows or not is_untidy:
            return raw
    return read_raw(path, TableOptions(), watch)


def _read(path: Path, rows: int, read_raw: Reader, watch: Watch) -> Table:
    raw = _read_raw(path, rows, read_raw, watch)
    unnamed = [column for column in raw.columns if not column.name]
    if len(unnamed) == len(raw.columns):
        unnamed[-1].name = "label"
    for column in raw.columns:
        column.role = column.role or (Role.LABEL if column.name else None)
    return assemble(path.name, raw, TableOptions(), watch)


def _from_json(text: str) -> RawTable | None:
    """A plain list, which is labels but no table."""
    try:
        value = json.loads(text)
    except (ValueError, RecursionError):
        return None  # The reader of tables names the fault, or finds JSON Lines.
    is_plain = isinstance(value, list) and not any(isinstance(item, list | dict) for item in value)
    return RawTable(from_cells("", value), Reading()) if is_plain else None


def _keys(column: Column) -> pl.Series | None:
    """The cells, if they could identify the rows."""
    if column.missing or len(np.unique(column.values)) < len(column.values):
        return None
    if column.levels is not None:
        return pl.Series(column.levels[:], dtype=pl.String).gather(column.values)
    return pl.Series(column.values).cast(pl.String).str.strip_suffix(".0")


def _match(table: Table, labels: Table) -> tuple[Column, Ints] | None:
    """A column of `labels` that has the keys of most of the table's rows, and each row's place in it."""
    for own in table.columns:
        if own.role is Role.MEASUREMENT or (own_keys := _keys(own)) is None:
            continue
        for other in labels.columns:
            # Class codes may be the same numbers as the row numbers, so numbers need a shared name too.
            comparable = own.levels is not None or own.name == other.name
            if comparable and len(labels.columns) > 1 and (keys := _keys(other)) is not None:
                places = own_keys.replace_strict(keys, range(len(keys)), default=-1).to_numpy()
                if np.mean(places >= 0) >= 0.5:
                    return other, places
    return None


def with_labels(table: Table, path: Path, read_raw: Reader, watch: Watch) -> Table:
    """`table` with the columns of the file `path` as labels. `read_raw` reads a table in any format."""
    with reading(path):
        labels = _read(path, table.rows, read_raw, watch)
    columns = list(labels.columns)
    notes = list(labels.notes)
    if match := _match(table, labels):
        key, places = match
        columns.remove(key)
        for index, column in enumerate(columns):
            values = np.append(column.values, np.nan if column.levels is None else -1)
            columns[index] = replace(column, values=values[places])
        unmatched = int(np.count_nonzero(places < 0))
        gaps = f", which lacks {counted(unmatched, 'row')}" if unmatched else ""
        notes.append(f"the labels were matched to the rows by their column '{key.name}'{gaps}")
    elif labels.rows != table.rows:
        fits_columns = labels.rows == len(table.names(Role.MEASUREMENT))
        raise InputError(
            f"{path} has labels for {counted(labels.rows, 'row')}, but {table.name} has {table.rows:,}"
            + (": there is one for each column, so see --transpose" if fits_columns else "")
        )
    check_table(table.rows, len(table.columns) + len(columns))
    names = distinct_names([*table.names(), *(column.name for column in columns)])[len(table.columns) :]
    for index, (name, column) in enumerate(zip(names, columns, strict=True)):
        role = Role.LABEL if column.role is Role.MEASUREMENT else column.role
        kept = tuple(
            note for note in column.notes if role is not Role.LABEL or not note.startswith(ROLE_NOTES)
        )
        columns[index] = replace(column, name=name, role=role, notes=kept)
    return replace(table, columns=(*table.columns, *columns), notes=(*table.notes, *notes))
