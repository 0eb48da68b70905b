"""Lines in R³: the diameters of the polyhedra of Table 1, and others that are worth matching."""

from collections.abc import Callable

import numpy as np

from grassview.base.arrays import Floats
from grassview.catalog.constructions.vectors import TAU, cycled, diameters, ring, signs


def _pyritohedral(*vertices: tuple[float, float, float]) -> Floats:
    """The lines through `vertices` with any signs, shifted cyclically."""
    return diameters(cycled(np.concatenate([signs(3) * vertex for vertex in vertices])))


def icosahedron(tau: float = TAU) -> Floats:
    return _pyritohedral((0, 1, tau))


def dodecahedron(tau: float = TAU) -> Floats:
    """The dual of `icosahedron`. With the conjugate of τ, each vertex is replaced by its conjugate."""
    return _pyritohedral((1, 1, 1), (0, tau, 1 / tau))


def octahedron() -> Floats:
    return np.eye(3)


def cube() -> Floats:
    return _pyritohedral((1, 1, 1))


def icosidodecahedron() -> Floats:
    return _pyritohedral((1, 0, 0), (1, TAU**2, TAU))


def anti_icosahedron() -> Floats:
    return diameters([[0, 1, TAU], [0, -1, TAU], [TAU, 0, 1], [TAU, 0, -1], [TAU, 1, 0], [-TAU, 1, 0]])


def decagonal_prism() -> Floats:
    return ring(np.arange(10) * np.pi / 5, np.sqrt(2 / 3))


def hexakis_bi_antiprism() -> Floats:
    """An axis, the equator's hexagon, and a hexagon of radius s whose sides equal its distance from that.

    The two cosines are 1 − s²/2 and s√3/2.
    """
    steps = np.arange(6) * np.pi / 3
    return np.vstack([[0, 0, 1], ring(steps[:3]), ring(steps + np.pi / 6, (11**0.5 - 3**0.5) / 2)])


def lines_3_55() -> Floats:
    """A dodecahedron, an icosidodecahedron, and a pentagon about each vertex of the icosahedron.

    A pentagon's corners lie towards the nearest vertices of the dodecahedron, as far from those as
    from each other.
    """
    from scipy.optimize import brentq

    fivefold = icosahedron()
    threefold = dodecahedron()
    cosines = fivefold @ threefold.T
    arc = np.arccos(np.abs(cosines).max())
    side = brentq(lambda x: np.sin(x / 2) - np.sin(arc - x) * np.sin(np.pi / 5), 0, arc, xtol=1e-16)
    i, j = np.nonzero(np.abs(cosines) > 0.5)
    corners = np.sin(side) * fivefold[i] + np.sin(arc - side) * np.sign(cosines[i, j, None]) * threefold[j]
    return np.vstack([threefold, icosidodecahedron(), corners])


POLYHEDRA: dict[str, Callable[[], Floats]] = {
    "square": lambda: octahedron()[:2],
    "octahedron": octahedron,
    "cube": cube,
    "pentagonal-antiprism": lambda: icosahedron()[1:],
    "icosahedron": icosahedron,
    "anti-icosahedron": anti_icosahedron,
    "cuboctahedron": lambda: _pyritohedral((1, 1, 0)),
    "rhombic-dodecahedron": lambda: np.vstack([octahedron(), cube()]),
    "hexakis-bi-antiprism": hexakis_bi_antiprism,
    "dodecahedron": dodecahedron,
    "decagonal-prism": decagonal_prism,
    "rhombicuboctahedron": lambda: _pyritohedral((1, 1, 1 + 2**0.5)),
    "icosidodecahedron": icosidodecahedron,
    "pentakis-dodecahedron": lambda: np.vstack([icosahedron(), dodecahedron()]),
}
