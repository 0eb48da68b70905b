"""Sharing out randomness: one Gaussian vector of R^m gives each of N parties one of R^n."""

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Floats
from grassview.base.errors import InputError
from grassview.geometry.packing import Packing


def share_out(packing: Packing, x: ArrayLike) -> Floats:
    """yᵢ = Aᵢx: (..., m) → (..., N, n). If x is standard Gaussian, so is every yᵢ."""
    vectors = np.asarray(x, dtype=float)
    if vectors.shape[-1:] != (packing.m,):
        raise InputError(f"x must have shape (..., {packing.m}), not {vectors.shape}")
    return np.tensordot(vectors, packing.bases, axes=(-1, -1))


def largest_correlation(packing: Packing) -> float:
    """The most that any u·yᵢ and v·yⱼ, i ≠ j, are correlated: the cosine of the least principal angle.

    The chordal distance controls a different thing, the sum of the squared correlations, n − d_c².
    """
    bases = packing.bases
    return min(1.0, max(float(np.linalg.svdvals(bases[:i] @ bases[i].T).max()) for i in range(1, packing.N)))
