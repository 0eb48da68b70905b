"""Plücker coordinates: a subspace as a line in the n-th exterior power of R^m."""

import itertools
import math

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Floats
from grassview.base.errors import InputError
from grassview.geometry.packing import orthonormalize

_MAX_NUMBERS = 50_000_000


def plucker_coordinates(generators: ArrayLike) -> Floats:
    """The n × n minors of an orthonormal basis, by columns in lexical order: (..., n, m) → (..., C(m, n)).

    They form a unit vector whose sign is the orientation, and |p·q| = cos θ₁ ⋯ cos θₙ.
    """
    bases = orthonormalize(generators)
    n, m = bases.shape[-2:]
    if math.comb(m, n) * (bases.size // m) * n > _MAX_NUMBERS:
        raise InputError(f"G({m},{n}) has {math.comb(m, n):,} Plücker coordinates, too many to list")
    columns = np.array(list(itertools.combinations(range(m), n)))
    return np.linalg.det(np.moveaxis(bases[..., columns], -2, -3))
