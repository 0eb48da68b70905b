"""How numbers and missing values are spelled."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache

import polars as pl

Row = list[str]

# In a column of text, "None" or "-" may well be a category.
MISSING_TEXT = frozenset({"", "na", "n/a", "#n/a", "<na>", "nan", "null", "?", "\\n", "nat"})
MISSING_NUMBER = MISSING_TEXT | {
    *("n.a.", "n.a", "#na", "-nan", "+nan", "none", "nil", "missing", "unknown", "(null)", "(blank)"),
    *(".", "..", "...", "…", "-", "--", "---", "–", "—", "−", "*", ":", "nd", "n.d.", "n/d", "k.a."),
    *("#div/0!", "#value!", "#num!", "#ref!", "#name?", "#null!", "#nv", "1.#qnan", "-1.#ind"),
}

HEX_COLOUR = re.compile(r"#(?:[0-9a-fA-F]{2}){3,4}|#[0-9a-fA-F]{3}")

# The full-width digits and signs of East Asian keyboards.
_WIDE = dict(zip("０１２３４５６７８９．，＋－", "0123456789.,+-", strict=True))
_NARROW = str.maketrans(_WIDE)
_SPACES = "'’ \u00a0\u202f\u2009"
_UNITS = "%|[$€£¥₹]|°[CF]?|[kmµ]?g|[kcmµ]?m|m?[lLs]|lbs?|EUR|USD"
_BEFORE = r"""^(?:="|')?([+-]?)(?:[$€£¥₹]\s?)?"""
UNIT_AFTER = rf'\s?({_UNITS})?"?$'


def _pattern(decimal: str) -> str:
    group = "," if decimal == "." else "."
    thousands = rf"[1-9][0-9]{{0,2}}(?:[{group}{_SPACES}][0-9]{{3}})+"
    lakhs = rf"[1-9][0-9]?(?:[{group}][0-9]{{2}})+[{group}][0-9]{{3}}"
    digits = rf"(?:{thousands}|{lakhs}|[0-9]+)(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+"
    return rf"{_BEFORE}([+-]?(?:{digits})(?:[eE][+-]?[0-9]+|[dD][+-][0-9]+)?){UNIT_AFTER}"


_PATTERNS = {mark: _pattern(mark) for mark in ".,"}
_COMPILED = {mark: re.compile(pattern) for mark, pattern in _PATTERNS.items()}
# A minus as typographers and accountants write it.
_MINUS = r"^[−–](.*)$|^\(([$€£]?[0-9][0-9.,]*)\)$|^([0-9][0-9.,]*)-$"
# Statistical offices mark a value as estimated, provisional and so on, as in "79.2 e", "79.2 (p)" or "79.2*".
# A lone s is left to be the unit.
FLAG = r"([0-9:])(?: +(?:[bcdefinpruz]|[bcdefinprsuz]{2,4}|@C)| ?\([a-z]{1,2}\)| ?[*†‡]{1,3})$"
_NOT_FLAGS = (" in", " ns", " us", " ps", " fs", " sec", " pc", " pcs", " psi", " ppb")
_FLAG = re.compile(FLAG)


def _unflagged(cell: str) -> str:
    return cell if cell.endswith(_NOT_FLAGS) else _FLAG.sub(r"\1", cell)


def without_flags(cells: pl.Series) -> pl.Series:
    """Trimmed text without the flags after its numbers."""
    is_unit = cells.str.contains(f"({'|'.join(_NOT_FLAGS)})$")
    return cells.zip_with(is_unit, cells.str.replace(FLAG, "${1}"))


@lru_cache(maxsize=4096)
def marks_of(cell: str) -> str:
    """The decimal marks under which `cell` is a number: "", ".", "," or ".,"."""
    if len(cell) > 400:
        return ""
    cell = re.sub(_MINUS, r"-\1\2\3", _unflagged(cell).translate(_NARROW))
    return "".join(mark for mark, pattern in _COMPILED.items() if pattern.match(cell))


def is_number(cell: str) -> bool:
    return bool(marks_of(cell))


def is_missing(cell: str) -> bool:
    return cell.lower() in MISSING_NUMBER or (cell[0] == ":" and _unflagged(cell) == ":")


def rough_number(cell: str) -> float:
    """The value of a cell before the decimal mark is known, or NaN. It serves only to compare rows."""
    try:
        value = float(cell)
    except ValueError:
        marks = marks_of(cell)
        if not marks:
            return math.nan
        plain = re.sub(_MINUS, r"-\1\2\3", _unflagged(cell).translate(_NARROW))
        sign, digits, _ = _COMPILED[marks[-1]].findall(plain)[0]
        digits = re.sub(f"[{',' if marks[-1] == '.' else '.'}{_SPACES}]", "", digits)
        value = float(re.sub("[dD]", "e", digits.replace(",", "."))) * (-1 if sign == "-" else 1)
    return value if math.isfinite(value) else math.nan


def is_word(cell: str) -> bool:
    return not (is_missing(cell) or is_number(cell))


def to_numbers(cells: pl.Series, decimal: str) -> pl.Series:
    """Trimmed text as Float64, null where it is no finite number with this decimal mark."""
    text = (
        pl.first()
        .str.replace_many(_WIDE)
        .str.replace(_MINUS, "-${1}${2}${3}")
        .str.replace("([eE])−", "${1}-")
    )
    parts = text.str.extract_groups(_PATTERNS[decimal]).struct
    digits = (parts[0] + parts[1]).str.replace_all(f"[{',' if decimal == '.' else '.'}{_SPACES}]", "")
    number = digits.str.replace(",", ".").str.replace("[dD]", "e").cast(pl.Float64, strict=False)
    return cells.to_frame().select(pl.when(number.is_finite()).then(number)).to_series()


def guess_decimal(cells: Iterable[str], separator: str | None) -> tuple[str, list[str]]:
    """The decimal mark of a sample of cells, with a note if nothing in it settles the matter."""
    numbers = [cell for cell in cells if is_number(cell)]
    votes = [marks_of(cell) for cell in numbers]
    if "." in votes or "," in votes:
        return max(".,", key=votes.count), []
    if doubtful := [cell for cell in numbers if "," in cell]:
        # Thousands would leave some numbers below 1000, without a comma.
        comma = separator == ";" or (separator != "," and len(doubtful) == len(numbers))
        mark, meaning = (",", "a decimal mark") if comma else (".", "a thousands separator")
    elif separator == ";" and (doubtful := [cell for cell in numbers if "." in cell]):
        mark = "."
        meaning = "a decimal mark"
    else:
        return ".", []
    other = "comma" if mark == "." else "point"
    return mark, [
        f"'{doubtful[0]}' is ambiguous, and its mark was read as {meaning}: "
        f"if that is wrong, set the decimal mark (--decimal {other})"
    ]
