"""CSV, TSV and blank-separated text: what its first lines show, and then the rest."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import chain, islice
from typing import IO

from grassview.base.errors import InputError
from grassview.base.wording import counted
from grassview.data.table import Reading
from grassview.files.encoding import detect_encoding
from grassview.files.limits import MAX_COLUMNS, check_table
from grassview.files.tables import lines
from grassview.files.tables.assemble import RawTable
from grassview.files.tables.body import Body
from grassview.files.tables.cells import Row, guess_decimal, is_number, is_word
from grassview.files.tables.foreign import refuse_foreign_text
from grassview.files.tables.grid import Grid
from grassview.files.tables.layout import Layout, find_layout, is_comment, trimmed
from grassview.files.tables.options import TableOptions
from grassview.files.tables.word_vectors import find_vectors, read_vectors

_HEAD_BYTES = 2**19
_SAMPLE_BYTES = 2**17
_SAMPLE_ROWS = 300


def _mark_quoted(grid: Grid, text: str, separator: str) -> None:
    """R writes a factor's digits in quotes and measurements without."""
    split = [line.split(separator) for line in text.splitlines()[1:30]]
    rows = [row for row in split if len(row) == grid.layout.width]
    quoted = [index for index in grid.layout.numeric if rows and all(row[index][:1] == '"' for row in rows)]
    if len(quoted) < len(grid.layout.numeric):
        for index in quoted:
            grid.columns[index].quoted = True


def _rejoin_names(found: list[tuple[int, Row]], text_lines: list[str], first_line: int) -> None:
    """In aligned text a name may hold a blank, if wider gaps or tabs part the names."""
    for index, (line, row) in enumerate(found[:20]):
        below = found[index + 1][1] if index + 1 < len(found) else row
        if len(row) > len(below) > 1 and any(map(is_number, below)) and not is_comment(row):
            names = re.split(r"\s{2,}|\t", text_lines[line - first_line].strip())
            if len(names) == len(below) and all(map(is_word, names)):
                row[:] = names


def _only_first_is_quoted(text_lines: list[str], separator: str) -> bool:
    """R puts every name in quotes, even one that is a number, and no measurement."""
    first, *below = (line.strip().split(separator) for line in text_lines)
    quoted = len(first) > 1 and all(re.fullmatch('"[^"]*"', cell) for cell in first)
    numbered = quoted and sum(is_number(cell[1:-1]) for cell in first) > 1
    return (
        numbered and bool(below) and all(sum(is_number(c) and '"' not in c for c in row) > 1 for row in below)
    )


def _sample(text: str, options: TableOptions) -> tuple[str, Layout, list[tuple[int, Row]], int]:
    """The separator, the layout, the first records, and how many lines they take."""
    text_lines = text.split("\n")
    skip = options.skip or 0
    separator = options.separator
    if skip >= len(text_lines):
        raise InputError(f"no table starts after the {counted(skip, 'line')} to skip")
    if declared := re.fullmatch(r'"?sep=([\t ,;|:])"?[,;\r]*', text_lines[skip], re.I):
        skip = skip + 1
        separator = separator or declared[1]
    text = "\n".join(text_lines[skip:])
    separator = separator or lines.guess_separator(text)
    found = list(islice(lines.records(text, separator, skip + 1), _SAMPLE_ROWS))
    check_table(0, max((len(trimmed(row)) for _, row in found), default=0))
    if separator == " ":
        _rejoin_names(found, re.split("\r\n|\r|\n", text), skip + 1)
    rows = [row[: MAX_COLUMNS + 1] for _, row in found]
    if options.header is None and _only_first_is_quoted(text_lines[skip : skip + 3], separator):
        options = replace(options, header=True)
    layout = find_layout(rows, options, blanks=separator == " ")
    lines_above = found[layout.start][0] - 1 if layout.start < len(found) else len(text_lines)
    return separator, layout, found, lines_above


def read_delimited(stream: IO[bytes], options: TableOptions, advance: Callable[[], None]) -> RawTable:
    """Read text from its start. `advance` is called after each block."""
    head = stream.read(_HEAD_BYTES)
    encoding = options.encoding or detect_encoding(head)
    encoding = "utf-8" if encoding == "utf-8-sig" else encoding
    blocks = lines.blocks(stream, head, encoding)
    first, last = next(blocks)
    while not last and first.count(b"\n") < 4 + (options.skip or 0) and len(first) < 8 * lines.BLOCK_BYTES:
        more, last = next(blocks)
        first += more
    first = re.sub(rb"\r(?!\n)", b"\n", first)
    if lines.is_wrapped(first):
        first = lines.unwrap(first)
        blocks = ((lines.unwrap(block), final) for block, final in blocks)
    # However long the lines are, the sample takes a few of them, and ends with a whole one.
    end = _SAMPLE_BYTES
    for _ in range(4 + (options.skip or 0)):
        end = first.find(b"\n", end) + 1 or len(first)
        if end == len(first):
            break
    text = first[:end].decode(errors="replace")
    refuse_foreign_text(text)
    as_found = options.separator is None and options.skip is None and not options.header
    if as_found and (vectors := find_vectors(text)):
        return read_vectors(chain([first], (block for block, _ in blocks)), vectors, encoding, advance)

    separator, layout, found, above = _sample(text, options)
    cells = (cell for _, row in found[layout.start :] for cell in row[:200])
    decimal, notes = (options.decimal, []) if options.decimal else guess_decimal(cells, separator)
    grid = Grid(layout, decimal)
    _mark_quoted(grid, text, separator)
    body = Body(
        grid,
        separator,
        line=above + 1,
        encoding=encoding,
        fixed=options.encoding is not None,
        accents=not head.isascii(),
        advance=advance,
    )
    rest = b"".join(first.split(b"\n", above)[above:])
    # A short first block shows which columns polars can parse as numbers.
    cut = 0 if last else lines.cut_before(rest, _SAMPLE_BYTES // 4)
    for block, is_last in chain([(rest[:cut], False), (rest[cut:], last)], blocks):
        body.add(block, is_last)
        advance()
    if options.encoding is None and not body.encoding.startswith("utf"):
        notes.append(
            f"the text is not Unicode and was read as {body.encoding}: if letters look wrong, set --encoding"
        )
    reading = Reading(
        "text",
        separator=separator,
        encoding=body.encoding,
        decimal=decimal,
        header=layout.names is not None,
        skip=found[layout.top][0] - 1,
    )
    return RawTable(grid.columns, reading, layout.notes + body.notes() + notes)
