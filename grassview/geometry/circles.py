"""Planes in R⁴ as circles in R³: each cuts a great circle from S³, seen by stereographic projection."""

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Floats
from grassview.base.errors import InputError
from grassview.geometry.packing import Packing, orthonormalize

_CANDIDATES = 256
_STEPS = 40


def _planes(packing: Packing) -> Floats:
    if (packing.m, packing.n) != (4, 2):
        raise InputError(f"circles show planes of G(4,2), not subspaces of G({packing.m},{packing.n})")
    return packing.bases


def far_pole(packing: Packing, near: ArrayLike | None = None) -> Floats:
    """A unit vector of R⁴ that is far from every plane, so that no circle is drawn huge.

    Given the last pole as `near`, it climbs from that one alone, and so follows a moving packing.
    """
    rows = _planes(packing).reshape(-1, 4)

    def shadows(poles: Floats) -> tuple[Floats, Floats]:
        products = (poles @ rows.T).reshape(len(poles), -1, 2)
        return products, products[..., 0] ** 2 + products[..., 1] ** 2

    starts = np.random.default_rng(0).standard_normal((_CANDIDATES, 4)) if near is None else near
    poles = orthonormalize(np.reshape(starts, (-1, 1, 4)))[:, 0]
    poles = poles[np.argsort(shadows(poles)[1].max(axis=1))[:8]]
    for step in np.geomspace(0.3, 0.003, _STEPS):
        products, squares = shadows(poles)
        weights = np.exp((squares - squares.max(axis=1, keepdims=True)) * (3 / step))
        weights /= weights.sum(axis=1, keepdims=True)
        moved = poles - step * (products * weights[..., None]).reshape(len(poles), -1) @ rows
        moved /= np.linalg.norm(moved, axis=1, keepdims=True)
        poles = np.where((shadows(moved)[1].max(axis=1) < squares.max(axis=1))[:, None], moved, poles)
    return poles[shadows(poles)[1].max(axis=1).argmin()]


def linked_circles(packing: Packing, samples: int = 96, pole: ArrayLike | None = None) -> Floats:
    """(N, samples, 3) points, evenly spaced round each circle, with the last not repeating the first.

    A point x of S³ goes to x⊥/(1 − x·p), where p is the `pole`, by default `far_pole`. Two circles are
    linked once unless their planes share a line, and then they cross.
    """
    bases = _planes(packing)
    a, b, c, d = p = far_pole(packing) if pole is None else orthonormalize(pole)[0]
    # The quaternions ip, jp, kp: a frame that turns smoothly with the pole.
    frame = np.array([[-b, a, -d, c], [-c, d, a, -b], [-d, -c, b, a]])
    along = bases @ p
    cosine, turn = np.hypot(*along.T)[:, None], np.arctan2(along[:, 1:], along[:, :1])
    if cosine.max() > 1 - 1e-12:
        raise InputError(f"the pole lies in plane {cosine.argmax() + 1}, whose circle would be a line")
    nearest = (np.cos(turn) * bases[:, 0] + np.sin(turn) * bases[:, 1]) @ frame.T
    across = (np.cos(turn) * bases[:, 1] - np.sin(turn) * bases[:, 0]) @ frame.T
    sine = np.sqrt(1 - cosine**2)
    t = np.linspace(0, 2 * np.pi, samples, endpoint=False)[:, None, None]
    return np.swapaxes((cosine + np.cos(t)) * nearest / sine**2 + np.sin(t) * across / sine, 0, 1)
