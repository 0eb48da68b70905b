"""Which format a table is in, going by its first bytes."""

import re
import zipfile
from pathlib import Path

from grassview.base.errors import InputError
from grassview.files.encoding import decode, is_binary
from grassview.files.npy import NPY_MAGIC
from grassview.files.r_objects import RDA_MAGIC, RDS_MAGIC
from grassview.files.source import parsing, plain_name, read_head
from grassview.files.tables.foreign import refuse_foreign, refuse_foreign_archive

HEAD_BYTES = 2**16
HDF5_MAGIC = b"\x89HDF\r\n\x1a\n"
_ZIP_MAGIC = b"PK\x03\x04"
_MAGIC = {
    "npy": (NPY_MAGIC,),
    "parquet": (b"PAR1\x15",),
    "arrow": (b"ARROW1\0\0",),
    "workbook": (_ZIP_MAGIC, b"\xd0\xcf\x11\xe0"),
    # The text forms of rds are left out, since a table with a column named A may start in the same way.
    "r": (*RDA_MAGIC, RDS_MAGIC[0]),
    "matlab": (b"MATLAB 5.0", b"MATLAB 7.3"),
    "spss": (b"$FL2", b"$FL3"),
    "stata": (b"<stata_dta>",),
    "sas": (bytes(12) + b"\xc2\xea\x81\x60",),
    "sas transport": (b"HEADER RECORD*******LIB",),
}
_BINARY_STARTS = {
    "arrow": rb"\xff{4}..[\0-\x7f]\0",  # A stream, which starts with the length of its schema.
    "stata": rb"[\x68-\x73][\x01\x02]\x01\0",  # Before Stata 13.
}
_BINARY_SUFFIXES = {".npy": "npy", ".parquet": "parquet", ".mat": "matlab"}
# The comments, or the fence of Markdown, with which JSON is often copied.
JSON_PREAMBLE = re.compile(r"\s*(?:(?://|```)[^\n]*\n\s*)*+")


def _is_json(text: str, suffix: str) -> bool:
    text = JSON_PREAMBLE.sub("", text, count=1)
    if re.match(r'(\[\s*)*\{\s*["}]', text) or (text[:1] == "[" and suffix in (".json", ".jsonl", ".ndjson")):
        return True
    # A header such as "[mm]" or "[,1]", and an array as numpy prints it, also start with a bracket.
    starts_list = re.match(r'[\[\s]*\[\s*(-?\d[\d.eE+-]*|"[^"\n]*"|null|true|false|NaN)\s*,', text[:2000])
    # A list may also be the first cell of a line.
    return bool(starts_list) and not re.match(r"\[[^\[\]\n]*\][ \t]*[^\s\[]", text)


def text_format(text: str, suffix: str) -> str:
    if re.match(r"(?i).{0,20}%MatrixMarket\b", text.lstrip()):
        return "matrix market"
    if "SPSS PORT FILE" in text[:500]:
        return "spss portable"
    if suffix == ".arff" or ("@" in text and re.search(r"(?im)^[ \t]*@attribute\s", text)):
        return "arff"
    return "json" if _is_json(text, suffix) else "text"


def table_format(head: bytes, suffix: str) -> str:
    """The name of the format of a file that starts with `head`. Text is text under any suffix.

    A known format that is not read is refused.
    """
    for name, magic in _MAGIC.items():
        if head.startswith(magic):
            return name
    if suffix in (".rds", ".rda", ".rdata"):
        return "r"
    binary = is_binary(head)
    refuse_foreign(head, suffix, is_text=not (binary or head.startswith(HDF5_MAGIC)))
    if head.startswith(HDF5_MAGIC):
        return "h5ad"
    for name, start in _BINARY_STARTS.items():
        if re.match(start, head, re.DOTALL):
            return name
    if suffix in _BINARY_SUFFIXES and (binary or suffix != ".mat"):
        return _BINARY_SUFFIXES[suffix]
    return "text" if binary else text_format(decode(head), suffix)


def file_format(path: Path) -> tuple[str, bytes]:
    """The format of a file, and its first bytes, unpacked. An npz of one array counts as that npy."""
    with path.open("rb") as file:
        if file.read(len(_ZIP_MAGIC)) == _ZIP_MAGIC:
            with parsing("zip archive"):
                names = zipfile.ZipFile(file).namelist()
            refuse_foreign_archive(names)
            if len(names) > 1 and all(name.endswith(".npy") for name in names):
                return "npz", _ZIP_MAGIC
    head = read_head(path, HEAD_BYTES)
    if not head:
        raise InputError("the file is empty")
    return table_format(head, plain_name(path).suffix.lower()), head
