"""Which format a table is in, going by its first bytes."""

import re

from grassview.files.encoding import decode
from grassview.files.npy import NPY_MAGIC
from grassview.files.r_objects import RDA_MAGIC, RDS_MAGIC

HEAD_BYTES = 2**16
_MAGIC = {
    "npy": (NPY_MAGIC,),
    "parquet": (b"PAR1\x15",),
    "workbook": (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"),
    "r": RDA_MAGIC,
}


def table_format(head: bytes, suffix: str) -> str:
    """One of npy, parquet, workbook, r, arff and text. Text is text under any suffix."""
    for name, magic in _MAGIC.items():
        if head.startswith(magic):
            return name
    # A column named A may start as an ASCII rds file does.
    if head.startswith(RDS_MAGIC[0]) or suffix in (".rds", ".rda", ".rdata"):
        return "r"
    if suffix in (".npy", ".parquet"):
        return suffix[1:]
    if suffix == ".arff" or (b"@" in head and re.search(r"(?im)^[ \t]*@attribute\s", decode(head))):
        return "arff"
    return "text"
