"""The last step of every reader: raw columns become a table with distinct names and guessed roles."""

import re
import unicodedata
from dataclasses import dataclass, field, replace

from grassview.base.errors import InputError
from grassview.base.wording import listed
from grassview.data.table import Reading, Role, Table
from grassview.files.limits import check_table
from grassview.files.tables.columns import RawColumn, finish
from grassview.files.tables.lists import split_lists
from grassview.files.tables.options import READING_SHARE, TableOptions, Watch
from grassview.files.tables.roles import guess_roles

# What pandas, readr and others call a column that had no name.
_PLACEHOLDER = re.compile(r"Unnamed: \d+|\.\.\.\d+|__index_level_\d+__")
_STORED_INDEX = re.compile(r"Unnamed: 0(\.\d+)*|__index_level_\d+__|__null_dask_index__|level_\d|_index")


@dataclass
class RawTable:
    columns: list[RawColumn]
    reading: Reading
    notes: list[str] = field(default_factory=list)
    transposed: bool = False  # The reader has already done what `TableOptions.transpose` asks.


def clean_name(name: str) -> str:
    name = " ".join(unicodedata.normalize("NFC", re.sub("[\ufeff\u200b]", "", name)).split())
    name = re.sub(r"^'(.+)'$", r"\1", name)
    return "" if _PLACEHOLDER.fullmatch(name) else name


def distinct_names(names: list[str]) -> list[str]:
    """Unnamed columns are V1, V2, … by position, and a repeated name gets .1, .2, …"""
    taken = set(names)
    seen = set()
    result = []
    tried: dict[str, int] = {}
    for position, given in enumerate(names, 1):
        name = base = given or f"V{position}"
        while name in seen or (name != given and name in taken):
            tried[base] = tried.get(base, 0) + 1
            name = f"{base}.{tried[base]}"
        seen.add(name)
        result.append(name)
    return result


def _stated_roles(raw: list[RawColumn], names: list[str]) -> dict[str, Role]:
    """The roles that the format gives, or that follow from what pandas calls an index that it stored."""
    roles = {}
    for position, (column, name) in enumerate(zip(raw, names, strict=True)):
        # "level_1" is also a plausible name for a measurement, but not at the very start of a table.
        is_index = bool(_STORED_INDEX.fullmatch(column.name.strip()))
        if is_index and column.name.startswith("level_"):
            is_index = position < 2 and raw[0].name in ("level_0", "index") and raw[-1].name[:6] != "level_"
        if role := Role.IDENTIFIER if is_index else column.role:
            roles[name] = role
    return roles


def assemble(name: str, raw: RawTable, options: TableOptions, watch: Watch) -> Table:
    if not raw.columns or not len(raw.columns[0]):
        raise InputError("it holds no rows of data")
    rows = len(raw.columns[0])
    check_table(rows, len(raw.columns))
    if any(len(column) != rows for column in raw.columns):
        raise InputError("its columns are not all of one length")
    sources: list[RawColumn] = []
    for column in raw.columns:
        sources += split_lists(column)
        check_table(rows, len(sources))
    columns = []
    for index, source in enumerate(sources):
        watch(READING_SHARE + (1 - READING_SHARE) * index / len(sources))
        columns.append(finish(source, raw.reading.decimal or ".", options))
    given = [clean_name(source.name) for source in sources]

    # Margins of a spreadsheet, and separators at the ends of lines, are not columns.
    filled = [index for index, column in enumerate(columns) if given[index] or column.missing < rows]
    if not filled:
        raise InputError("it holds no values")
    kept = slice(filled[0], filled[-1] + 1)
    sources = sources[kept]
    given = given[kept]
    names = distinct_names(given)
    columns = [replace(column, name=final) for column, final in zip(columns[kept], names, strict=True)]

    unnamed = {final for final, text in zip(names, given, strict=True) if not text}
    quoted = {final for final, source in zip(names, sources, strict=True) if source.quoted}
    renamed = [final for final, text in zip(names, given, strict=True) if text and final != text]
    notes = raw.notes + ([f"repeated column names were numbered: {listed(renamed)}"] if renamed else [])
    columns = guess_roles(columns, unnamed, quoted, _stated_roles(sources, names))
    table = Table(name, tuple(columns), tuple(notes), raw.reading)
    watch(1.0)
    return table
