"""Sharing out randomness: one Gaussian vector of R^m gives each of N parties one of R^n."""

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Scalars, adjoint
from grassview.base.checks import real_array, scalar_array
from grassview.base.errors import InputError
from grassview.geometry.packing import PackingLike, as_packing
from grassview.geometry.space import Field


def share_out(packing: PackingLike, x: ArrayLike) -> Scalars:
    """Give each subspace its share of a vector: yᵢ = Aᵢx, for the orthonormal basis Aᵢ.

    If x is standard Gaussian, so is every yᵢ. A complex basis is conjugated.

    Parameters
    ----------
    packing : Packing or array_like, shape (N, n, m)
        N subspaces, each spanned by n rows. Lines may be given as (N, m).
    x : array_like, shape (..., m)
        One vector, or a stack of them.

    Returns
    -------
    ndarray, shape (..., N, n)

    Examples
    --------
    >>> import grassview as gv
    >>> gv.share_out([[1, 0, 0], [0, 0, 1]], [5, 6, 7])
    array([[5.],
           [7.]])
    """
    packing = as_packing(packing)
    vectors = real_array(x, "x") if packing.field is Field.REAL else scalar_array(x, "x")
    if vectors.shape[-1:] != (packing.m,):
        raise InputError(f"x must have shape (..., {packing.m}), not {vectors.shape}")
    return np.tensordot(vectors, packing.bases.conj(), axes=(-1, -1))


def largest_correlation(packing: PackingLike) -> float:
    """The most that two shares of a Gaussian vector are correlated, in any directions (see `share_out`).

    The chordal distance controls a different thing: the sum of the squared correlations, n − d_c².

    Parameters
    ----------
    packing : Packing or array_like, shape (N, n, m)
        N subspaces, each spanned by n rows. Lines may be given as (N, m).

    Returns
    -------
    float
        The cosine of the least principal angle of any pair. For lines, this is the coherence.

    Examples
    --------
    >>> import grassview as gv
    >>> round(gv.largest_correlation(gv.construct("eisenstein-9")), 6)
    0.5
    """
    bases = as_packing(packing).bases
    singular_values = np.abs if bases.shape[1] == 1 else np.linalg.svdvals
    cosines = (singular_values(bases[:i] @ adjoint(bases[i])).max() for i in range(1, len(bases)))
    return min(1.0, float(max(cosines)))
