"""The lines of delimited text under its header.

Blocks of regular lines go through polars. The first and last lines, and any block that polars refuses or
might pad, go through Python's csv module, which can name the line at fault.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

import polars as pl

from grassview.base.errors import InputError
from grassview.base.wording import counted
from grassview.files.encoding import decodes, is_utf8, legacy_encoding
from grassview.files.limits import check_table
from grassview.files.tables import lines
from grassview.files.tables.cells import Row, is_number
from grassview.files.tables.frames import POLARS_ERRORS
from grassview.files.tables.grid import Grid
from grassview.files.tables.layout import is_comment, trimmed, without_footer
from grassview.files.tables.lists import first_of_list

_PART_BYTES = 2**18
_LEAST_COLUMN_BYTES = 500
_NULLS = ["NA", "N/A", "?", "NULL", "null"]


@dataclass
class Body:
    """Feeds blocks to a grid. `line` is the number of the next line."""

    grid: Grid
    separator: str
    line: int
    encoding: str
    fixed: bool  # The user named the encoding.
    accents: bool  # The first lines proved the encoding, by more than ASCII.
    advance: Callable[[], None]
    odd: dict[str, list[int]] = field(default_factory=dict)

    @property
    def width(self) -> int:
        return self.grid.layout.width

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
            self._add_lines(block[:cut])
        if last:
            self._add_irregular(block[cut:], True)

    def _add_lines(self, block: bytes, may_split: bool = True) -> None:
        if not self._add_regular(block):
            # One odd line should not send a whole block the slow way.
            size = max(_PART_BYTES, 4 * _LEAST_COLUMN_BYTES * self.width)
            if may_split and len(block) > 2 * size:
                start = 0
                while start < len(block):
                    end = start + (lines.cut_before(block[start : start + size], size) or len(block))
                    self._add_lines(block[start:end], False)
                    self.advance()
                    start = end
                return
            self._add_irregular(block, False)
        self.line += lines.count(block, "\n")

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
        except POLARS_ERRORS:
            return None

    def _add_regular(self, block: bytes) -> bool:
        # Polars spends more on a column than Python does on a few dozen cells of it.
        if len(block) < _LEAST_COLUMN_BYTES * self.width:
            return False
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
        risky = self.grid.decimal == "," and b"." in block
        known = any(column.ends_in_numbers for column in self.grid.columns)
        frame = self._parse(block, True) if known and not risky else None
        # Once typed, a blank line and a line of missing values are both a row of nulls. Only the second is
        # data, so a block with such a row is parsed again as text.
        typed = frame is not None and not (
            all(frame.null_count().row(0))
            and frame.select(pl.all_horizontal(pl.all().is_null()).any()).item()
        )
        frame = frame if typed else self._parse(block, False)
        if frame is None or not (typed or self.grid.has_only_data(frame)):
            return False
        if frame.to_series(self.width - 1).null_count():
            # Polars silently pads a short line with nulls, so count the separators outside quotes.
            bare = b"".join(block.split(b'"')[::2]) if quotes else block
            if lines.count(bare, self.separator) != frame.height * (self.width - 1):
                return False
        self.grid.add_frame(frame)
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
            if "\n" in cell and not first_of_list(cell):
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
