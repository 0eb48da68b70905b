"""Gradient tables as FSL, MRtrix and the scanners of Siemens, GE and Philips keep them."""

from grassview.files.gradients.formats import Format
from grassview.files.gradients.read import is_gradient_table, read_gradients
from grassview.files.gradients.scanners import SeveralSets
from grassview.files.gradients.write import check_gradient_output, write_gradients

__all__ = [
    "Format",
    "SeveralSets",
    "check_gradient_output",
    "is_gradient_table",
    "read_gradients",
    "write_gradients",
]
