"""Lines in C² as points of the Bloch sphere, where every angle is twice that between the lines."""

import numpy as np

from grassview.base.arrays import Floats, Scalars, squared_moduli


def bloch_points(vectors: Scalars) -> Floats:
    """(..., 2) unit vectors → (..., 3). The two axes of C² are the north and south poles."""
    a, b = np.moveaxis(vectors, -1, 0)
    across = 2 * a.conj() * b
    return np.stack([across.real, across.imag, squared_moduli(a) - squared_moduli(b)], axis=-1)


def from_bloch_point(point: Floats) -> Scalars:
    """A unit vector along the line at this point of the sphere."""
    x, y, z = point
    half = np.arctan2(np.hypot(x, y), z) / 2
    return np.array([np.cos(half), np.sin(half) * np.exp(1j * np.arctan2(y, x))])
