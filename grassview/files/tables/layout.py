"""Finding the table in rows of text cells: title above it, header, units, and notes below it."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median_low

from grassview.base.errors import InputError
from grassview.base.wording import counted
from grassview.files.tables.cells import HEX_COLOUR, Row, is_missing, is_number, is_word
from grassview.files.tables.headers import Verdict, doubt_note, judge_row, stacked_header
from grassview.files.tables.lists import first_of_list
from grassview.files.tables.options import TableOptions

_TOTAL = re.compile(r"((grand |sub)?totals?|totale|sum|summe|gesamt|mean|average|avg|median):?", re.I)
_UNIT = re.compile(r"[(\[].*[)\]]|<\w+>|[%°$€].?|[kcmµn]?[mgsl]|units?|years?|.{1,4}/.{1,4}")


@dataclass
class Layout:
    """The data start at row `start`. `names` has "" for an unnamed column, and is None without a header."""

    width: int
    numeric: list[int]
    filled: int  # How many cells of a usual row hold something.
    start: int = 0
    top: int = 0  # The row of the header, or else of the first data.
    names: Row | None = None
    indices: int = 0  # How many columns at the left the header marks as names of the rows.
    notes: list[str] = field(default_factory=list)
    transposed: bool = False  # The rows will be columns, so a row of words is a label and no remark.


def trimmed(row: Row) -> Row:
    """The row without empty cells at its end."""
    end = len(row)
    while end and not row[end - 1]:
        end -= 1
    return row[:end]


def is_comment(row: Row) -> bool:
    if not row or not row[0].startswith(("#", "%", "//", "```")):
        return False
    is_colour = HEX_COLOUR.fullmatch(row[0]) and any(map(is_number, row))
    return not (is_colour or is_missing(row[0]))


def _cells(row: Row, columns: list[int]) -> Row:
    return [row[column] for column in columns if column < len(row)]


def _excerpt(row: Row) -> str:
    return repr(" ".join(filter(None, row))[:40])


def _measure(rows: list[Row]) -> Layout:
    """The usual length of a row, and the columns that are mostly numbers."""
    filled = [row for row in rows if any(row)]
    plain = [row for row in filled if not is_comment(row)] or filled
    body = [row for row in plain if any(map(is_number, row))] or plain
    lengths = Counter(map(len, body))
    width = max(lengths, key=lambda length: (lengths[length], length))
    body = [row for row in body if len(row) == width][-60:]
    numeric = []
    for column, cells in enumerate(zip(*body, strict=True)):
        numbers = sum(map(is_number, cells))
        if numbers and numbers >= sum(map(is_word, cells)):
            numeric.append(column)
    return Layout(width, numeric, median_low(sum(map(bool, row)) for row in body))


def _is_data(row: Row, layout: Layout) -> bool:
    cells = _cells(row, layout.numeric)
    numbers = sum(map(is_number, cells))
    words = sum(map(is_word, cells))
    # "Year, 2020" above a table has a number, but fills too little of the row.
    full = sum(map(bool, row)) * 2 > layout.filled or not any(map(is_word, row))
    return numbers > 0 and numbers >= words and full and not is_comment(row)


def _first_data(rows: list[Row], layout: Layout) -> int:
    """The first row of data. Rows with only some of the numbers do not count if a full header follows."""
    first = None
    for index, row in enumerate(rows):
        cells = _cells(row, layout.numeric)
        whole = len(cells) == len(layout.numeric) and all(cells)
        if _is_data(row, layout):
            first = index if first is None else first
            if whole or index > first + 10:
                break
        elif whole and len(cells) > 1 and all(map(is_word, cells)) and not is_comment(row):
            first = None
    return len(rows) if first is None else first


def _whole_steps(cells: Row) -> set[int]:
    """The differences between neighbours, if all the numbers among `cells` are whole."""
    whole = [int(cell) for cell in cells if re.fullmatch("[0-9]{1,9}", cell)]
    return {b - a for a, b in pairwise(whole)} if len(whole) == sum(map(is_number, cells)) else set()


def _counts_columns(row: Row, below: list[Row], layout: Layout) -> bool:
    """Whether a row that looks like data is rising years, or numbers the columns as in 0, 1, 2, …"""
    cells = _cells(row, layout.numeric)
    steps = _whole_steps(cells)
    if not steps or min(steps) < 1 or _whole_steps(_cells(below[0], layout.numeric)) == steps:
        return False
    numbers = [int(cell) for cell in cells if is_number(cell)]
    under = [cell for other in below for cell in _cells(other, layout.numeric) if is_number(cell)]
    if numbers[0] >= 1800 and numbers[-1] <= 2100:
        return sum(bool(re.fullmatch(r"(18|19|20)\d\d", cell)) for cell in under) * 2 < len(under)
    above_fractions = sum(not cell.isdigit() for cell in under) * 2 > len(under)
    unlike = any(map(is_word, cells)) or not row[0] or above_fractions
    return len(steps) == 1 and (len(numbers) >= 8 or (unlike and (numbers[0] == 0 or len(numbers) >= 4)))


def _judge_first(rows: list[Row], first: int, layout: Layout) -> Verdict:
    """Whether the first row that looks like data is names after all."""
    row = rows[first]
    below = [other for other in rows[first + 1 : first + 30] if any(other)]
    if not below or len(row) < layout.width - 1:
        return Verdict.DATA
    firsts = [other[0] for other in below]
    rising = [float(cell) for cell in row[1:] if re.fullmatch(r"[0-9]+\.?[0-9]*", cell)]
    named_rows = all(firsts) and len(set(firsts)) == len(firsts) > 2
    if not row[0] and named_rows and len(rising) > 3 and all(a < b for a, b in pairwise(rising)):
        return Verdict.HEADER
    cells = _cells(row, layout.numeric)
    words = sum(map(is_word, cells))
    if words > 1 or (words and len(cells) == 2):
        if not any(is_word(cell) for other in below for cell in _cells(other, layout.numeric)):
            return Verdict.HEADER
    elif _counts_columns(row, below, layout):
        return Verdict.HEADER
    return judge_row(row, rows[first + 1 :], layout.numeric, layout.width)


def _as_names(row: Row, layout: Layout, blanks: bool) -> Row:
    """A header without the sign that makes it a comment."""
    if blanks and is_comment(row) and not row[0].strip("#%/"):
        return row if len(row) == layout.width else row[1:]
    # "#", "# of rooms" and "% fat" are names in their own right.
    if row and re.match(r"#+ *(?!of )\w", row[0]):
        return [row[0].lstrip("# "), *row[1:]]
    return row


def _find_header(rows: list[Row], layout: Layout, blanks: bool) -> int | None:
    """Of the rows above the data, the one that names most of the columns."""
    best = None
    most = 0
    # Row numbers often have no name, so they alone cannot show which row is the header.
    columns = layout.numeric if layout.numeric not in ([], [0]) else list(range(layout.width))
    for index, original in enumerate(rows):
        row = _as_names(original, layout, blanks)
        if len(row) < layout.width - 1 or (
            len(trimmed(row)) > layout.width and (blanks or "" in trimmed(row))
        ):
            continue
        if is_comment(original) and (len(row) != layout.width or any(map(is_number, row))):
            continue
        cells = [cell for cell in _cells([""] * (layout.width - len(row)) + row, columns) if cell]
        if not any(re.search(r"\w", cell) for cell in cells if not is_missing(cell)):
            continue
        if sum(map(bool, row)) == 1 and layout.width > 1 and (layout.width > 2 or " " in "".join(row)):
            continue
        # Units and descriptions come right under the names; a title comes above, and mostly apart.
        units = sum(bool(_UNIT.fullmatch(cell)) for cell in cells) * 2 > len(cells)
        under = best == index - 1 and not blanks and not is_comment(rows[index - 1])
        distinct = len(set(cells))
        if len(cells) * 2 >= len(columns) and (
            distinct > most or (distinct == most and not (units or under))
        ):
            best = index
            most = distinct
            if not layout.numeric:
                break
    return best


def _name_columns(layout: Layout, rows: list[Row], blanks: bool) -> None:
    names = _as_names(rows[layout.top], layout, blanks)
    body = [row for row in rows[layout.start :] if len(row) == layout.width]
    if len(names) == layout.width - 1 and any(row[-1] for row in body):
        firsts = [row[0] for row in body]
        if 0 in layout.numeric and (len(set(firsts)) < len(firsts) or not all(map(str.isdigit, firsts))):
            raise InputError(
                f"the header has {counted(len(names), 'name')} but the rows have {layout.width} cells, "
                "and the first column does not look like row names: add the missing name"
            )
        names = ["", *names]
        layout.notes.append("the header is one name short, so the first column was read as row names")
    layout.width = max(layout.width, len(trimmed(names)))
    layout.names = (names + [""] * layout.width)[: layout.width]


def _check_no_header(above: list[Row], layout: Layout) -> None:
    """Refuse a row just above the data that looks like names but has the wrong number of them."""
    row = trimmed(above[-1]) if above else []
    near = len(row) not in (1, layout.width) and layout.width <= 2 * len(row) <= 6 * layout.width
    if near and not is_comment(row) and all(is_word(cell) and " " not in cell for cell in row):
        raise InputError(
            f"the header {_excerpt(row)} has {len(row)} names but the rows have {layout.width} cells: "
            "check the separator and decimal mark, or read it without a header (--no-header)"
        )


def _take_stack(rows: list[Row], tops: list[int], layout: Layout) -> bool:
    """Lay out a header of several rows that starts at one of `tops`, if there is one."""
    for top in tops:
        if not is_comment(rows[top]) and (stack := stacked_header(rows[top:], layout.numeric, layout.width)):
            layout.top = top
            layout.start = top + stack.height
            layout.names = stack.names
            layout.indices = stack.indices
            layout.notes.append(
                f"read {stack.height} rows as one header, with names such as {stack.names[-1][:40]!r}"
            )
            return True
    return False


def _take_header(rows: list[Row], top: int, first: int, layout: Layout, blanks: bool) -> None:
    """Lay out a table with its names in row `top`, and pass over units between them and row `first`."""
    layout.top = top
    layout.start = top + 1
    if layout.numeric and not layout.transposed:
        for index in range(top + 1, min(first, top + 4)):
            cells = _cells(rows[index], layout.numeric)
            words = sum(is_word(cell) or "---" in cell for cell in cells)
            if words * 2 >= len(layout.numeric) and not any(map(is_number, cells)):
                layout.start = index + 1
                layout.notes.append(f"skipped the row {_excerpt(rows[index])} under the header")
        row, *below = rows[layout.start :] or [[]]
        if len(below) > 3 and judge_row(row, below, layout.numeric, layout.width) is Verdict.HEADER:
            layout.notes.append(
                f"the row {_excerpt(row)} under the header is unlike the rest, but was read as data: "
                "if it holds names, start there (--skip K --header)"
            )
    _name_columns(layout, rows, blanks)


def _start_of_data(rows: list[Row], first: int, layout: Layout) -> int:
    """Rows above `first` with nothing but missing values among the numbers are data too."""
    while first and len(rows[first - 1]) == layout.width:
        cells = _cells(rows[first - 1], layout.numeric)
        if any(map(is_word, cells)) or not any(cells):
            break
        first -= 1
    return first


def _place_header(
    rows: list[Row], filled: list[int], layout: Layout, header: bool | None, blanks: bool, exact: bool
) -> None:
    first = _first_data(rows, layout)
    top = None
    if header is not False:
        tops = filled[:1] if exact else [index for index in filled if index <= first][-6:]
        if not (blanks or layout.transposed) and _take_stack(rows, tops, layout):
            return
        top = _find_header(rows[: filled[0] + 1 if exact else first][:first], layout, blanks)
        if top is None and first < len(rows):
            verdict = Verdict.HEADER if header else _judge_first(rows, first, layout)
            if verdict is Verdict.HEADER:
                top = filled[0] if exact else first
            elif not exact:
                _check_no_header(rows[:first], layout)
            if verdict is Verdict.DOUBTFUL:
                layout.notes.append(doubt_note(" ".join(filter(None, rows[first]))))
    if top is not None:
        _take_header(rows, top, first, layout, blanks)
        if header is None and any(map(is_number, _cells(layout.names or [], layout.numeric))):
            layout.notes.append("the first row was read as a header, though it has numbers (see --no-header)")
    elif exact or not layout.numeric or first == len(rows):
        layout.top = layout.start = filled[0]
    else:
        layout.top = layout.start = _start_of_data(rows, first, layout)


def find_layout(rows: list[Row], options: TableOptions, *, blanks: bool = False) -> Layout:
    """Lay out the first rows of a table. If lines were skipped on request, no more are taken for a title."""
    filled = [index for index, row in enumerate(rows) if any(row)]
    if not filled:
        raise InputError("it holds no rows")
    # A list of numbers counts as one number. Tables with such cells are narrow.
    rows = [[first_of_list(cell) or cell for cell in row[:50]] + row[50:] for row in rows]
    layout = _measure(rows)
    layout.transposed = options.transpose
    _place_header(rows, filled, layout, options.header, blanks, exact=options.skip is not None)
    if titles := [row for row in rows[: layout.top] if any(row)]:
        skipped = f"skipped {counted(len(titles), 'line')} above the table: {_excerpt(titles[0])}"
        layout.notes.insert(0, skipped)
    return layout


def _is_footer(row: Row, above: list[Row], layout: Layout) -> bool:
    first = next(filter(None, row))
    column = row.index(first)
    if any(other[column : column + 1] == [first] for other in above):
        return False
    cells = _cells(row, layout.numeric)
    sparse = sum(map(bool, row)) * 2 <= layout.filled
    if any(map(first_of_list, row[:50])):
        return False
    if _TOTAL.fullmatch(first) or (is_comment(row) and sparse):
        return True
    if not is_word(first) or (layout.transposed and not sparse):
        return False
    if any(map(is_number, cells)):
        return (column in layout.numeric and len(row) != layout.width) or (sparse and not any(above[-1]))
    return any(map(is_word, cells)) or (sparse and not any(cells) and (" " in first or not any(above[-1])))


def without_footer(rows: list[Row], layout: Layout) -> list[Row]:
    """The last rows of a table, less totals and remarks at the end, which are noted in `layout`."""
    end = len(rows)
    dropped: list[Row] = []
    while end > 1 and len(dropped) < 10 and layout.numeric:
        row = rows[end - 1]
        if any(row):
            if not _is_footer(row, rows[max(0, end - 100) : end - 1], layout):
                break
            dropped.append(row)
        end -= 1
    if dropped:
        layout.notes.append(
            f"skipped {counted(len(dropped), 'line')} below the table: {_excerpt(dropped[-1])}"
        )
    return rows[:end]
