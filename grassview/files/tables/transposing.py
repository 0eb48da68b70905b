"""Making the rows of a file its columns, for genes or wavelengths in rows."""

from dataclasses import replace

import numpy as np
import polars as pl

from grassview.base.arrays import Floats
from grassview.base.errors import InputError
from grassview.base.wording import listed
from grassview.data.table import Column, Role
from grassview.files.limits import check_table
from grassview.files.tables.assemble import RawTable, clean_name
from grassview.files.tables.columns import RawColumn, finish
from grassview.files.tables.options import TableOptions, Watch
from grassview.files.tables.roles import names_rows


def _cell(column: RawColumn, row: int) -> str | None:
    for piece in column.pieces:
        if row < len(piece):
            return replace(column, pieces=[piece[row : row + 1]]).text().item()
        row -= len(piece)
    return None


def _is_annotation(column: Column) -> bool:
    """Whether a column describes the rows, as a gene's name does, and is not one of the samples."""
    if column.levels is None:
        return False
    return not column.can_measure or bool(np.isnan(column.numbers()).mean() > 0.5)


def _from_row(name: str, values: Floats, row: int, samples: list[RawColumn], decimal: str) -> RawColumn:
    """A row of `samples` as a column. `values` are its numbers, with NaN for gaps and for words."""
    column = RawColumn(name, [values])
    gaps = np.flatnonzero(np.isnan(values)).tolist()
    words = {gap: _cell(samples[gap], row) for gap in gaps if not samples[gap].is_plain}
    if any(words.values()):
        # A row of classes, or a stray word, is judged again now that it is a column.
        cells = column.text().str.replace(".", decimal, literal=True)
        column.pieces = [cells.scatter(list(words), pl.Series(words.values(), dtype=pl.String))]
    return column


def transposed(raw: RawTable, options: TableOptions, watch: Watch) -> RawTable:
    """The header becomes the first column, and the column that names the rows becomes the header."""
    if not raw.columns or not len(raw.columns[0]):
        return raw
    check_table(len(raw.columns), len(raw.columns[0]))
    has_header = sum(bool(clean_name(column.name)) for column in raw.columns) * 2 >= len(raw.columns)
    annotations: list[RawColumn] = []
    samples: list[RawColumn] = []
    values = []
    notes = list(raw.notes)
    for source in raw.columns:
        watch()
        column = finish(replace(source), raw.reading.decimal or ".", options)
        name = clean_name(source.name)
        if column.missing == len(column.values) and not name:
            continue
        is_key = not (annotations or samples) and has_header and names_rows(name, column)
        if is_key or source.role is Role.IDENTIFIER or _is_annotation(column):
            annotations.append(source)
        else:
            samples.append(source)
            values.append(column.numbers())
            notes += [
                note for note in column.notes if note.startswith("read ") and note[:20] not in str(notes)
            ]
    if not samples:
        raise InputError("no column holds numbers, so there is nothing to transpose")

    names = [""] * len(values[0])
    if annotations:
        key = max(annotations, key=lambda column: column.text().n_unique())
        names = key.text().fill_null("").to_list()
        if others := [clean_name(column.name) or "(unnamed)" for column in annotations if column is not key]:
            notes.append(f"left out {listed(others)}, which would be rows of text when transposed")
    matrix = np.array(values)
    decimal = raw.reading.decimal or "."
    columns = [_from_row(name, matrix[:, row], row, samples, decimal) for row, name in enumerate(names)]
    if has_header:
        headings = pl.Series([clean_name(sample.name) for sample in samples], dtype=pl.String)
        heading = "row" if "sample" in names else "sample"
        columns.insert(0, RawColumn(heading, [headings], categories=(), literal=True, role=Role.IDENTIFIER))
    return RawTable(columns, raw.reading, notes, transposed=True)
