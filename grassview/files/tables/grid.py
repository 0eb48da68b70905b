"""The body of a table of text cells, gathered into columns. Delimited text and workbooks share it."""

import polars as pl

from grassview.files.limits import check_table
from grassview.files.tables.columns import RawColumn
from grassview.files.tables.layout import Layout, Row


class Grid:
    def __init__(self, layout: Layout, decimal: str) -> None:
        check_table(0, layout.width)
        self.layout = layout
        self.decimal = decimal
        self.columns = [RawColumn(name) for name in layout.names or [""] * layout.width]
        self.rows = 0
        self._repeats = False

    def add_rows(self, rows: list[Row]) -> None:
        """Append rows of exactly the table's width."""
        if rows:
            columns = enumerate(zip(*rows, strict=True))
            self.add_text(pl.DataFrame({str(i): pl.Series(cells, dtype=pl.String) for i, cells in columns}))

    def add_text(self, frame: pl.DataFrame) -> None:
        """Append a frame of text, less its blank rows and any repeats of the header."""
        cells = pl.all().str.strip_chars().fill_null("")
        frame = frame.filter(pl.any_horizontal(cells != ""))
        if self.layout.names and self.layout.numeric:
            names = self.layout.names
            same = [
                pl.nth(i).str.strip_chars().eq_missing(names[i]) for i in self.layout.numeric[:8] if names[i]
            ]
            if same and not all(names[i].isdigit() for i in self.layout.numeric[:8] if names[i]):
                height = frame.height
                frame = frame.filter(~pl.all_horizontal(same))
                if frame.height < height and not self._repeats:
                    self._repeats = True
                    self.layout.notes.append("skipped repeats of the header among the rows")
        self.add(frame)

    def add(self, frame: pl.DataFrame) -> None:
        self.rows += frame.height
        check_table(self.rows, frame.width)
        if frame.height:
            for column, cells in zip(self.columns, frame, strict=True):
                column.add(cells, self.decimal)
