"""CSV, TSV and blank-separated text.

Blocks of regular lines go through polars. The first and last lines, and any block that polars refuses or
might pad, go through Python's csv module, which can name the line at fault.
"""

import re
from collections.abc import Callable
from itertools import chain, islice
from typing import IO

import polars as pl

from grassview.base.errors import InputError
from grassview.files.encoding import decodes, detect_encoding, is_utf8, legacy_encoding
from grassview.files.limits import MAX_COLUMNS, check_table
from grassview.files.tables import lines
from grassview.files.tables.assemble import RawTable
from grassview.files.tables.cells import guess_decimal, is_number, is_word
from grassview.files.tables.grid import Grid
from grassview.files.tables.layout import Layout, Row, find_layout, is_comment, trimmed, without_footer
from grassview.files.tables.options import TableOptions
from grassview.tour.table import Reading, counted

_HEAD_BYTES = 2**19
_SAMPLE_BYTES = 2**17
_SAMPLE_ROWS = 300
_NULLS = ["NA", "N/A", "?", "NULL", "null"]
_NOT_TABLES = {
    r"<(!doctype|html|\?xml)": "an HTML or XML page",
    r'\[?\s*\{\s*"': "JSON",
    "%PDF-": "a PDF",
} | {"version https://git-lfs": "a Git LFS pointer to the data"}


class _Body:
    """The lines under the header, block by block."""

    def __init__(
        self, grid: Grid, separator: str, line: int, encoding: str, fixed: bool, accents: bool
    ) -> None:
        self.grid, self.separator, self.line = grid, separator, line
        # `fixed`: the user named the encoding. `accents`: the first lines proved it, by more than ASCII.
        self.encoding, self.fixed, self.accents = encoding, fixed, accents
        self.width = grid.layout.width
        self.odd: dict[str, list[int]] = {}

    def add(self, block: bytes, last: bool) -> None:
        if not (block.isascii() or decodes(block, "utf-8")):
            block = self._recode(block)
        cut = len(block)
        if last:
            cut = len(block.rstrip(b"\r\n\t ,;"))
            for _ in range(30):
                cut = max(block.rfind(b"\n", 0, cut), 0)
            cut = lines.cut_before(block, cut)
        if cut:
            part = block[:cut]
            if not self._add_regular(part):
                self._add_irregular(part, False)
            self.line += lines.count(part, "\n")
        if last:
            self._add_irregular(block[cut:], True)

    def _recode(self, block: bytes) -> bytes:
        line = self.line + block.decode(errors="replace").partition("\ufffd")[0].count("\n")
        if self.fixed:
            raise InputError(f"line {line} is not in the encoding {self.encoding}")
        if self.encoding == "utf-8" and (self.accents or is_utf8(block)):
            self.odd.setdefault("a byte that is not UTF-8 was replaced", []).append(line)
        elif self.encoding == "utf-8":
            self.encoding = legacy_encoding(block)
        return block.decode(self.encoding, errors="replace").encode()

    def _parse(self, block: bytes, typed: bool) -> pl.DataFrame | None:
        schema = {
            str(index): pl.Float64 if typed and column.ends_in_numbers else pl.String
            for index, column in enumerate(self.grid.columns)
        }
        try:
            return pl.read_csv(
                block,
                has_header=False,
                separator=self.separator,
                schema=schema,
                null_values=_NULLS if typed else None,
                decimal_comma=self.grid.decimal == "," != self.separator,
            )
        except (pl.exceptions.PolarsError, pl.exceptions.PanicException):
            return None

    def _add_regular(self, block: bytes) -> bool:
        quotes = b'"' in block
        if self.separator == " " and not quotes:
            block = lines.squeeze_blanks(block)
        elif self.separator == " " and re.search(rb"  |\t| \r?\n|\n ", block):
            return False
        if quotes and self.separator.encode() + b' "' in block:
            return False
        if b"#" in block and (block.startswith(b"#") or b"\n#" in block):
            return False
        # With decimal commas polars would read the thousands in 1.234 as a fraction.
        frame = None if self.grid.decimal == "," and b"." in block else self._parse(block, True)
        # A row of nulls may be blank, which is no row, or all missing values, which is one.
        typed = frame is not None and not (
            all(frame.null_count().row(0))
            and frame.select(pl.all_horizontal(pl.all().is_null()).any()).item()
        )
        frame = frame if typed else self._parse(block, False)
        if frame is None:
            return False
        if frame.to_series(self.width - 1).null_count():
            # Polars pads a short line without a word.
            bare = b"".join(block.split(b'"')[::2]) if quotes else block
            if lines.count(bare, self.separator) != frame.height * (self.width - 1):
                return False
        (self.grid.add if typed else self.grid.add_text)(frame)
        return True

    def _add_irregular(self, block: bytes, last: bool) -> None:
        found = list(lines.records(block.decode(errors="replace"), self.separator, self.line))
        for line, row in found:
            self._check_quotes(line, row)
        if last:
            found = found[: len(without_footer([row for _, row in found], self.grid.layout))]
        check_table(self.grid.rows + sum(any(row) for _, row in found), self.width)
        self.grid.add_rows(
            [self._fit(line, row) for line, row in found if any(row) and not self._is_remark(row)]
        )

    def _check_quotes(self, line: int, row: Row) -> None:
        for cell in row:
            if "\n" in cell:
                inner = [part.split(self.separator) for part in cell.splitlines()[1:]]
                if len(row) < self.width or any(
                    len(p) >= self.width and any(map(is_number, p)) for p in inner
                ):
                    raise InputError(f"a quote on line {line} is not closed, so it swallows the next lines")

    def _is_remark(self, row: Row) -> bool:
        if not is_comment(row):
            return False
        return len(row) != self.width or 0 in self.grid.layout.numeric or not any(map(is_number, row))

    def _fit(self, line: int, row: Row) -> Row:
        """The row at the table's width, if there is only one way to make it so."""
        if len(row) == self.width:
            return row
        if len(row) > self.width:
            if len(trimmed(row)) <= self.width:
                return row[: self.width]
            if len(filled := list(filter(None, row))) == self.width:
                self.odd.setdefault("doubled separators were read as one", []).append(line)
                return filled
            if row[self.width].startswith("#"):
                return row[: self.width]
        elif self.separator != " ":
            self.odd.setdefault("too few cells, so the last were counted as missing", []).append(line)
            return row + [""] * (self.width - len(row))
        cause = (
            "with blanks as the separator, every cell needs a value and text with blanks needs quotes"
            if self.separator == " "
            else "a cell that holds the separator needs quotes"
        )
        raise InputError(
            f"line {line} has {counted(len(row), 'cell')}, but the table has {self.width}: {cause}"
        )

    def notes(self) -> list[str]:
        return [
            f"line {found[0]}{f' and {len(found) - 1:,} more' if len(found) > 1 else ''}: {what}"
            for what, found in self.odd.items()
        ]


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


def _sample(text: str, options: TableOptions) -> tuple[str, Layout, list[tuple[int, Row]], int]:
    """The separator, the layout, the first records, and how many lines they take."""
    text_lines = text.split("\n")
    skip, separator = options.skip or 0, options.separator
    if skip >= len(text_lines):
        raise InputError(f"no table starts after the {counted(skip, 'line')} to skip")
    if declared := re.fullmatch(r'"?sep=([\t ,;|:])"?[,;\r]*', text_lines[skip], re.I):
        skip, separator = skip + 1, separator or declared[1]
    text = "\n".join(text_lines[skip:])
    separator = separator or lines.guess_separator(text)
    found = list(islice(lines.records(text, separator, skip + 1), _SAMPLE_ROWS))
    check_table(0, max((len(trimmed(row)) for _, row in found), default=0))
    if separator == " ":
        _rejoin_names(found, re.split("\r\n|\r|\n", text), skip + 1)
    rows = [row[: MAX_COLUMNS + 1] for _, row in found]
    layout = find_layout(rows, options.header, blanks=separator == " ", exact=options.skip is not None)
    return (
        separator,
        layout,
        found,
        found[layout.start][0] - 1 if layout.start < len(found) else len(text_lines),
    )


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
    end = _SAMPLE_BYTES
    for _ in range(4 + (options.skip or 0)):
        end = first.find(b"\n", end) + 1 or len(first)
        if end == len(first):
            break
    text = first[:end].decode(errors="replace")
    for start, what in _NOT_TABLES.items():
        if re.match(start, text.lstrip(), re.I):
            raise InputError(f"it is {what}, not a table of delimited text")

    separator, layout, found, above = _sample(text, options)
    cells = (cell for _, row in found[layout.start :] for cell in row[:200])
    decimal, notes = (options.decimal, []) if options.decimal else guess_decimal(cells, separator)
    grid = Grid(layout, decimal)
    _mark_quoted(grid, text, separator)
    body = _Body(grid, separator, above + 1, encoding, options.encoding is not None, not head.isascii())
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
