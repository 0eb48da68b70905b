"""Theorem 1 of the paper: a plane in R⁴ is a pair ±(ℓ, r) of points on two spheres.

With R⁴ as the quaternions, x ↦ ℓ̄xr fixes the plane and negates its orthogonal complement.
"""

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Floats
from grassview.base.errors import InputError
from grassview.geometry.packing import orthonormalize

_CONJUGATE = np.array([1.0, -1.0, -1.0, -1.0])


def _product(p: Floats, q: Floats) -> Floats:
    """The quaternion product over the last axis."""
    real = p[..., :1] * q[..., :1] - np.sum(p[..., 1:] * q[..., 1:], axis=-1, keepdims=True)
    imaginary = p[..., :1] * q[..., 1:] + q[..., :1] * p[..., 1:] + np.cross(p[..., 1:], q[..., 1:])
    return np.concatenate([real, imaginary], axis=-1)


def binocular_code(planes: ArrayLike) -> tuple[Floats, Floats]:
    """The left and right codes: (..., 2, 4) → two arrays (..., 3) of unit vectors.

    For an orthonormal basis u, v: ℓ = (uv̄ − vū)/2 and r = (v̄u − ūv)/2. Reversing the plane's
    orientation negates both.
    """
    bases = orthonormalize(planes)
    if bases.shape[-2:] != (2, 4):
        raise InputError(f"binocular codes describe G(4,2), not G({bases.shape[-1]},{bases.shape[-2]})")
    u, conjugate_v = bases[..., 0, :], bases[..., 1, :] * _CONJUGATE
    return _product(u, conjugate_v)[..., 1:], _product(conjugate_v, u)[..., 1:]


def from_binocular_code(left: ArrayLike, right: ArrayLike) -> Floats:
    """Orthonormal bases (..., 2, 4) whose `binocular_code` is the directions `left`, `right` (..., 3).

    The plane is found as the fixed space of x ↦ ℓ̄xr, which holds at ℓ = −r, where the paper's
    spanning vectors 1 − ℓr and ℓ + r vanish.
    """
    points = [np.asarray(side, dtype=float) for side in (left, right)]
    if points[0].shape != points[1].shape or points[0].shape[-1:] != (3,):
        raise InputError(f"the codes must both be (..., 3), not {points[0].shape} and {points[1].shape}")
    ell, r = (np.insert(orthonormalize(side[..., None, :]), 0, 0.0, axis=-1) for side in points)
    shadows = np.eye(4) + _product(_product(-ell, np.eye(4)), r)
    longest = np.argmax(np.diagonal(shadows, axis1=-2, axis2=-1), axis=-1)
    u = np.take_along_axis(shadows, longest[..., None, None], axis=-2)
    u /= np.linalg.norm(u, axis=-1, keepdims=True)
    return np.concatenate([u, _product(-ell, u)], axis=-2)
