"""Gradient tables as FSL, MRtrix and the scanners of Siemens, GE and Philips keep them."""

from grassview.files.gradients.formats import Format
from grassview.files.gradients.read import Likeness, likeness_of_file, read_gradients
from grassview.files.gradients.scanners import SeveralSets
from grassview.files.gradients.write import check_gradient_output, write_gradients

__all__ = [
    "Format",
    "Likeness",
    "SeveralSets",
    "check_gradient_output",
    "likeness_of_file",
    "read_gradients",
    "write_gradients",
]
