"""Excel and OpenDocument workbooks, through fastexcel."""

import io
import re
import zipfile
from xml.parsers import expat

import polars as pl

from grassview.base.errors import InputError
from grassview.data.table import Reading
from grassview.files.limits import MAX_LINE_BYTES, MAX_SHEET_CELLS, MAX_UNPACKED_BYTES, MEGABYTE, check_size
from grassview.files.source import parsing
from grassview.files.tables.assemble import RawTable
from grassview.files.tables.cells import Row, guess_decimal, is_number
from grassview.files.tables.grid import Grid
from grassview.files.tables.layout import find_layout, without_footer
from grassview.files.tables.options import TableOptions, Watch, sheet_note

_CELL = re.compile(rb"""c [^>]{0,80}?\br=["']([A-Za-z]{1,8})([0-9]{1,12})["'][^>/]{0,200}>""")
_STRING_COUNT = re.compile(rb"""uniqueCount=["']([0-9]{1,30})""")
_SAMPLE_ROWS = 300
_FOOTER_ROWS = 30


def _check_span(rows: int, width: int) -> None:
    if rows * width > MAX_SHEET_CELLS:
        raise InputError(f"a sheet spans {rows:,} × {width:,} cells, above the limit of {MAX_SHEET_CELLS:,}")


def _check_extent(archive: zipfile.ZipFile, name: str, watch: Watch) -> None:
    """The parser takes memory for a sheet's whole rectangle, even if it holds only two far corners."""
    rows = 0
    letters = b""  # Those of the last column.
    carried = b""  # The end of the previous piece, since a cell's tag may straddle two.
    with archive.open(name) as part:
        while piece := part.read(MEGABYTE // 2):
            watch()
            if cells := _CELL.findall(carried + piece):
                columns, numbers = (set(side) for side in zip(*cells, strict=True))
                letters = max({letters, *columns}, key=lambda text: (len(text), text.upper()))
                rows = max(rows, *map(int, numbers))
            if (strings := _STRING_COUNT.search(piece)) and int(strings[1]) > MAX_SHEET_CELLS:
                raise InputError(f"it claims more than the limit of {MAX_SHEET_CELLS:,} strings")
            carried = piece[-400:]
    width = sum((letter - 64) * 26**place for place, letter in enumerate(letters.upper()[::-1]))
    _check_span(rows, width)


class _OdsExtent:
    """Follows the rows and cells of an ODS file, in which one element can stand for a million of them."""

    def __init__(self) -> None:
        self.rows = 0
        self.column = 0
        self.width = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.rows = 0
            self.width = 0
        elif tag == "table:table-row":
            self.rows += abs(int(attributes.get("table:number-rows-repeated", 1)))
            self.column = 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self.column += abs(int(attributes.get("table:number-columns-repeated", 1)))
            # Spreadsheets pad a sheet to its full size with empty cells, which cost nothing.
            if any(key.endswith(("value", "value-type", "formula")) for key in attributes):
                self.width = max(self.width, self.column)
                _check_span(self.rows, self.width)
        elif tag == "text:s":
            check_size(int(attributes.get("text:c", 1)), MAX_LINE_BYTES, "a cell")


def _check_ods(archive: zipfile.ZipFile, watch: Watch) -> None:
    parser = expat.ParserCreate()
    parser.StartElementHandler = _OdsExtent().start
    with archive.open("content.xml") as part:
        while piece := part.read(MEGABYTE // 2):
            watch()
            parser.Parse(piece)
    parser.Parse(b"", True)


def _check_archive(data: bytes, watch: Watch) -> None:
    archive = zipfile.ZipFile(io.BytesIO(data))
    size = sum(part.file_size for part in archive.infolist())
    check_size(size, MAX_UNPACKED_BYTES, "the unpacked workbook")
    if "content.xml" in archive.namelist():
        _check_ods(archive, watch)
        return
    if "xl/workbook.xml" not in archive.namelist():
        raise InputError("it is not an xlsx or ODS workbook: save it as one of those, or as CSV")
    for name in archive.namelist():
        if name.endswith(".xml"):
            _check_extent(archive, name, watch)


def _rows(frame: pl.DataFrame) -> list[Row]:
    return [[(cell or "").strip() for cell in row] for row in frame.iter_rows()]


def _with_every_digit(text: pl.Series, numbers: pl.Series, decimal: str) -> pl.Series:
    """fastexcel rounds numbers to nine decimals when it gives them as text, so those are written anew."""
    exact = numbers.cast(pl.String).str.strip_suffix(".0")
    # Text such as 007 or 1.50 is not how fastexcel writes a number, and stays as it was typed.
    stored = numbers.is_not_null() & text.str.contains(r"^-?(0|[1-9][0-9]*)(\.[0-9]*[1-9])?$").fill_null(
        False
    )
    return exact.str.replace(".", decimal, literal=True).zip_with(stored, text).alias(text.name)


def read_workbook(data: bytes, options: TableOptions, watch: Watch) -> RawTable:
    """Read the chosen sheet, or else the first visible one that holds numbers."""
    import fastexcel

    with parsing("workbook"):
        if data.startswith(b"PK"):
            _check_archive(data, watch)
        book = fastexcel.read_excel(data)
        names = book.sheet_names
        chosen = options.sheet_among(names)
        fallback = None
        for name in [chosen] if chosen else names:
            watch(0.3)
            try:
                sheet = book.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
            except fastexcel.FastExcelError:
                if chosen or len(names) == 1:
                    raise
                continue  # A chart has a sheet of its own, without cells.
            text = sheet.to_polars()
            if text.height and (chosen or sheet.visible == "visible"):
                fallback = fallback or (name, text)
                if sum(sum(map(is_number, row)) > 1 for row in _rows(text.head(_SAMPLE_ROWS))) > 1:
                    break
        else:
            if fallback is None:
                raise InputError(f"the sheet '{chosen}' is empty" if chosen else "its sheets are empty")
            name, text = fallback
        watch(0.6)
        numbers = book.load_sheet(name, header_row=None, skip_rows=0, dtypes="float").to_polars()
    watch(0.8)

    skip = options.skip or 0
    text = text.slice(skip)
    numbers = numbers.slice(skip)
    head = _rows(text.head(_SAMPLE_ROWS))
    layout = find_layout(head, options)
    # Only numbers that were typed as text can have a decimal comma.
    typed = [cell for row in head[layout.start :] for cell in row[:200] if "," in cell]
    decimal, notes = (options.decimal, []) if options.decimal else guess_decimal(typed, ",")
    if decimal == ",":
        # The text "1.234" then means 1234, unlike the number 1.234. Reading the cells as booleans tells them
        # apart, since only a cell that is stored as a number converts to one.
        with parsing("workbook"):
            truths = (
                book.load_sheet(name, header_row=None, skip_rows=0, dtypes="boolean").to_polars().slice(skip)
            )
        numbers = numbers.select(
            pl.when(truths[key].is_not_null()).then(pl.col(key)) for key in numbers.columns
        )
    text = pl.DataFrame([_with_every_digit(*pair, decimal) for pair in zip(text, numbers, strict=True)])
    text = text.slice(layout.start)
    tail = _rows(text.tail(_FOOTER_ROWS))
    grid = Grid(layout, decimal)
    for part in text.head(text.height - len(tail) + len(without_footer(tail, layout))).iter_slices(2000):
        watch()
        grid.add_rows(_rows(part))
    if len(names) > 1 and not chosen:
        notes.append(sheet_note("sheet", name, names))
    reading = Reading(
        "workbook",
        tuple(names),
        name,
        decimal=decimal,
        header=layout.names is not None,
        skip=skip + layout.top,
    )
    return RawTable(grid.columns, reading, layout.notes + notes)
