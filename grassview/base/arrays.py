"""Array types for annotations."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
# float64 in a real space, and complex128 in a complex one.
Scalars = NDArray[Any]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


def adjoint(matrices: Scalars) -> Scalars:
    """The conjugate transposes of a stack of matrices. For real ones this is a view, and costs nothing."""
    return matrices.conj().mT


def squared_moduli(numbers: Scalars) -> Floats:
    return numbers.real**2 + numbers.imag**2 if np.iscomplexobj(numbers) else numbers**2
