"""Planes in R⁴, from section 4 of the paper. Most are given by their binocular codes."""

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.errors import InputError
from grassview.catalog.constructions import polyhedra
from grassview.catalog.constructions.vectors import TAU, complex_lines, ring
from grassview.geometry import from_binocular_code


def chordal_3() -> Floats:
    """Figure 10(a): the complex lines through (1, ωᵏ)."""
    return complex_lines(np.exp(2j * np.pi / 3 * np.outer(range(3), (0, 1))))


def geodesic_3() -> Floats:
    """Figure 10(b): span(eₖ, e₄ − eₖ₊₁), with k + 1 taken round 1, 2, 3."""
    e = np.eye(4)
    return np.array([[e[k], e[3] - e[(k + 1) % 3]] for k in range(3)])


def binocular(N: int) -> Floats:
    """Figure 11: codes on the equator with (ℓ·ℓ′)(r·r′) = −1/(N − 1) for every pair."""
    if not 2 <= N <= 5:
        raise InputError(f"N must be from 2 to 5, not {N}")
    turns = 2 * np.pi * np.arange(N) / N
    if N == 5:
        left = turns
        right = 2 * turns
    elif N == 4:
        slant = np.arccos(3**-0.5)
        left = np.array([0, 0, slant, -slant])
        right = np.array([slant, -slant, np.pi, np.pi])
    else:
        left = np.zeros(N)
        right = turns
    return from_binocular_code(ring(left), ring(right))


def icosahedral_6() -> Floats:
    return from_binocular_code(polyhedra.icosahedron(), polyhedra.icosahedron(1 - TAU))


def dodecahedral_10() -> Floats:
    return from_binocular_code(polyhedra.dodecahedron(), polyhedra.dodecahedron(1 - TAU))


def anti_icosahedral_6() -> Floats:
    right = [[0, TAU, 1], [0, -TAU, 1], [1, 0, -TAU], [1, 0, TAU], [-1, -TAU, 0], [1, -TAU, 0]]
    return from_binocular_code(polyhedra.anti_icosahedron(), right)


def prism_10() -> Floats:
    """Vertex r of the prism goes with (−1)ʳ times vertex 3r."""
    prism = polyhedra.decagonal_prism()
    r = np.arange(10)
    return from_binocular_code(prism, (-1) ** r[:, None] * prism[3 * r % 10])


def _products(*factors: tuple[Floats, Floats]) -> Floats:
    """The planes of the union of the codes L × R, each factor given by one end of its diameters."""
    pairs = [(ell, sign * r) for left, right in factors for ell in left for r in right for sign in (1, -1)]
    return from_binocular_code(*np.swapaxes(pairs, 0, 1))


def octahedral_18() -> Floats:
    return _products((polyhedra.octahedron(), polyhedra.octahedron()))


def cube_octahedral_48() -> Floats:
    return _products((polyhedra.octahedron(), polyhedra.cube()), (polyhedra.cube(), polyhedra.octahedron()))


def cube_octahedral_50() -> Floats:
    return _products((polyhedra.octahedron(), polyhedra.octahedron()), (polyhedra.cube(), polyhedra.cube()))
