"""Packings in the field's text layouts, npy, MATLAB's mat and a versioned JSON."""

from grassview.files.packings.read import read_packing, read_packing_record
from grassview.files.packings.record import PackingRecord, RealPlanesRecord
from grassview.files.packings.shapes import AmbiguousShape
from grassview.files.packings.write import (
    LAYOUTS,
    SUFFIXES,
    check_packing_output,
    write_packing,
    write_record,
)

__all__ = [
    "LAYOUTS",
    "SUFFIXES",
    "AmbiguousShape",
    "PackingRecord",
    "RealPlanesRecord",
    "check_packing_output",
    "read_packing",
    "read_packing_record",
    "write_packing",
    "write_record",
]
