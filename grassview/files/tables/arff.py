"""Weka's ARFF format, dense and sparse."""

import re
from collections.abc import Iterator

from grassview.base.errors import InputError
from grassview.base.wording import counted
from grassview.data.table import Reading
from grassview.files.limits import check_table
from grassview.files.tables.assemble import RawTable
from grassview.files.tables.columns import RawColumn
from grassview.files.tables.options import READING_SHARE, Watch

_QUOTED = r"""'(?:\\.|[^'\\])*+'|"(?:\\.|[^"\\])*+\""""
_ATTRIBUTE = re.compile(rf"@attribute\s+({_QUOTED}|[^\s{{]+)\s*(.*)", re.I)
_TOKEN = re.compile(rf"{_QUOTED}|[,{{}}%]|[^\s,{{}}%][^\s,{{}}]*")
_SPECIAL = re.compile(r"""['"{%\s]""")
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r"}
_BATCH_CELLS = 200_000


def _unquote(token: str) -> str:
    if len(token) < 2 or token[0] not in "'\"" or token[-1] != token[0]:
        return token
    return re.sub(r"\\(.)", lambda match: _ESCAPES.get(match[1], match[1]), token[1:-1])


def _fields(text: str) -> list[list[str]]:
    """The words between commas, up to a brace or a comment."""
    fields: list[list[str]] = [[]]
    for token in _TOKEN.findall(text):
        if token in "{}%":
            break
        if token == ",":
            fields.append([])
        else:
            fields[-1].append(_unquote(token))
    return fields if fields[-1] else fields[:-1]


def _attribute(line: str, number: int) -> tuple[RawColumn, str]:
    """The column, and the value that a sparse row means by leaving it out."""
    match = _ATTRIBUTE.fullmatch(line)
    if not match:
        raise InputError(f"the attribute on line {number} has no name")
    name = _unquote(match[1])
    kind = match[2]
    if kind.startswith("{"):
        fields = _fields(kind[1:])
        levels = fields[0] if len(fields) == 1 else [" ".join(words) for words in fields]
        return RawColumn(name, categories=[level.strip() for level in levels]), levels[0] if levels else ""
    if re.match("numeric|real|integer", kind, re.I):
        return RawColumn(name), "0"
    if re.match("string|date", kind, re.I):
        return RawColumn(name, categories=()), ""
    raise InputError(f"the attribute '{name}' on line {number} has the type {kind[:30]!r}, which is not read")


def _row(line: str, number: int, defaults: list[str]) -> list[str]:
    if line.startswith("{"):
        row = defaults.copy()
        for words in _fields(line[1:]):
            if len(words) < 2 or not re.fullmatch("[0-9]{1,9}", words[0]) or int(words[0]) >= len(row):
                entry = " ".join(words)[:30]
                raise InputError(f"{entry!r} on line {number} is not an attribute's index and a value")
            row[int(words[0])] = " ".join(words[1:])
        return row
    if _SPECIAL.search(line):
        fields = _fields(line)
        row = [" ".join(words) for words in fields]
        if len(row) < len(defaults):
            row = [word for words in fields for word in words]
    else:
        row = line.removesuffix(",").split(",")
    if len(row) != len(defaults):
        raise InputError(f"line {number} has {counted(len(row), 'value')}, for {len(defaults)} attributes")
    return row


def _content(text: str) -> Iterator[tuple[int, str, float]]:
    for number, match in enumerate(re.finditer(r"([^\r\n]*)(?:\r*\n|\r|\Z)", text), 1):
        line = match[1].strip()
        if line and not line.startswith("%"):
            yield number, line, match.end() / len(text)


def read_arff(text: str, watch: Watch) -> RawTable:
    content = _content(text)
    columns = []
    defaults = []
    for number, line, _ in content:
        if line.lower().startswith("@data"):
            break
        if line.lower().startswith("@attribute"):
            while "{" in line and "}" not in line and len(line) < 2**20 and (more := next(content, None)):
                line += " " + more[1]
            column, default = _attribute(line, number)
            columns.append(column)
            defaults.append(default)
            check_table(0, len(columns))
    else:
        raise InputError("the ARFF header has no @data line")
    if not columns:
        raise InputError("the ARFF header has no @attribute lines")
    # A sparse row of a few bytes stands for a whole row of cells.
    check_table(text.count("\n{"), len(columns))

    batch: list[list[str]] = []

    def flush() -> None:
        for column, cells in zip(columns, zip(*batch, strict=True), strict=False):
            column.add_cells(cells)
        batch.clear()
        check_table(len(columns[0]), len(columns))

    for number, line, fraction in content:
        batch.append(_row(line, number, defaults))
        if len(batch) >= max(1000, _BATCH_CELLS // len(columns)):
            flush()
            watch(fraction * READING_SHARE)
    flush()
    return RawTable(columns, Reading("arff"))
