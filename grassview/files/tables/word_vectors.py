"""The text of GloVe, word2vec and fastText: a word and its numbers on each line.

Any sign can be a word, so nothing here is a quote, a comment, a total or a missing value.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import polars as pl

from grassview.base.errors import InputError
from grassview.data.table import Reading, Role
from grassview.files.limits import check_table
from grassview.files.tables.assemble import RawTable
from grassview.files.tables.columns import RawColumn
from grassview.files.tables.headers import Verdict, judge_row

_NUMBER = re.compile(r"-?\d+(\.\d+)?([eE][+-]?\d+)?")
_COUNTS = re.compile(r"(\d{1,12}) (\d{1,9})")
_SIGNS = re.compile(r"[^\w\s]+")
_USUAL_WIDTH = 25


@dataclass(frozen=True)
class Vectors:
    """`promised` is the count of words on the first line, where there is such a line."""

    separator: str
    width: int
    promised: int | None


def find_vectors(text: str) -> Vectors | None:
    """How the lines of `text` are laid out, if they are word vectors and no ordinary table."""
    lines = [line.rstrip() for line in text.split("\n", 300)[:300] if line.strip()]
    counts = _COUNTS.fullmatch(lines[0]) if lines else None
    lines = lines[1:] if counts else lines
    if len(lines) < 2:
        return None
    separator = "\t" if lines[0].count("\t") > 1 else " "
    width = Counter(line.count(separator) for line in lines).most_common(1)[0][0]
    rows = [line.rsplit(separator, width) for line in lines]
    if width < 2 or not all(len(row) > width and all(map(_NUMBER.fullmatch, row[1:])) for row in rows):
        return None
    words = [row[0] for row in rows]
    if counts:
        return Vectors(separator, width, int(counts[1])) if int(counts[2]) == width else None
    ordinary = [word for word in words if _NUMBER.fullmatch(word) or re.fullmatch(r'".+"|#+ .*|', word)]
    if len(ordinary) * 4 > len(words) or len(set(words)) * 10 < 9 * len(words):
        return None
    awkward = any(_SIGNS.fullmatch(word) or word.count('"') == 1 for word in words)
    usual = width >= _USUAL_WIDTH and separator == " " and "." in rows[0][-1]
    if not (awkward or usual):
        return None
    verdict = judge_row(rows[0], rows[1:], range(1, width + 1), width + 1)
    return Vectors(separator, width, None) if verdict is Verdict.DATA else None


def read_vectors(
    blocks: Iterable[bytes], vectors: Vectors, encoding: str, advance: Callable[[], None]
) -> RawTable:
    """Read blocks of whole lines in UTF-8. `advance` is called after each."""
    width = vectors.width
    check_table(vectors.promised or 0, width + 1)
    words = RawColumn("", categories=(), literal=True)
    columns = [RawColumn("", role=Role.MEASUREMENT) for _ in range(width)]
    lines_read = 0
    for block in blocks:
        lines = pl.Series(block.decode(errors="replace").split("\n")).str.strip_chars_end(" \t\r")
        wanted = lines != ""
        if vectors.promised is not None and not len(words) and not lines_read and wanted.any():
            wanted[wanted.arg_max()] = False  # type: ignore[index]
        cells = lines.filter(wanted).str.split(vectors.separator)
        numbers = cells.list.tail(width).cast(pl.List(pl.Float64), strict=False)
        faulty = (cells.list.len() <= width) | (numbers.list.drop_nulls().list.len() < width)
        # A word may hold blanks, but a number at its end is one number too many.
        surplus = cells.list.get(-width - 1, null_on_oob=True).str.contains(r"^-?\d+\.\d+$")
        faulty |= (cells.list.len() > width + 1) & surplus
        if faulty.any():
            line = lines_read + wanted.arg_true().filter(faulty)[0] + 1
            raise InputError(f"line {line} is not a word and {width} numbers, as the first lines are")
        lines_read += len(lines) - 1
        check_table(len(words) + len(cells), width + 1)
        if len(cells):
            word = pl.first().list.head(pl.first().list.len() - width).list.join(" ")
            words.add(cells.to_frame().select(word).to_series())
            for column, values in zip(columns, numbers.list.to_array(width).to_numpy().T, strict=True):
                column.pieces.append(values.copy())
        advance()
    notes = []
    if vectors.promised not in (None, len(words)):
        notes.append(f"the first line promises {vectors.promised:,} words, but there are {len(words):,}")
    reading = Reading("word vectors", separator=vectors.separator, encoding=encoding)
    return RawTable([words, *columns], reading, notes)
