"""Show how a table is read: its rows, and each column's role, missing values and mean."""

from __future__ import annotations

import argparse
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from grassview.base.errors import InputError
from grassview.cli.output import add_json_flag, note, print_facts, print_json
from grassview.cli.table_options import add_table_flags, load_table, prepare_table

if TYPE_CHECKING:
    from grassview.data.table import Column, Table


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a table, such as CSV, xlsx, Parquet or npz")
    add_json_flag(parser)
    add_table_flags(parser)


def _facts(column: Column) -> dict[str, object]:
    facts: dict[str, object] = {"name": column.name, "role": str(column.role), "missing": column.missing}
    return facts | {"mean": column.mean} if column.role == "measurement" else facts


def _print_report(table: Table, rows_used: int) -> None:
    from grassview.files.tables.options import SEPARATOR_NAMES

    reading = table.reading
    facts = {
        "format": reading.format,
        "sheet": reading.sheet,
        "encoding": reading.encoding,
        "separator": SEPARATOR_NAMES.get(reading.separator or "", reading.separator),
        "decimal mark": {".": "point", ",": "comma"}.get(reading.decimal or ""),
        "header": None if reading.header is None else "yes" if reading.header else "no",
        "rows": table.rows,
        "rows used": rows_used,
    }
    print_facts(facts, as_json=False)
    width = max(len("column"), *map(len, table.names()))
    print(f"\n{'column':<{width}}  {'role':<11}  {'missing':>8}  {'mean':>13}")
    for column in table.columns:
        mean = "" if column.mean is None else f"{column.mean:.7g}"
        print(f"{column.name:<{width}}  {column.role:<11}  {column.missing:>8}  {mean:>13}".rstrip())


def run(arguments: argparse.Namespace) -> None:
    from grassview.data.dataset import complete_rows

    table = load_table(arguments.file, arguments)
    if not any(column.can_measure and column.missing < table.rows for column in table.columns):
        raise InputError(f"no column of {arguments.file} holds numbers: check --separator and --decimal")
    if arguments.components == 1:
        raise InputError("--components must be at least 2")
    try:
        dataset = prepare_table(table, arguments)
        rows_used = len(dataset.rows)
        notes = dataset.notes
    except InputError as error:
        # The report is what shows why there is nothing to tour.
        complete = int(complete_rows(table, table.names("measurement")).sum())
        rows_used = table.rows if arguments.impute else complete
        notes = (str(error),)
    notes = (*table.all_notes, *notes)
    if arguments.json:
        columns = [_facts(column) for column in table.columns]
        facts = {"rows": table.rows, "rows_used": rows_used, "columns": columns}
        print_json(facts | {"reading": asdict(table.reading), "notes": notes})
    else:
        _print_report(table, rows_used)
    for text in notes:
        note(f"note: {text}")
