"""The body of a table of text cells, gathered into columns. Delimited text and workbooks share it."""

import polars as pl

from grassview.data.table import Role
from grassview.files.limits import check_table
from grassview.files.tables.cells import Row, is_word
from grassview.files.tables.columns import RawColumn
from grassview.files.tables.layout import Layout

_BATCH_CELLS = 100_000
_REPEATS = "skipped repeats of the header among the rows"


class Grid:
    def __init__(self, layout: Layout, decimal: str) -> None:
        check_table(0, layout.width)
        self.layout = layout
        self.decimal = decimal
        self.columns = [RawColumn(name) for name in layout.names or [""] * layout.width]
        for column in self.columns[: layout.indices]:
            column.role = Role.IDENTIFIER
        self.rows = 0
        # A row with these words where numbers belong repeats the header.
        names = layout.names
        self._header_words = {i: names[i] for i in layout.numeric[:8] if names and is_word(names[i])}

    def add_rows(self, rows: list[Row]) -> None:
        """Append rows of trimmed cells, of exactly the table's width, less blank ones and headers."""
        rows = [row for row in rows if any(row)]
        if words := self._header_words.items():
            count = len(rows)
            rows = [row for row in rows if not all(row[index] == word for index, word in words)]
            if len(rows) < count and _REPEATS not in self.layout.notes:
                self.layout.notes.append(_REPEATS)
        self._count(len(rows))
        # In batches, since other threads wait while one is turned into columns.
        step = max(200, _BATCH_CELLS // self.layout.width)
        for start in range(0, len(rows), step):
            for column, cells in zip(
                self.columns, zip(*rows[start : start + step], strict=True), strict=True
            ):
                column.add_cells(cells, self.decimal)

    def has_only_data(self, text: pl.DataFrame) -> bool:
        """Whether no row of a frame of text is blank or repeats the header."""
        odd = pl.all_horizontal(pl.all().str.strip_chars().fill_null("") == "")
        if words := self._header_words.items():
            odd |= pl.all_horizontal(pl.nth(index).str.strip_chars() == word for index, word in words)
        return not text.select(odd.any()).item()

    def add_frame(self, frame: pl.DataFrame) -> None:
        self._count(frame.height)
        if frame.height:
            for column, cells in zip(self.columns, frame, strict=True):
                column.add(cells, self.decimal)

    def _count(self, rows: int) -> None:
        self.rows += rows
        check_table(self.rows, self.layout.width)
