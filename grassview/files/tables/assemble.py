"""The last step of every reader: raw columns become a table with distinct names and guessed roles."""

import re
import unicodedata
from dataclasses import dataclass, field, replace

from grassview.base.errors import InputError
from grassview.base.wording import listed
from grassview.data.table import Reading, Table
from grassview.files.limits import check_table
from grassview.files.tables.columns import RawColumn, finish
from grassview.files.tables.options import TableOptions, Watch
from grassview.files.tables.roles import guess_roles

# What pandas, readr and others call a column that had no name.
_PLACEHOLDER = re.compile(r"Unnamed: \d+|\.\.\.\d+|__index_level_\d+__")
READING_SHARE = 0.9


@dataclass
class RawTable:
    columns: list[RawColumn]
    reading: Reading
    notes: list[str] = field(default_factory=list)


def _clean(name: str) -> str:
    name = " ".join(unicodedata.normalize("NFC", re.sub("[\ufeff\u200b]", "", name)).split())
    name = re.sub(r"^'(.+)'$", r"\1", name)
    return "" if _PLACEHOLDER.fullmatch(name) else name


def _distinct(names: list[str]) -> list[str]:
    """Unnamed columns are V1, V2, … by position, and a repeated name gets .1, .2, …"""
    taken, seen, result = set(names), set(), []
    tried: dict[str, int] = {}
    for position, given in enumerate(names, 1):
        name = base = given or f"V{position}"
        while name in seen or (name != given and name in taken):
            tried[base] = tried.get(base, 0) + 1
            name = f"{base}.{tried[base]}"
        seen.add(name)
        result.append(name)
    return result


def assemble(name: str, raw: RawTable, options: TableOptions, watch: Watch) -> Table:
    if not raw.columns or not len(raw.columns[0]):
        raise InputError("it holds no rows of data")
    rows = len(raw.columns[0])
    check_table(rows, len(raw.columns))
    if any(len(column) != rows for column in raw.columns):
        raise InputError("its columns are not all of one length")
    found = []
    for index, column in enumerate(raw.columns):
        watch(READING_SHARE + (1 - READING_SHARE) * index / len(raw.columns))
        found.append(
            (_clean(column.name), column.quoted, finish(column, raw.reading.decimal or ".", options))
        )
    # Margins of a spreadsheet, and separators at the ends of lines, are not columns.
    filled = [index for index, (given, _, column) in enumerate(found) if given or column.missing < rows]
    if not filled:
        raise InputError("it holds no values")
    found = found[filled[0] : filled[-1] + 1]

    names = _distinct([given for given, _, _ in found])
    columns, unnamed, quoted, renamed = [], set(), set(), []
    for final, (given, in_quotes, finished) in zip(names, found, strict=True):
        columns.append(replace(finished, name=final))
        if not given:
            unnamed.add(final)
        elif final != given:
            renamed.append(final)
        if in_quotes:
            quoted.add(final)
    notes = raw.notes + ([f"repeated column names were numbered: {listed(renamed)}"] if renamed else [])
    table = Table(name, tuple(guess_roles(columns, unnamed, quoted)), tuple(notes), raw.reading)
    watch(1.0)
    return table
