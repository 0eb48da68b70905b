"""Two subspaces: their principal angles and vectors, their distances and the geodesic between them.

A subspace is given by an (n, m) generator matrix of full rank, or by one vector for a line.
"""

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Floats
from grassview.base.errors import InputError
from grassview.geometry.metric import Metric
from grassview.geometry.packing import orthonormalize


def _bases(P: ArrayLike, Q: ArrayLike) -> tuple[Floats, Floats]:
    bases = []
    for which, generators in (("first", P), ("second", Q)):
        try:
            bases.append(orthonormalize(generators))
        except InputError as error:
            raise InputError(str(error).replace("the subspace", f"the {which} subspace")) from None
    A, B = bases
    if A.shape[-2:] != B.shape[-2:]:
        spaces = " and ".join(f"G({basis.shape[-1]},{basis.shape[-2]})" for basis in bases)
        raise InputError(f"the subspaces lie in different spaces, {spaces}")
    return A, B


def angles_between_bases(A: Floats, B: Floats) -> Floats:
    """`principal_angles` for stacks of bases that are known to be orthonormal.

    Cosines lose small angles and sines lose those near π/2, so each angle is taken from both.
    """
    overlap = B @ A.mT
    residual = B - overlap @ A
    if A.shape[-2] == 1:
        return np.arctan2(np.linalg.norm(residual, axis=-1), np.abs(overlap[..., 0]))
    return np.arctan2(np.linalg.svdvals(residual)[..., ::-1], np.linalg.svdvals(overlap))


def principal_angles(P: ArrayLike, Q: ArrayLike) -> Floats:
    """The n angles 0 ≤ θ₁ ≤ … ≤ θₙ ≤ π/2. Stacks (..., n, m) broadcast to (..., n)."""
    return angles_between_bases(*_bases(P, Q))


def _principal_pairs(A: Floats, B: Floats) -> tuple[Floats, Floats, Floats]:
    left, cosines, right = np.linalg.svd(A @ B.T)
    U, V = left.T @ A, right @ B
    # Cosines near 1 cannot tell their vectors apart, but the sines can.
    close = cosines > np.sqrt(0.5)
    if close.any():
        turn = np.linalg.svd(V[close] - V[close] @ A.T @ A, full_matrices=False).U.T[::-1]
        V[close] = turn @ V[close]
        shadow = V[close] @ A.T @ A
        U[close] = shadow / np.linalg.norm(shadow, axis=1, keepdims=True)
    return angles_between_bases(A, B), U, V


def principal_vectors(P: ArrayLike, Q: ArrayLike) -> tuple[Floats, Floats]:
    """Orthonormal (n, m) bases U of P and V of Q with uᵢ·vⱼ = cos θᵢ if i = j, and 0 otherwise."""
    return _principal_pairs(*_bases(P, Q))[1:]


def _distance(P: ArrayLike, Q: ArrayLike, metric: Metric) -> float:
    return float(np.sqrt(metric.squared(principal_angles(P, Q))))


def chordal_distance(P: ArrayLike, Q: ArrayLike) -> float:
    """d_c = √(Σ sin²θᵢ)."""
    return _distance(P, Q, Metric.CHORDAL)


def geodesic_distance(P: ArrayLike, Q: ArrayLike) -> float:
    """d_g = √(Σ θᵢ²)."""
    return _distance(P, Q, Metric.GEODESIC)


def max_angle_distance(P: ArrayLike, Q: ArrayLike) -> float:
    """d_m = θₙ, the largest principal angle."""
    return _distance(P, Q, Metric.MAX_ANGLE)


class Geodesic:
    """A shortest path from P to Q at even speed, with no spin within the moving subspace.

    It starts at the orthonormalised rows of P and ends at some basis of Q. Where an angle is π/2
    there are several shortest paths, and the same input always gives the same one.
    """

    def __init__(self, P: ArrayLike, Q: ArrayLike) -> None:
        A, B = _bases(P, Q)
        self.angles, self._from, V = _principal_pairs(A, B)
        self.length = float(np.linalg.norm(self.angles))
        away = V - V @ A.T @ A
        sines = np.linalg.norm(away, axis=1, keepdims=True)
        self._towards = away / np.where(sines > 0, sines, 1)
        self._turn = A @ self._from.T

    def __call__(self, t: ArrayLike) -> Floats:
        """The (n, m) frame at the fraction t of the way; K fractions give (K, n, m)."""
        swept = np.multiply.outer(np.asarray(t, dtype=float), self.angles)[..., None]
        return self._turn @ (np.cos(swept) * self._from + np.sin(swept) * self._towards)


def geodesic(P: ArrayLike, Q: ArrayLike, t: ArrayLike) -> Floats:
    """The frame at the fraction t of the `Geodesic` from P to Q."""
    return Geodesic(P, Q)(t)
