"""Delimited text as blocks of whole lines, as records of cells, and which separator it has."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import IO

import numpy as np

from grassview.base.errors import InputError
from grassview.files.limits import MAX_LINE_BYTES, MAX_TABLE_BYTES, MEGABYTE, check_size
from grassview.files.tables.cells import Row, is_missing, is_number, is_word
from grassview.files.tables.layout import is_comment
from grassview.files.tables.lists import first_of_list

BLOCK_BYTES = 8 * MEGABYTE
_WRAPPED = re.compile(rb'^"((?:[^"\n]|"")*+)"(?=\r?$)', re.MULTILINE)


def count(block: bytes, sign: str) -> int:
    return int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord(sign)))


def cut_before(block: bytes, end: int) -> int:
    """The last start of a line at or before `end` that is outside quotes, or 0."""
    cut = first = block.rfind(b"\n", 0, end) + 1
    if b'"' not in block:
        return cut
    quotes = count(block[:cut], '"')
    for _ in range(200):
        if quotes % 2 == 0 and cut:
            return cut
        earlier = block.rfind(b"\n", 0, max(cut - 1, 0)) + 1
        quotes -= block.count(b'"', earlier, cut)
        cut = earlier
    # A lone quote, as in 5'11", opens nothing.
    return first


def _utf8_pieces(stream: IO[bytes], head: bytes, encoding: str) -> Iterator[bytes]:
    decoder = (
        None if encoding in ("utf-8", "utf-8-sig") else codecs.getincrementaldecoder(encoding)("replace")
    )
    piece = head
    size = 0
    while piece:
        size += len(piece)
        check_size(size, MAX_TABLE_BYTES, "the unpacked file")
        try:
            yield decoder.decode(piece).encode(errors="replace") if decoder else piece
        except UnicodeError as error:
            raise InputError(f"it is not in the encoding {encoding} ({error})") from None
        piece = stream.read(BLOCK_BYTES)


def blocks(stream: IO[bytes], head: bytes, encoding: str) -> Iterator[tuple[bytes, bool]]:
    """`head` and the rest of `stream` as UTF-8 blocks of whole records, each with whether it is last."""
    pieces = _utf8_pieces(stream, head, encoding)
    held = next(pieces, b"")
    while held.startswith(codecs.BOM_UTF8):
        held = held[3:]
    returns = held.count(b"\r") > 1.5 * held.count(b"\n")

    def mended(piece: bytes) -> bytes:
        return re.sub(rb"\r+\n?", b"\n", piece) if returns else piece

    held = mended(held)
    for piece in map(mended, pieces):
        # Enough lines are held back that the last block has any footer whole, and some rows above it.
        end = len(held)
        for _ in range(30 if len(piece) < 100_000 else 0):
            end = max(held.rfind(b"\n", 0, end), 0)
        if cut := cut_before(held, end):
            yield held[:cut], False
        held = held[cut:] + piece
        check_size(len(held) - held.rfind(b"\n"), MAX_LINE_BYTES, "a line")
    yield held.rstrip(b"\x1a\0"), True


def is_wrapped(block: bytes) -> bool:
    """Whether each line is one quoted cell, as when a spreadsheet saves a CSV that it failed to split."""
    first = [line.strip() for line in block.split(b"\n", 20)[:20] if line.strip()]
    return len(first) > 1 and all(
        _WRAPPED.fullmatch(line) and b"," in line and not is_number(line[1:-1].decode(errors="replace"))
        for line in first
    )


def unwrap(block: bytes) -> bytes:
    return _WRAPPED.sub(lambda match: match[1].replace(b'""', b'"'), block)


def squeeze_blanks(block: bytes) -> bytes:
    """Lines of unquoted cells with one space between them and none around them."""
    signs = np.frombuffer(b"\n" + block.translate(bytes.maketrans(b"\t\r", b"  ")), np.uint8)
    spare = (signs[1:] == 32) & ((signs[:-1] == 32) | (signs[:-1] == 10))
    return signs[1:][~spare].tobytes().replace(b" \n", b"\n").rstrip(b" ")


def records(text: str, separator: str, first_line: int = 1) -> Iterator[tuple[int, Row]]:
    """Each record's line number and trimmed cells."""
    lines: Iterator[str] = io.StringIO(text.replace("\0", ""), newline="")
    if separator == " ":
        lines = (line.replace("\t", " ").replace("\xa0", " ").strip() + "\n" for line in lines)
    # A quote in a comment opens nothing.
    lines = (line.replace('"', "") if line[:2] == "# " and line.count('"') % 2 else line for line in lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = first_line
    try:
        for row in reader:
            yield line, [cell.strip().lstrip("\ufeff") for cell in row]
            line = first_line + reader.line_num
    except csv.Error:
        raise InputError(f"line {line} has an overlong cell, or a quote that is never closed") from None


def _fit(text: str, separator: str) -> tuple[float, float]:
    """The share of lines with the usual number of cells, and the share of cells that are numbers."""
    try:
        rows = [row for _, row in islice(records(text, separator), 200) if any(row)]
    except InputError:
        return 0, 0
    rows = [row for row in rows if not is_comment(row)] or rows
    rows = [row for row in rows if any(sign.isdigit() for cell in row for sign in cell)] or rows
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0, 0
    width, lines = widths.most_common(1)[0]
    cells = [cell for row in rows[-20:] if len(row) > 1 for cell in row[:50] if not is_missing(cell)]
    # Lines of other lengths that do have the separator count for something: their ends may be trimmed.
    share = (lines + (widths.total() - lines) * (0.25 if separator == " " else 0.5)) / len(rows)
    numbers = sum(is_number(cell) or (cell[-1] in "])}" and bool(first_of_list(cell))) for cell in cells)
    # Of two separators that both give numbers, the one that gives more columns wins.
    return share, numbers / max(len(cells), 1) * min(1, 0.9 + width / 100)


def _parts_lists(text: str, separator: str) -> bool:
    """Whether `separator` splits a header of words, and gives each line as many cells, one of them a list."""
    try:
        header, *rows = [row for _, row in islice(records(text, separator), 4) if any(row)] or [[]]
    except InputError:
        return False
    named = len(header) > 1 and all(is_word(cell) or not cell for cell in header)
    return (
        named and bool(rows) and all(len(row) == len(header) and any(map(first_of_list, row)) for row in rows)
    )


def guess_separator(text: str) -> str:
    """The separator that gives lines of one length and the most numbers. " " means any run of blanks."""
    # The blanks or commas within lists outnumber those between cells.
    for separator in "\t;,":
        if _parts_lists(text, separator):
            return separator
    fits = {separator: _fit(text, separator) for separator in "\t;,| "}
    # Blanks and commas occur within cells; tabs and semicolons hardly do.
    for separator in "\t;|":
        share, numbers = fits[separator]
        if share >= 0.9 and numbers > 0 and (share == 1 or share >= fits[" "][0] or separator != "\t"):
            if separator == "\t" and fits[" "][0] == 1 and fits[" "][1] > 0.9 > numbers:
                continue
            return separator
    if fits[","][0] >= 0.75 and fits[","][1] > 0 and fits[" "][1] < 0.9:
        return ","
    best = max(fits, key=lambda separator: fits[separator][0] * (0.5 + fits[separator][1]))
    return best if fits[best][0] > 0.3 else ","
