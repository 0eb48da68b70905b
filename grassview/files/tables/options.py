"""What a user may say about how to read a table, and how long reading is watched."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from grassview.base.checks import file_path
from grassview.base.errors import InputError, stop_if_cancelled
from grassview.base.wording import listed, shown
from grassview.files.encoding import named_encoding

# How much of the progress bar is for reading the file, before its columns are finished.
READING_SHARE = 0.9
SEPARATOR_NAMES = {",": "comma", ";": "semicolon", "\t": "tab", "|": "bar", " ": "blanks"}
_SEPARATORS = {name: mark for mark, name in SEPARATOR_NAMES.items()} | {
    "\\t": "\t",
    "space": " ",
    "blank": " ",
    "whitespace": " ",
    "pipe": "|",
}
_DECIMALS = {".": ".", ",": ",", "point": ".", "dot": ".", "comma": ","}


@dataclass(frozen=True)
class TableOptions:
    """Overrides of what would be found from the file, each None for "find out".

    `sheet` is the name, or number from 1, of a workbook's sheet or of one of a file's arrays. `separator` is
    one character, with " " for any run of blanks. `skip` counts lines to pass over before the header or the
    data. `missing` adds to the usual spellings of a missing value. `transpose` makes the file's rows the
    columns. `labels` is a second file, with a label or a row of labels for each row.
    """

    sheet: str | int | None = None
    separator: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    header: bool | None = None
    skip: int | None = None
    missing: tuple[str, ...] = ()
    transpose: bool = False
    labels: str | Path | None = None

    def __post_init__(self) -> None:
        if self.separator is not None:
            mark = _SEPARATORS.get(self.separator.lower(), self.separator)
            if len(mark) != 1 or not mark.isascii() or mark.isalnum() or mark in '"\r\n\0':
                names = ", ".join(SEPARATOR_NAMES.values())
                raise InputError(f"the separator must be one sign or one of {names}, not {self.separator!r}")
            object.__setattr__(self, "separator", mark)
        if self.decimal is not None:
            if self.decimal not in _DECIMALS:
                raise InputError(f"the decimal mark must be '.' or ',', not {self.decimal!r}")
            object.__setattr__(self, "decimal", _DECIMALS[self.decimal])
        if self.encoding is not None:
            object.__setattr__(self, "encoding", named_encoding(self.encoding))
        if self.skip is not None and self.skip < 0:
            raise InputError(f"the number of lines to skip cannot be {self.skip}")
        if not isinstance(self.transpose, bool):
            raise InputError(f"transpose must be True or False, not {shown(self.transpose)}")
        if self.labels is not None:
            file_path(self.labels, "labels")
        codes = [self.missing] if isinstance(self.missing, str) else self.missing
        object.__setattr__(self, "missing", tuple(str(code).strip() for code in codes))

    def sheet_among(self, names: Sequence[str], noun: str = "sheet") -> str | None:
        """The name of the sheet that was asked for, if one was."""
        if self.sheet is None:
            return None
        if self.sheet in names:
            return str(self.sheet)
        numbered = {str(number): name for number, name in enumerate(names, 1)}
        found = (numbered | {name.lower(): name for name in names}).get(str(self.sheet).lower())
        if found is None:
            raise InputError(f"there is no {noun} '{self.sheet}': choose from {listed(names, 12)}")
        return found


def sheet_note(noun: str, sheet: str, names: Sequence[str]) -> str:
    """What to say when a file has several sheets, and the user chose none."""
    return f"read the {noun} '{sheet}', of {listed(names)}: choose another with --sheet"


@dataclass(frozen=True)
class Watch:
    progress: Callable[[float], None] | None = None
    cancel: threading.Event | None = None

    def __call__(self, fraction: float | None = None) -> None:
        """Report the fraction that is done, and stop if that was asked for."""
        stop_if_cancelled(self.cancel)
        if self.progress is not None and fraction is not None:
            self.progress(fraction)
