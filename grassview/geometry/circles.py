"""Planes in R⁴ as circles in R³: each cuts a great circle from S³, seen by stereographic projection."""

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Floats
from grassview.base.checks import real_array, whole_number
from grassview.base.errors import InputError
from grassview.base.limits import MAX_LISTED_NUMBERS
from grassview.base.wording import shown
from grassview.geometry.packing import PackingLike, as_real_packing, orthonormalize
from grassview.geometry.space import Space

_CANDIDATES = 256
_STEPS = 40


def _planes(packing: PackingLike) -> Floats:
    packing = as_real_packing(packing, "the view as circles")
    if packing.grassmannian != Space(4, 2):
        raise InputError(f"circles show planes of G(4,2), not subspaces of {packing.grassmannian}")
    return packing.bases


def far_pole(packing: PackingLike, near: ArrayLike | None = None) -> Floats:
    """A unit vector of R⁴ that is far from every plane, so that no circle is drawn huge.

    Given the last pole as `near`, it climbs from that one alone, and so follows a moving packing.
    """
    rows = _planes(packing).reshape(-1, 4)

    def shadows(poles: Floats) -> tuple[Floats, Floats]:
        products = (poles @ rows.T).reshape(len(poles), -1, 2)
        return products, products[..., 0] ** 2 + products[..., 1] ** 2

    starts = np.random.default_rng(0).standard_normal((_CANDIDATES, 4)) if near is None else near
    poles = orthonormalize(np.reshape(starts, (-1, 1, 4)))[:, 0]
    # The most promising move away from the planes that are nearest to them, in ever smaller steps.
    poles = poles[np.argsort(shadows(poles)[1].max(axis=1))[:8]]
    for step in np.geomspace(0.3, 0.003, _STEPS):
        products, squares = shadows(poles)
        weights = np.exp((squares - squares.max(axis=1, keepdims=True)) * (3 / step))
        weights /= weights.sum(axis=1, keepdims=True)
        moved = poles - step * (products * weights[..., None]).reshape(len(poles), -1) @ rows
        moved /= np.linalg.norm(moved, axis=1, keepdims=True)
        farther = shadows(moved)[1].max(axis=1) < squares.max(axis=1)
        poles = np.where(farther[:, None], moved, poles)
    return poles[shadows(poles)[1].max(axis=1).argmin()]


def _unit_pole(pole: ArrayLike) -> Floats:
    vector = real_array(pole, "the pole")
    if vector.shape not in ((4,), (1, 4)) or not vector.any():
        raise InputError(f"the pole must be 4 numbers that are not all zero, not {shown(pole)}")
    return orthonormalize(vector)[0]


def linked_circles(packing: PackingLike, samples: int = 96, pole: ArrayLike | None = None) -> Floats:
    """Planes in R⁴ as circles in R³: the great circles that they cut from S³, projected from a pole.

    A point x of S³ goes to x⊥/(1 − x·p), where p is the pole. Two circles are linked once unless their
    planes share a line, and then they cross.

    Parameters
    ----------
    packing : Packing or array_like, shape (N, 2, 4)
        N planes, each spanned by two rows.
    samples : int
        The number of points on each circle.
    pole : array_like, shape (4,), optional
        A direction in none of the planes. By default it is far from them all, so no circle is huge.

    Returns
    -------
    ndarray, shape (N, samples, 3)
        Points evenly spaced round each circle. The last does not repeat the first.

    Examples
    --------
    >>> import grassview as gv
    >>> gv.linked_circles(gv.construct("icosahedral-6"), samples=50).shape
    (6, 50, 3)
    """
    bases = _planes(packing)
    samples = whole_number(samples, "samples", 1, MAX_LISTED_NUMBERS // (3 * len(bases)))
    pole = far_pole(packing) if pole is None else _unit_pole(pole)
    a, b, c, d = pole
    # The quaternions ip, jp, kp: a frame that turns smoothly with the pole.
    frame = np.array([[-b, a, -d, c], [-c, d, a, -b], [-d, -c, b, a]])
    along = bases @ pole
    cosine = np.hypot(*along.T)[:, None]
    turn = np.arctan2(along[:, 1:], along[:, :1])
    if cosine.max() > 1 - 1e-12:
        raise InputError(f"the pole lies in plane {cosine.argmax() + 1}, whose circle would be a line")
    nearest = (np.cos(turn) * bases[:, 0] + np.sin(turn) * bases[:, 1]) @ frame.T
    across = (np.cos(turn) * bases[:, 1] - np.sin(turn) * bases[:, 0]) @ frame.T
    sine = np.sqrt(1 - cosine**2)
    t = np.linspace(0, 2 * np.pi, samples, endpoint=False)[:, None, None]
    return np.swapaxes((cosine + np.cos(t)) * nearest / sine**2 + np.sin(t) * across / sine, 0, 1)
