"""MATLAB's mat format, through scipy."""

import io
import warnings
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from grassview.base.errors import InputError
from grassview.files import mat_elements as mat
from grassview.files.limits import MAX_PACKING_BYTES
from grassview.files.packings.record import PackingRecord
from grassview.files.source import parsing
from grassview.geometry.space import Field

MAT_MAGIC = b"MATLAB "
OWN_VARIABLE = "bases"
# Grassbox keeps m × n × N complex numbers under this name.
GRASSBOX_VARIABLE = "Cbest"


def _is_variable(name: str, value: object) -> bool:
    """MATLAB keeps function handles and objects in a nameless matrix of bytes, which scipy gives a name."""
    return isinstance(value, np.ndarray) and name != "__function_workspace__"


def parse_mat(data: bytes) -> tuple[str, NDArray[Any], dict[str, str]]:
    """The name and content of the file's one matrix, and its text variables."""
    from scipy.io import loadmat

    if not data.startswith(b"MATLAB 5"):
        raise InputError("only mat files of versions 5 to 7 are read: in MATLAB or Octave, save with -v7")
    with parsing("mat file"), warnings.catch_warnings(action="ignore"):
        sound, _ = mat.checked_file(data, mat.PLAIN_CLASSES, MAX_PACKING_BYTES)
        content = loadmat(io.BytesIO(sound))
        arrays = {name: value for name, value in content.items() if _is_variable(name, value)}
        texts = {name: "".join(value.ravel()) for name, value in arrays.items() if value.dtype.kind == "U"}
    names = [name for name, value in arrays.items() if value.dtype.kind in "iufc" and value.size >= 4]
    if OWN_VARIABLE in names:
        names = [OWN_VARIABLE]
    elif GRASSBOX_VARIABLE in names:
        names = [GRASSBOX_VARIABLE]
    if not names:
        raise InputError("it holds no full numeric matrix")
    if len(names) > 1:
        raise InputError(f"it holds several matrices ({', '.join(names)}): name the packing '{OWN_VARIABLE}'")
    return names[0], arrays[names[0]], texts


def write_mat(path: Path, record: PackingRecord) -> None:
    from scipy.io import savemat

    # The seed is text because it may not fit in 64 bits.
    seed = "" if record.seed is None else str(record.seed)
    facts = {"metric": str(record.metric), "seed": seed, "origin": record.origin}
    bases = record.packing.bases
    matrix = {OWN_VARIABLE: bases} if record.packing.field is Field.REAL else {GRASSBOX_VARIABLE: bases.T}
    with path.open("wb") as file:
        savemat(file, matrix | facts)
