"""JSON and JSON Lines: records, rows, columns, and the orientations that pandas writes."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from grassview.base.errors import InputError
from grassview.base.wording import listed
from grassview.data.table import Reading, Role
from grassview.files.limits import check_table
from grassview.files.tables.assemble import RawTable
from grassview.files.tables.columns import RawColumn
from grassview.files.tables.formats import JSON_PREAMBLE
from grassview.files.tables.frames import from_cells, from_records
from grassview.files.tables.options import TableOptions, Watch, sheet_note

_BLANKS = re.compile(r"\s*")
_DEEPEST = 4
_WHOLE = "(top)"


def _documents(text: str, watch: Watch) -> list[Any]:
    """The one value of JSON, or the many of JSON Lines."""
    decoder = json.JSONDecoder()
    documents: list[Any] = []
    text = text.rstrip().removesuffix("```")
    at = JSON_PREAMBLE.match(text).end()  # type: ignore[union-attr]
    try:
        while (at := _BLANKS.match(text, at).end()) < len(text):  # type: ignore[union-attr]
            document, at = decoder.raw_decode(text, at)
            documents.append(document)
            if len(documents) % 10_000 == 0:
                check_table(len(documents), 1)
                watch(0.5 * at / len(text))
    except json.JSONDecodeError as error:
        raise InputError(f"it is not readable JSON (line {error.lineno}: {error.msg.lower()})") from None
    except (RecursionError, ValueError):
        raise InputError(
            "it is not readable JSON (it is nested too deeply, or a number is too long)"
        ) from None
    return documents


def _index(name: str, cells: list[Any]) -> list[RawColumn]:
    """The names of the rows, unless they only number them."""
    if all(str(cell).isdigit() for cell in cells):
        return []
    columns = from_cells(name, cells)
    for column in columns:
        column.role = Role.IDENTIFIER
    return columns


def _from_rows(rows: list[list[Any]], names: list[Any] | None) -> list[RawColumn]:
    width = len(rows[0] if names is None else names)
    check_table(len(rows), width)
    for number, row in enumerate(rows, 1):
        if len(row) != width:
            raise InputError(f"row {number} has {len(row)} values, but the table has {width} columns")
    texts = [
        " ".join(map(str, name)) if isinstance(name, list) else str(name) for name in names or [""] * width
    ]
    named = zip(texts, zip(*rows, strict=True), strict=False)
    return [column for name, cells in named for column in from_cells(name, cells)]


def _is_list_of(value: Any, kind: type) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(item, kind) for item in value)


def _from_list(items: list[Any], header: bool | None) -> list[RawColumn]:
    if isinstance(items[0], dict):
        return from_records(items)
    if header is None:
        header = len(items) > 1 and _is_list_of(items[0], str) and not _is_list_of(items[1], str)
    return _from_rows(items[1:], items[0]) if header else _from_rows(items, None)


def _from_nested(outer: dict[str, dict[str, Any]], notes: list[str]) -> list[RawColumn]:
    """Pandas writes {column: {row: value}} by default, and {row: {column: value}} on request."""
    inner = list(dict.fromkeys(key for values in outer.values() for key in values))
    numbered = [all(key.isdigit() for key in keys) for keys in (outer, inner)]
    mixed = any(
        len({isinstance(v, str) for v in each.values() if v is not None}) > 1 for each in outer.values()
    )
    if mixed or numbered[0] != numbered[1]:
        are_rows = mixed or (numbered[0] and len(outer) > len(inner) / 20)
    else:
        are_rows = len(outer) > len(inner)
        notes.append(f"its outer keys were read as {'rows' if are_rows else 'columns'} (see --transpose)")
    if are_rows:
        return _index("index", list(outer)) + from_records(list(outer.values()))
    check_table(len(inner), len(outer))
    columns = _index("index", inner)
    for name, values in outer.items():
        columns += from_cells(name, [values.get(key) for key in inner])
    return columns


def _column_length(value: dict[str, Any]) -> int:
    """The length of the lists that are the columns of `value`, or 0 if it has no such lists."""
    lengths: Counter[int] = Counter()
    for item in value.values():
        if isinstance(item, list) and len(item) > 1 and not isinstance(item[0], dict):
            lengths[len(item)] += len(item[0]) if isinstance(item[0], list) else 1
    length = max(lengths, key=lambda length: length * lengths[length], default=0)
    return length if lengths[length] > 1 else 0


def _is_split(value: dict[str, Any]) -> bool:
    return isinstance(value.get("columns"), list) and _is_list_of(value.get("data"), list)


def _from_object(value: dict[str, Any], options: TableOptions, notes: list[str]) -> list[RawColumn]:
    if _is_split(value):
        index = value.get("index")
        rows = _from_rows(value["data"], value["columns"])
        return (_index("index", index) if isinstance(index, list) else []) + rows
    if not (length := _column_length(value)):
        return _from_nested(value, notes)
    lists = {name: item for name, item in value.items() if isinstance(item, list)}
    if others := [name for name, item in lists.items() if len(item) != length]:
        notes.append(f"left out {listed(others)}, not having {length:,} values as the other lists do")
    lists = {name: item for name, item in lists.items() if len(item) == length}
    only, *more = lists.values()
    if not more and _is_list_of(only, list):
        return _from_list(only, options.header)
    check_table(length, len(lists))
    return [column for name, item in lists.items() for column in from_cells(name, item)]


def _tables(value: Any, path: str, depth: int = 0) -> Iterator[tuple[str, Any]]:
    """The parts of a document that are tables, by their paths."""
    if _is_list_of(value, dict) or _is_list_of(value, list):
        yield path or _WHOLE, value
    elif isinstance(value, dict):
        records = list(value.values())
        are_alike = _is_list_of(records, dict) and len(records) > 1 and records[0].keys() & records[1].keys()
        if _is_split(value) or _column_length(value) or are_alike:
            yield path or _WHOLE, value
        if depth < _DEEPEST and len(value) <= 100 and not _is_split(value):
            for key, item in value.items():
                yield from _tables(item, f"{path}.{key}" if path else key, depth + 1)


def _count_numbers(value: Any, depth: int = 0) -> int:
    """About how many numbers a table holds within its first few levels, going by its first rows."""
    if not isinstance(value, list | dict):
        return int(isinstance(value, int | float))
    items = list(value.values()) if isinstance(value, dict) else value
    sample = items[:20] if depth < 3 else []
    return sum(_count_numbers(item, depth + 1) for item in sample) * len(items) // max(len(sample), 1)


def read_json(text: str, options: TableOptions, watch: Watch) -> RawTable:
    documents = _documents(text, watch)
    top: Any = documents[0] if len(documents) == 1 else documents
    if isinstance(top, dict) and top.get("format") == "grassview-packing":
        raise InputError("it holds a packing, not a table")
    is_pandas_table = isinstance(top, dict) and isinstance(top.get("schema"), dict) and "data" in top
    tables = dict(_tables({"data": top["data"]} if is_pandas_table else top, ""))
    if not tables:
        raise InputError("it is JSON, but holds no list of records, rows or columns")
    chosen = options.sheet_among(list(tables), "table")
    sheet = chosen or max(tables, key=lambda path: _count_numbers(tables[path]))
    watch(0.6)
    notes: list[str] = []
    table = tables[sheet]
    columns = (
        _from_list(table, options.header) if isinstance(table, list) else _from_object(table, options, notes)
    )
    keys = top["schema"].get("primaryKey") if is_pandas_table else None
    for column in columns:
        if isinstance(keys, list) and column.name in keys:
            column.role = Role.IDENTIFIER
    apart = [path for path in tables if sheet != _WHOLE and not path.startswith(f"{sheet}.")]
    if len(apart) > 1 and not chosen:
        notes.append(sheet_note("table", sheet, apart))
    reading = Reading("json", tuple(tables), sheet) if len(tables) > 1 else Reading("json")
    return RawTable(columns, reading, notes)
