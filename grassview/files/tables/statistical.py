"""The files of SPSS, Stata and SAS, through pyreadstat."""

import io
import warnings
from collections.abc import Mapping
from typing import Any

import polars as pl

from grassview.base.wording import number_text
from grassview.data.table import Reading
from grassview.files.limits import check_table
from grassview.files.source import parsing
from grassview.files.tables.assemble import RawTable
from grassview.files.tables.columns import RawColumn
from grassview.files.tables.extras import extra_library
from grassview.files.tables.frames import from_cells
from grassview.files.tables.options import TableOptions

# For each format, its name in messages and pyreadstat's function.
READERS = {
    "spss": ("SPSS file", "read_sav"),
    "spss portable": ("SPSS portable file", "read_por"),
    "stata": ("Stata file", "read_dta"),
    "sas": ("SAS file", "read_sas7bdat"),
    "sas transport": ("SAS transport file", "read_xport"),
}


def _factor(name: str, cells: list[Any], labels: Mapping[Any, str]) -> RawColumn | None:
    """The column as its value labels, if every value has one. The numbers remain to be toured on request."""
    present = {cell for cell in cells if cell is not None and cell == cell and cell != ""}
    if not present or not present <= labels.keys():
        return None
    texts = {code: labels[code].strip() or str(code) for code in labels if code in present}
    numeric = not any(isinstance(code, str) for code in texts)
    if numeric and len(set(texts.values())) < len(texts):
        texts = {code: f"{text} ({number_text(float(code))})" for code, text in texts.items()}
    codes = {text: float(code) for code, text in texts.items()} if numeric else None
    pieces: list[Any] = [pl.Series([texts.get(cell) for cell in cells], dtype=pl.String)]
    return RawColumn(name, pieces, list(texts.values()), literal=True, codes=codes)


def read_statistical(data: bytes, kind: str, options: TableOptions) -> RawTable:
    what, function = READERS[kind]
    read = getattr(extra_library("pyreadstat", "stats", f"this {what}"), function)
    settings = {"output_format": "dict"}
    if options.encoding and kind != "spss portable":
        settings["encoding"] = options.encoding
    with parsing(what), warnings.catch_warnings(action="ignore"):
        _, described = read(io.BytesIO(data), metadataonly=True, **settings)
        check_table(described.number_rows or 0, described.number_columns)
        # Even compressed, a cell takes a byte in SPSS and Stata, and a row does in SAS.
        if (described.number_rows or 0) * (1 if kind == "sas" else described.number_columns) > 1100 * len(
            data
        ):
            raise ValueError("it promises more rows than it can hold")
        content, described = read(io.BytesIO(data), **settings)
        columns = []
        for name, cells in content.items():
            labels = described.variable_value_labels.get(name)
            factor = _factor(name or "", list(cells), labels) if labels else None
            columns += [factor] if factor else from_cells(name or "", list(cells))
    return RawTable(columns, Reading(kind))
