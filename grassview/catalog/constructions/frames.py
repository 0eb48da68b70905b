"""Complex lines from quantum information, and Naimark's complement of a tight frame."""

import itertools

import numpy as np

from grassview.base.arrays import Scalars, adjoint
from grassview.base.errors import InputError
from grassview.base.limits import check_space
from grassview.base.wording import shown
from grassview.catalog.constructions.fields import checked_prime_power, digits_of, field_tables
from grassview.geometry import Packing

# How far the eigenvalues of a frame may spread, as a fraction, for it to count as tight.
_TIGHT = 1e-6


def _weyl_heisenberg_orbit(fiducial: list[complex], p: int, k: int) -> Scalars:
    """The images of a vector on (Z/p)ᵏ under every shift and every modulation."""
    add, _ = field_tables(p, k)
    digits = digits_of(np.arange(p**k), p, k)
    modulations = np.exp(2j * np.pi / p * (digits @ digits.T % p))
    return (np.array(fiducial)[add][:, None] * modulations).reshape(-1, p**k)


def sic(m: int) -> Scalars:
    """m² equiangular lines in C^m: a tetrahedron, the Hesse configuration, or Hoggar's lines."""
    fiducials: dict[int, list[complex]] = {2: [1 + 3**0.5, 1 + 1j], 3: [0, 1, -1], 8: [-1 + 2j, *[1] * 7]}
    if m not in fiducials:
        raise InputError(
            f"m must be 2, 3 or 8, not {shown(m)}: 'grassview atlas M 1 N --field complex' has more"
        )
    return _weyl_heisenberg_orbit(fiducials[m], *checked_prime_power(m, "m"))


def unbiased_bases(m: int) -> Scalars:
    """The axes, and for each a in GF(m) the basis whose phases are a quadratic form plus every linear one.

    The form is the constant term of a·x². In characteristic 2 that is linear, so it is taken mod 4.
    """
    p, k = checked_prime_power(m, "m")
    check_space(m, 1, m * (m + 1))
    _, multiply = field_tables(p, k)
    places = p ** np.arange(k)
    digits = digits_of(np.arange(m), p, k)
    forms = multiply[:, multiply[np.ix_(places, places)]] % p
    modulus = 4 if p == 2 else p
    quadratic = np.einsum("xi,aij,xj->ax", digits, forms, digits) % modulus / modulus
    linear = digits @ digits.T % p / p
    return np.vstack([np.eye(m), *np.exp(2j * np.pi * (quadratic[:, None] + linear))])


def witting() -> Scalars:
    """The 240 roots of E₈, taken over the Eisenstein integers, lie six to a line."""
    signs = np.array([[0, 1, -1, 1], [1, 0, -1, -1], [1, -1, 0, 1], [1, 1, 1, 0]])
    found = list(np.eye(4, dtype=complex))
    for row, powers in itertools.product(signs, itertools.product(range(3), repeat=2)):
        vector = row.astype(complex)
        vector[np.flatnonzero(row)[1:]] *= np.exp(2j * np.pi / 3 * np.array(powers))
        found.append(vector)
    return np.array(found)


def naimark_complement(packing: Packing) -> Scalars:
    """(N, n, Nn − m): what completes the rows of a tight frame to orthogonal ones of equal length.

    Each overlap is negated and scaled alike, so a simplex gives a simplex.
    """
    m, n, N = packing.space
    if N * n - m <= n:
        raise InputError(f"{packing.describe()} leave no room for a complement: N·n − m must exceed n")
    check_space(N * n - m, n, N)
    rows = packing.bases.reshape(N * n, m)
    spread = np.ptp(np.linalg.eigvalsh(adjoint(rows) @ rows)) * m / (N * n)
    if spread > _TIGHT:
        raise InputError(
            f"the {packing.describe()} are not a tight frame: its eigenvalues spread by {spread:.1e}"
        )
    return np.linalg.qr(rows, mode="complete").Q[:, m:].reshape(N, n, -1)
