"""Two subspaces: their principal angles and vectors, their distances and the geodesic between them.

A subspace is given by an (n, m) generator matrix of full rank, or by one vector for a line. If either
of two is complex, both are taken in C^m.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Floats, Scalars, adjoint
from grassview.base.checks import real_array
from grassview.base.errors import InputError
from grassview.geometry.metric import Metric
from grassview.geometry.packing import orthonormalize


def _bases(P: ArrayLike, Q: ArrayLike) -> tuple[Scalars, Scalars]:
    bases = []
    for which, generators in (("first", P), ("second", Q)):
        try:
            bases.append(orthonormalize(generators, None))
        except InputError as error:
            raise InputError(str(error).replace("the subspace", f"the {which} subspace")) from None
    A, B = (basis.astype(np.result_type(*bases), copy=False) for basis in bases)
    if A.shape[-2:] != B.shape[-2:]:
        spaces = " and ".join(f"G({basis.shape[-1]},{basis.shape[-2]})" for basis in bases)
        raise InputError(f"the subspaces lie in different spaces, {spaces}")
    if A.ndim == B.ndim == 2:
        return A, B
    try:
        A, B = np.broadcast_arrays(A, B)
    except ValueError:
        raise InputError(f"stacks of shapes {A.shape} and {B.shape} cannot be paired up") from None
    return A, B


def angles_between_bases(A: Scalars, B: Scalars) -> Floats:
    """`principal_angles` for stacks of bases that are known to be orthonormal.

    Cosines lose small angles and sines lose those near π/2, so each angle is taken from both.
    """
    overlap = B @ adjoint(A)
    residual = B - overlap @ A
    if A.shape[-2] == 1:
        return np.arctan2(np.linalg.norm(residual, axis=-1), np.abs(overlap[..., 0]))
    return np.arctan2(np.linalg.svdvals(residual)[..., ::-1], np.linalg.svdvals(overlap))


def principal_angles(P: ArrayLike, Q: ArrayLike) -> Floats:
    """The principal angles between two subspaces.

    Small angles and those near π/2 are equally exact. Subspaces are spanned by rows and the angles rise,
    where `scipy.linalg.subspace_angles` takes columns and gives falling angles.

    Parameters
    ----------
    P, Q : array_like, shape (..., n, m)
        Independent rows that span each subspace. A line may be one vector. Stacks of subspaces
        broadcast against each other.

    Returns
    -------
    ndarray, shape (..., n)
        0 ≤ θ₁ ≤ … ≤ θₙ ≤ π/2, in radians.

    Examples
    --------
    >>> import grassview as gv
    >>> import numpy as np
    >>> P = [[1, 0, 0, 0], [0, 1, 0, 0]]
    >>> Q = [[1, 0, 1, 0], [0, 0, 0, 1]]
    >>> np.degrees(gv.principal_angles(P, Q)).round(6)
    array([45., 90.])
    """
    return angles_between_bases(*_bases(P, Q))


def _principal_pairs(A: Scalars, B: Scalars) -> tuple[Scalars, Scalars]:
    if A.ndim > 2:
        U = np.empty(A.shape, A.dtype)
        V = np.empty(B.shape, B.dtype)
        for index in np.ndindex(A.shape[:-2]):
            U[index], V[index] = _principal_pairs(A[index], B[index])
        return U, V
    left, cosines, right = np.linalg.svd(A @ adjoint(B))
    U = adjoint(left) @ A
    V = right @ B
    # Cosines near 1 cannot tell their vectors apart, but the sines can.
    close = cosines > np.sqrt(0.5)
    if close.any():
        turn = adjoint(np.linalg.svd(V[close] - V[close] @ adjoint(A) @ A, full_matrices=False).U)[::-1]
        V[close] = turn @ V[close]
        shadow = V[close] @ adjoint(A) @ A
        U[close] = shadow / np.linalg.norm(shadow, axis=1, keepdims=True)
    return U, V


def principal_vectors(P: ArrayLike, Q: ArrayLike) -> tuple[Scalars, Scalars]:
    """Bases of two subspaces whose rows pair up at the principal angles.

    Parameters
    ----------
    P, Q : array_like, shape (..., n, m)
        Independent rows that span each subspace. A line may be one vector. Stacks of subspaces
        broadcast against each other.

    Returns
    -------
    U, V : ndarray, shape (..., n, m)
        Orthonormal rows of P and of Q, with ⟨uᵢ, vⱼ⟩ = cos θᵢ if i = j, and 0 otherwise.

    Examples
    --------
    >>> import grassview as gv
    >>> U, V = gv.principal_vectors([[1, 0, 0], [0, 1, 0]], [[1, 0, 0], [0, 3, 4]])
    >>> abs(U @ V.T).round(6)
    array([[1. , 0. ],
           [0. , 0.6]])
    """
    return _principal_pairs(*_bases(P, Q))


def _distance(P: ArrayLike, Q: ArrayLike, metric: Metric) -> Any:
    """A float for two subspaces, and an array for stacks."""
    distances = np.sqrt(metric.squared(principal_angles(P, Q)))
    return distances if distances.ndim else float(distances)


def chordal_distance(P: ArrayLike, Q: ArrayLike) -> Any:
    """The chordal distance d_c = √(Σ sin²θᵢ), over the principal angles θᵢ.

    Parameters
    ----------
    P, Q : array_like, shape (..., n, m)
        Independent rows that span each subspace. A line may be one vector. Stacks of subspaces
        broadcast against each other.

    Returns
    -------
    float or ndarray, shape (...)
        The distance, not squared.

    Examples
    --------
    >>> import grassview as gv
    >>> round(gv.chordal_distance([1, 0], [4, 3]), 6)
    0.6
    >>> lines = gv.construct("icosahedron")
    >>> (gv.chordal_distance(lines[0], lines) ** 2).round(6)
    array([0. , 0.8, 0.8, 0.8, 0.8, 0.8])
    """
    return _distance(P, Q, Metric.CHORDAL)


def geodesic_distance(P: ArrayLike, Q: ArrayLike) -> Any:
    """The geodesic distance d_g = √(Σ θᵢ²), over the principal angles θᵢ in radians.

    Parameters
    ----------
    P, Q : array_like, shape (..., n, m)
        Independent rows that span each subspace. A line may be one vector. Stacks of subspaces
        broadcast against each other.

    Returns
    -------
    float or ndarray, shape (...)
        The distance, not squared.

    Examples
    --------
    >>> import grassview as gv
    >>> round(gv.geodesic_distance([[1, 0, 0, 0], [0, 1, 0, 0]], [[0, 0, 1, 0], [0, 0, 0, 1]]), 4)
    2.2214
    """
    return _distance(P, Q, Metric.GEODESIC)


def max_angle_distance(P: ArrayLike, Q: ArrayLike) -> Any:
    """The distance d_m = θₙ: the largest principal angle, in radians.

    Parameters
    ----------
    P, Q : array_like, shape (..., n, m)
        Independent rows that span each subspace. A line may be one vector. Stacks of subspaces
        broadcast against each other.

    Returns
    -------
    float or ndarray, shape (...)
        The distance, not squared.

    Examples
    --------
    >>> import grassview as gv
    >>> round(gv.max_angle_distance([[1, 0, 0], [0, 1, 0]], [[1, 0, 0], [0, 1, 1]]), 4)
    0.7854
    """
    return _distance(P, Q, Metric.MAX_ANGLE)


class Geodesic:
    """A shortest path from P to Q at even speed, with no spin within the moving subspace.

    It starts at the orthonormalised rows of P and ends at some basis of Q. Where an angle is π/2
    there are several shortest paths, and the same input always gives the same one.
    """

    def __init__(self, P: ArrayLike, Q: ArrayLike) -> None:
        A, B = _bases(P, Q)
        self._from, V = _principal_pairs(A, B)
        self.angles = angles_between_bases(A, B)
        away = V - V @ adjoint(A) @ A
        sines = np.linalg.norm(away, axis=-1, keepdims=True)
        self._towards = away / np.where(sines > 0, sines, 1)
        self._turn = A @ adjoint(self._from)

    @property
    def length(self) -> Any:
        """The geodesic distance from P to Q: a float, or an array for stacks."""
        lengths = np.linalg.norm(self.angles, axis=-1)
        return lengths if lengths.ndim else float(lengths)

    def __call__(self, t: ArrayLike) -> Scalars:
        """The (n, m) frame at the fraction t of the way; K fractions give (K, n, m)."""
        swept = np.multiply.outer(real_array(t, "t"), self.angles)[..., None]
        return self._turn @ (np.cos(swept) * self._from + np.sin(swept) * self._towards)


def geodesic(P: ArrayLike, Q: ArrayLike, t: ArrayLike) -> Scalars:
    """The subspace at a fraction of the way along a shortest path from P to Q.

    The frame starts as the orthonormalised rows of P, moves at even speed, and does not spin within the
    moving subspace. Where an angle is π/2 there are several shortest paths, and one is chosen.

    Parameters
    ----------
    P, Q : array_like, shape (..., n, m)
        Independent rows that span each subspace. A line may be one vector. Stacks of subspaces
        broadcast against each other.
    t : float or array_like
        0 gives P and 1 gives Q. Beyond those the path goes on.

    Returns
    -------
    ndarray, shape (..., n, m)
        Orthonormal rows. The axes of `t` come first, and then those of the stacks.

    Examples
    --------
    >>> import grassview as gv
    >>> abs(gv.geodesic([1, 0], [0, 1], 1 / 3)).round(4)
    array([[0.866, 0.5  ]])
    >>> gv.geodesic([1, 0], [0, 1], [0, 0.5, 1]).shape
    (3, 1, 2)
    """
    return Geodesic(P, Q)(t)
