"""Theorem 1 of the paper: a plane in R⁴ is a pair ±(ℓ, r) of points on two spheres.

With R⁴ as the quaternions, x ↦ ℓ̄xr fixes the plane and negates its orthogonal complement.
"""

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Floats
from grassview.base.checks import real_array
from grassview.base.errors import InputError
from grassview.geometry.packing import orthonormalize

_CONJUGATE = np.array([1.0, -1.0, -1.0, -1.0])


def _product(p: Floats, q: Floats) -> Floats:
    """The quaternion product over the last axis."""
    real = p[..., :1] * q[..., :1] - np.sum(p[..., 1:] * q[..., 1:], axis=-1, keepdims=True)
    imaginary = p[..., :1] * q[..., 1:] + q[..., :1] * p[..., 1:] + np.cross(p[..., 1:], q[..., 1:])
    return np.concatenate([real, imaginary], axis=-1)


def _unit_quaternions(points: Floats) -> Floats:
    """The directions of (..., 3) points, as (..., 1, 4) imaginary quaternions."""
    return np.insert(orthonormalize(points[..., None, :]), 0, 0.0, axis=-1)


def binocular_code(planes: ArrayLike) -> tuple[Floats, Floats]:
    """Planes in R⁴ as pairs of points on two spheres (Theorem 1 of Conway, Hardin and Sloane).

    For an orthonormal basis u, v, taken as quaternions, ℓ = (uv̄ − vū)/2 and r = (v̄u − ūv)/2. Reversing a
    plane's orientation negates both. Two planes have d_c² = 1 − (ℓ·ℓ′)(r·r′).

    Parameters
    ----------
    planes : Packing or array_like, shape (..., 2, 4)
        Two rows that span each plane.

    Returns
    -------
    left, right : ndarray, shape (..., 3)
        The unit vectors ℓ and r.

    Examples
    --------
    >>> import grassview as gv
    >>> left, right = gv.binocular_code([[1, 0, 0, 0], [0, 1, 0, 0]])
    >>> print(left + 0, right + 0)
    [-1.  0.  0.] [-1.  0.  0.]
    """
    bases = orthonormalize(planes)
    if bases.shape[-2:] != (2, 4):
        raise InputError(f"binocular codes describe G(4,2), not G({bases.shape[-1]},{bases.shape[-2]})")
    u = bases[..., 0, :]
    conjugate_v = bases[..., 1, :] * _CONJUGATE
    return _product(u, conjugate_v)[..., 1:], _product(conjugate_v, u)[..., 1:]


def from_binocular_code(left: ArrayLike, right: ArrayLike) -> Floats:
    """The planes in R⁴ that have a given `binocular_code`.

    Parameters
    ----------
    left, right : array_like, shape (..., 3)
        The points ℓ and r of each plane. Only their directions count.

    Returns
    -------
    ndarray, shape (..., 2, 4)
        Two orthonormal rows for each plane.

    Examples
    --------
    >>> import grassview as gv
    >>> plane = gv.from_binocular_code([1, 0, 0], [1, 0, 0])
    >>> gv.projection_matrix(plane).diagonal()
    array([1., 1., 0., 0.])
    """
    left = real_array(left, "the left code")
    right = real_array(right, "the right code")
    if left.shape != right.shape or left.shape[-1:] != (3,):
        raise InputError(f"the codes must both be (..., 3), not {left.shape} and {right.shape}")
    ell = _unit_quaternions(left)
    r = _unit_quaternions(right)
    # The plane is what x ↦ ℓ̄xr fixes, so x + ℓ̄xr is twice the shadow of x on it. Unlike the paper's
    # spanning vectors 1 − ℓr and ℓ + r, the shadows of the axes do not all vanish at ℓ = −r.
    shadows = np.eye(4) + _product(_product(-ell, np.eye(4)), r)
    longest = np.argmax(np.diagonal(shadows, axis1=-2, axis2=-1), axis=-1)
    u = np.take_along_axis(shadows, longest[..., None, None], axis=-2)
    u /= np.linalg.norm(u, axis=-1, keepdims=True)
    return np.concatenate([u, _product(-ell, u)], axis=-2)
