"""The objects in R's rda and rds files, parsed by rdata and reduced to values with attributes.

rdata's own conversion is not used: it merges columns of one name, and fails on a matrix within a frame.
"""

import logging
import math
import re
import warnings
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from grassview.base.errors import InputError
from grassview.files.encoding import named_encoding
from grassview.files.limits import MAX_ROWS, check_table
from grassview.files.source import parsing

RDA_MAGIC = (b"RDX2\n", b"RDX3\n", b"RDA2", b"RDA3")
RDS_MAGIC = (b"X\n\0\0\0", b"A\n2\n", b"A\n3\n", b"A\r\n2\r\n", b"A\r\n3\r\n")
_LATIN1_FLAG = 1 << 2
_UTF8_FLAG = 1 << 3

logger = logging.getLogger(__name__)


@dataclass
class RValue:
    """`data` is a numpy vector (masked, or of objects for text), a list of values, or None for the rest."""

    data: Any
    attributes: dict[str, "RValue"] = field(default_factory=dict)

    def attribute(self, name: str) -> list[Any]:
        data = self.attributes[name].data if name in self.attributes else None
        return [] if data is None else data if isinstance(data, list) else data.tolist()

    @property
    def shape(self) -> tuple[int, ...]:
        """The dimensions of an array, whose `data` are in Fortran's order."""
        return tuple(self.attribute("dim"))


def _native_encoding(declared: str | None) -> str:
    """Python's name for the encoding that a header of version 3 gives for strings without a mark."""
    name = re.sub(r"(?i)^(cp|windows-?)?(\d+)$", r"cp\2", declared or "utf-8")
    try:
        encoding = named_encoding(name)
    except InputError:
        logger.info("R's encoding %r is unknown", declared)
        return "utf-8"
    # R says ASCII under the C locale, whatever bytes the strings hold.
    return "utf-8" if encoding == "ascii" else encoding


def _text(node: Any, native: str) -> str | None:
    node = node.referenced_object or node
    if node.info.type.name == "SYM":
        return _text(node.value, native)
    if node.value is None:
        return None
    marks = node.info.gp
    encoding = "utf-8" if marks & _UTF8_FLAG else "cp1252" if marks & _LATIN1_FLAG else native
    try:
        return str(node.value.decode(encoding))
    except UnicodeDecodeError:
        return str(node.value.decode("latin-1"))


def _pairs(node: Any, native: str) -> dict[str, RValue]:
    pairs = {}
    while node is not None and node.info.type.name == "LIST":
        name = _text(node.tag, native) if node.tag else None
        value, node = node.value
        pairs[name or ""] = _value(value, native)
    return pairs


def _value(node: Any, native: str) -> RValue:
    kind = node.info.type.name
    data: Any
    if kind in ("LGL", "INT", "REAL", "CPLX"):
        data = node.value
    elif kind == "STR":
        data = np.array([_text(item, native) for item in node.value], dtype=object)
    elif kind == "VEC":
        data = [_value(item, native) for item in node.value]
    else:
        return RValue(None)
    value = RValue(data, _pairs(node.attributes, native))
    if value.shape and (min(value.shape) < 0 or math.prod(value.shape) != len(data)):
        raise ValueError("an array does not fit its dimensions")
    return value


def parse_r(data: bytes, name: str) -> dict[str, RValue]:
    """The named objects of an unpacked rda file, or the one of an rds file under `name`."""
    from rdata import parser

    if not data.startswith(RDA_MAGIC + RDS_MAGIC):
        raise InputError("it is not in a format of R's that is read: save it with R's default compression")
    expanded = 0

    def sequence(state: Any, kind: bytes) -> Any:
        # A few bytes can stand for 1:2e9.
        nonlocal expanded
        expanded += abs(int(state.value[0]))
        check_table(abs(int(state.value[0])), -(-expanded // MAX_ROWS))
        return parser.DEFAULT_ALTREP_MAP[kind](state)

    constructors = dict(parser.DEFAULT_ALTREP_MAP)
    constructors[b"compact_intseq"] = lambda state: sequence(state, b"compact_intseq")
    constructors[b"compact_realseq"] = lambda state: sequence(state, b"compact_realseq")
    is_rda = data.startswith(RDA_MAGIC)
    with parsing("R file"), warnings.catch_warnings(action="ignore"):
        extension = ".rda" if is_rda else ".rds"
        parsed = parser.parse_data(data, altrep_constructor_dict=constructors, extension=extension)
        native = _native_encoding(parsed.extra.encoding)
        return _pairs(parsed.object, native) if is_rda else {name: _value(parsed.object, native)}
