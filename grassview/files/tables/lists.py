"""Cells of text that each hold a list of numbers, as embeddings do in a CSV."""

import re

import polars as pl

from grassview.files.limits import check_table
from grassview.files.tables.cells import MISSING_NUMBER, is_number
from grassview.files.tables.columns import RawColumn

# What Python and R put around the numbers: array([…], dtype=float32), np.float64(…), c(…).
_WRAPPING = r"(?:np\.)?(?:array|tensor|float\d+|u?int\d+|c|list)\(|,\s*(?:dtype|device)=[\w.:']+|[\[\](){}]"
_ITEM = r"(?:[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|(?i:nan|null|none|na|-?inf)|\.\.\.)"
_GAP = r"[\s,;|]+"
_ITEMS = re.compile(rf"\s*{_ITEM}(?:{_GAP}{_ITEM})++[\s,]*")
_ENCLOSED = re.compile(r"\[.*\]|[\w.]*\(.*\)|\{.*\}", re.DOTALL)
_MAY_BE_LIST = re.compile(r"[\w.]*[\[({]|[-+.\deE]+[\s,;|]")
_FEW = 12


def first_of_list(cell: str) -> str | None:
    """The first item, if `cell` is a list of numbers."""
    if (
        len(cell) < 5
        or not _MAY_BE_LIST.match(cell)
        or not _ITEMS.fullmatch(bare := re.sub(_WRAPPING, " ", cell))
    ):
        return None
    items = re.split(_GAP, bare.strip())
    if _ENCLOSED.fullmatch(cell):
        return items[0]
    # Without brackets, a few whole numbers are more likely a telephone number or a date.
    is_list = len(items) >= (3 if all("." in item for item in items) else 6)
    return items[0] if is_list and bare == cell and not is_number(cell) else None


def split_lists(column: RawColumn) -> list[RawColumn]:
    """A column for each place in the lists that `column` holds, or else `column` itself."""
    texts = [piece for piece in column.pieces if isinstance(piece, pl.Series)]
    if column.categories is not None or not texts:
        return [column]
    sample = [cell.strip() for cell in texts[0].drop_nulls().head(200)]
    sample = [cell for cell in sample if cell.lower() not in MISSING_NUMBER and cell != "[]"][:8]
    if sum(first_of_list(cell) is not None for cell in sample) * 2 <= len(sample):
        return [column]
    cells = column.text()
    if cells.n_unique() <= min(_FEW, len(cells) // 3):
        return [column]  # A few lists that recur are classes.
    if cells.str.contains("...", literal=True).any():
        column.notes.append("its lists were shortened with '...' when they were written, so they stay text")
        return [column]
    items = cells.str.replace_all(_WRAPPING, " ").str.extract_all(r"[^\s,;|]+")
    lengths = items.list.len().fill_null(0)
    width = int(lengths.filter(lengths > 1).mode().max())  # type: ignore[arg-type]
    absent = (lengths == 0) | cells.str.to_lowercase().is_in(MISSING_NUMBER).fill_null(True)
    odd = ((lengths != width) & ~absent).arg_true()
    notes = []
    if len(odd):
        unequal = f"most lists have {width} numbers, but row {odd[0] + 1} has {lengths[odd[0]]}"
        if len(odd) * 10 > len(cells):
            column.notes.append(f"{unequal}, so they stay text")
            return [column]
        notes.append(f"{unequal}: the {len(odd):,} of another length count as missing")
    check_table(len(cells), width)
    items = pl.select(pl.when(lengths == width).then(items)).to_series()
    parts = [RawColumn(f"{column.name or 'list'}.{place + 1}", notes=notes.copy()) for place in range(width)]
    for place, part in enumerate(parts):
        part.add(items.list.get(place, null_on_oob=True))
    return parts
