"""The flags of every command that reads a table, and loading one as they say."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from grassview.cli.output import note
from grassview.cli.progress import progress_bar
from grassview.cli.values import column_names, natural_int, positive_int

if TYPE_CHECKING:
    from grassview.data.dataset import Dataset
    from grassview.data.table import Table

_LARGE_FILE_BYTES = 50 * 2**20


def _role(text: str) -> tuple[str, str]:
    name, sign, role = text.rpartition("=")
    if not sign:
        raise argparse.ArgumentTypeError(f"{text!r} is not of the form COLUMN=ROLE")
    return name.strip(), role.strip()


def add_table_flags(parser: argparse.ArgumentParser) -> None:
    reading = parser.add_argument_group("reading the table (default: found from the file)")
    reading.add_argument(
        "--sheet", metavar="NAME", help="a sheet, array or obsm entry, by name or number from 1"
    )
    reading.add_argument(
        "--separator", "--sep", metavar="S", help="a sign, or comma, semicolon, tab or blanks"
    )
    reading.add_argument("--decimal", metavar="MARK", help="the decimal mark: point or comma")
    reading.add_argument("--encoding", metavar="NAME", help="such as utf-8, utf-16 or cp1252")
    reading.add_argument("--header", action=argparse.BooleanOptionalAction, help="the first row holds names")
    reading.add_argument("--skip", type=natural_int, metavar="K", help="pass over the first K lines")
    reading.add_argument("--transpose", action="store_true", help="make the rows the columns, as for genes")
    reading.add_argument("--labels", type=Path, metavar="FILE", help="a second file with the rows' labels")
    reading.add_argument(
        "--missing",
        action="append",
        default=[],
        metavar="CODE",
        help="a code for a missing value (repeatable)",
    )
    reading.add_argument(
        "--role",
        action="append",
        default=[],
        type=_role,
        metavar="COLUMN=ROLE",
        help="measurement, label, identifier or ignored (repeatable)",
    )
    touring = parser.add_argument_group("preparing the points")
    touring.add_argument("--columns", type=column_names, metavar="A,B,…", help="default: every measurement")
    touring.add_argument(
        "--scaling",
        type=lambda text: text.replace("standardize", "standardise"),
        choices=("standardise", "range", "sphere", "none"),
        default="standardise",
        help="default standardise",
    )
    touring.add_argument(
        "--impute", action="store_true", help="fill gaps with column means, and keep all rows"
    )
    touring.add_argument("--components", type=positive_int, metavar="K", help="take K principal components")


def load_table(path: Path, arguments: argparse.Namespace) -> Table:
    """Read the table as the flags say, with `--columns` as its measurements."""
    from grassview.files.tables import TableOptions, read_table

    options = TableOptions(
        sheet=arguments.sheet,
        separator=arguments.separator,
        encoding=arguments.encoding,
        decimal=arguments.decimal,
        header=arguments.header,
        skip=arguments.skip,
        missing=tuple(arguments.missing),
        transpose=arguments.transpose,
        labels=arguments.labels,
    )
    if path.is_file() and path.stat().st_size > _LARGE_FILE_BYTES:
        with progress_bar("reading") as show:
            table = read_table(path, options, progress=lambda done: show(done, 1, "reading"))
    else:
        table = read_table(path, options)
    roles = dict(arguments.role)
    if arguments.columns is not None:
        roles = dict.fromkeys(table.names("measurement"), "ignored") | roles
        roles |= dict.fromkeys(arguments.columns, "measurement")
    return table.with_roles(roles)


def prepare_table(table: Table, arguments: argparse.Namespace) -> Dataset:
    """Prepare the points as the flags say. Data too wide to tour is reduced to principal components."""
    from dataclasses import replace

    from grassview.data.dataset import DEFAULT_COMPONENTS, MAX_DIRECT_COLUMNS, prepare

    width = len(table.names("measurement"))
    reduce = arguments.components is None and width > MAX_DIRECT_COLUMNS
    dataset = prepare(
        table,
        columns=arguments.columns,
        scaling=arguments.scaling,
        missing="impute" if arguments.impute else "drop",
        components=DEFAULT_COMPONENTS if reduce else arguments.components,
    )
    if not reduce:
        return dataset
    reason = (
        f"{width:,} columns are more than the {MAX_DIRECT_COLUMNS} that are toured directly, so they are "
        "reduced: choose how many components with --components K, or choose columns with --columns"
    )
    return replace(dataset, notes=(reason, *dataset.notes))


def load_dataset(path: Path, arguments: argparse.Namespace) -> Dataset:
    """Read and prepare a table as the flags say, with every note on standard error."""
    dataset = prepare_table(load_table(path, arguments), arguments)
    for text in (*dataset.table.all_notes, *dataset.notes):
        note(f"note: {text}")
    return dataset
