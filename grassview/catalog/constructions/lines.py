"""Lines in higher dimensions, from section 6 of the paper."""

import itertools

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.errors import InputError
from grassview.base.limits import check_space
from grassview.base.wording import shown
from grassview.catalog.constructions.reflections import root_lines
from grassview.catalog.constructions.vectors import diameters, in_own_span, on_blocks, realified, signs


def _glue_vectors(m: int, *classes: int) -> Floats:
    """The lines through the shortest vectors of the translates [k] of the lattice A_m."""
    blocks = [block for k in classes for block in itertools.combinations(range(m + 1), k)]
    rows = np.array([np.isin(range(m + 1), block) for block in blocks], dtype=float)
    return diameters(in_own_span(rows - rows.mean(axis=1, keepdims=True)))


def diplo_simplex(m: int) -> Floats:
    check_space(m, 1, m + 1)
    return _glue_vectors(m, 1)


def lines_5_16() -> Floats:
    return _glue_vectors(5, 1, 3)


def lines_8_36() -> Floats:
    return _glue_vectors(8, 2)


def lines_6_22() -> Floats:
    return np.vstack([diameters(signs(6, 1)), np.eye(6)])


def lines_4_40() -> Floats:
    """In C²: an octagon on each axis, and between them the points (ξʲ, ξᵏ), scaled to two tori."""
    xi = np.exp(1j * np.pi / 4)
    a = 2**-0.25
    b = np.sqrt(1 - a * a)
    points = [np.roll([xi ** (mu + 0.5), 0], side) for mu in range(4) for side in range(2)]
    for j, k in itertools.product(range(8), repeat=2):
        points.append(np.array([xi**j, xi**k]) * ((a, b) if (j + k) % 2 else (b, a)))
    return diameters(realified(points))


def lines_7_64() -> Floats:
    """The roots of E₇, squeezed by √(3/4) along a shortest vector of the dual lattice, and that vector."""
    differences = on_blocks(8, itertools.combinations(range(8), 2), np.array([[1.0, -1]]))
    roots = np.vstack([differences, signs(8)[signs(8).sum(axis=1) == 0]])
    hole = np.array([3, 3, -1, -1, -1, -1, -1, -1]) / np.sqrt(24)
    squeezed = roots - (1 - 0.75**0.5) * np.outer(roots @ hole, hole)
    return diameters(in_own_span(np.vstack([squeezed, hole])))


def lines_9_48() -> Floats:
    """Signs on the 12 lines of the affine plane of order 3: the spheres of P₁₀b that touch two."""
    points = np.array(list(itertools.product(range(3), repeat=2)))
    blocks = [b for b in itertools.combinations(range(9), 3) if not (points[list(b)].sum(axis=0) % 3).any()]
    return diameters(on_blocks(9, blocks, signs(3)))


def _on_projective_plane(entries: Floats) -> Floats:
    """Entries on the 13 lines of the plane of order 3, the shifts of the difference set {0, 1, 3, 9}."""
    return on_blocks(13, (np.arange(13)[:, None] + [0, 1, 3, 9]) % 13, entries)


def lines_12_39() -> Floats:
    return diameters(in_own_span(_on_projective_plane(signs(4)[signs(4).sum(axis=1) == 0])))


def lines_13_52() -> Floats:
    return diameters(_on_projective_plane(signs(4, -1)))


def _contact_directions(lattice: str) -> Floats:
    if lattice.upper() == "L9":
        pairs = on_blocks(9, itertools.combinations(range(9), 2), signs(2))
        return diameters(np.vstack([pairs, on_blocks(9, [range(8)], signs(8, 1))]))
    if lattice[:1].upper() not in ("A", "D", "E"):
        raise InputError(f"unknown lattice {shown(lattice)}: choose L9 or a root lattice such as A4 or E8")
    return root_lines(lattice)


def touching(lattice: str, spheres: int) -> Floats:
    """The centres of the spheres that touch one sphere, or two touching ones, seen from their middle."""
    if spheres not in (1, 2):
        raise InputError(f"the number of spheres must be 1 or 2, not {spheres}")
    lines = _contact_directions(str(lattice))
    if spheres == 1:
        return lines
    cosines = lines @ lines[0]
    touch_both = np.isclose(np.abs(cosines), 0.5)
    across = lines - np.outer(cosines, lines[0])
    return diameters(in_own_span(across[touch_both]))
