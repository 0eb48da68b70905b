"""The formats of gradient tables, and what a file's name says of its own."""

import re
from pathlib import Path

from grassview.base.errors import Named
from grassview.files.limits import MEGABYTE
from grassview.files.source import plain_name

# A GE file with a set of every size from 6 to 300 has 1.3 MB.
MAX_GRADIENT_BYTES = 8 * MEGABYTE


class Format(Named):
    FSL = "fsl"  # three rows x, y and z, with the b-values in a second file
    MRTRIX = "mrtrix"  # x y z b
    SIEMENS = "siemens"
    GE = "ge"
    PHILIPS = "philips"
    CARUYER = "caruyer"  # shell x y z
    XYZ = "xyz"
    AZEL = "azel"  # azimuth, and angle from +z, in radians


# Such as dwi.bvec, bvecs and dwi_bvals.txt.
_FSL_NAME = re.compile(r"((?:.*[^a-z])?b)(vec|val)(s?(?:\.txt)?(?:\.gz)?)", re.I | re.S)
_SUFFIXES = {".b": Format.MRTRIX, ".dvs": Format.SIEMENS}


def format_in_name(path: Path) -> Format | None:
    """The format that only a gradient table would be named for."""
    name = plain_name(path)
    if _FSL_NAME.fullmatch(name.name):
        return Format.FSL
    if "dti_vectors_input" in name.name.lower():
        return Format.PHILIPS
    return _SUFFIXES.get(name.suffix.lower())


def fsl_pair(path: Path) -> tuple[Path, Path] | None:
    """The bvec and the bval file, if `path` is named as one of them."""
    match = _FSL_NAME.fullmatch(path.name)
    if match is None:
        return None
    is_bvec = match[2].lower() == "vec"
    word = "val" if is_bvec else "vec"
    other = path.with_name(match[1] + (word.upper() if match[2].isupper() else word) + match[3])
    return (path, other) if is_bvec else (other, path)
