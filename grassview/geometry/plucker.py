"""Plücker coordinates: a subspace as a line in the n-th exterior power of R^m."""

import itertools
import math

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Scalars
from grassview.base.errors import InputError
from grassview.base.limits import MAX_LISTED_NUMBERS
from grassview.geometry.packing import orthonormalize


def plucker_coordinates(generators: ArrayLike) -> Scalars:
    """The Plücker coordinates of a subspace: the n × n minors of an orthonormal basis.

    They form a unit vector whose sign is the orientation. For two subspaces, |⟨p, q⟩| = cos θ₁ ⋯ cos θₙ.

    Parameters
    ----------
    generators : array_like, shape (..., n, m)
        Independent rows that span a subspace, or a stack of such matrices. A line may be one vector.

    Returns
    -------
    ndarray, shape (..., C(m, n))
        The minors, by their columns in lexical order.

    Examples
    --------
    >>> import grassview as gv
    >>> gv.plucker_coordinates([[1, 0, 0], [0, 3, 4]]).round(6) + 0
    array([0.6, 0.8, 0. ])
    """
    bases = orthonormalize(generators, None)
    n, m = bases.shape[-2:]
    subspaces = max(1, math.prod(bases.shape[:-2]))
    if subspaces * math.comb(m, n) * n * n > MAX_LISTED_NUMBERS:
        raise InputError(f"G({m},{n}) has {math.comb(m, n):,} Plücker coordinates, too many to list")
    columns = np.array(list(itertools.combinations(range(m), n)))
    return np.linalg.det(np.moveaxis(bases[..., columns], -2, -3))
