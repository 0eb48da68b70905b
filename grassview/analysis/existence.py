"""Proofs that an exact packing meets the simplex bound, from a numerical one that seems to.

The method for n > 1 is that of Cohn, Kumar and Minton. docs/proofs.md has the theorems.
"""

import logging
import math
import threading
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from scipy.linalg import LinAlgError, cho_factor, cho_solve, lapack
from scipy.sparse import csr_array

from grassview.analysis.kantorovich import verified_radius
from grassview.analysis.simplex_equations import SimplexEquations
from grassview.base.arrays import Floats
from grassview.base.blas import single_threaded_blas
from grassview.base.errors import stop_if_cancelled
from grassview.geometry import Packing

logger = logging.getLogger(__name__)

# The Jacobian's inverse is held three times over, at eight bytes an entry.
MOST_ENTRIES = 40_000_000
# How far each basis vector is pushed at random before the equations are solved again, attempt by attempt.
_PUSHES = (0.0, 0.03, 0.1, 0.3)
_MOST_STEPS = 150
# Newton's method gives up when this many steps have not halved the error.
_PATIENCE = 20
_SOLVED = 2e-14


@dataclass(frozen=True)
class Proof:
    """The outcome of an attempt to prove that an exact packing attains a bound.

    Attributes
    ----------
    proved : bool
        False says nothing about whether such a packing exists.
    reason : str
        One sentence, which begins with "proved" or "not proved".
    method : {"Newton–Kantorovich", "sign matrix", "closed form"} or None
    """

    proved: bool
    reason: str
    method: str | None = None

    @classmethod
    def failure(cls, why: str) -> "Proof":
        return cls(False, f"not proved: {why}")


def _jacobian(equations: SimplexEquations, bases: Floats) -> csr_array:
    values, rows, columns = equations.derivatives(bases)
    return csr_array((values, (rows, columns)), equations.shape)


def _solve(equations: SimplexEquations, bases: Floats, cancel: threading.Event | None) -> Floats | None:
    """A nearby solution in floating point, by the shortest steps of Levenberg and Marquardt, or None."""
    targets = np.array(equations.targets, dtype=float)
    errors = equations.sides(bases) - targets
    sizes = [float(np.linalg.norm(errors))]
    damping = 0.01
    while np.abs(errors).max() > _SOLVED:
        stop_if_cancelled(cancel)
        if len(sizes) > _MOST_STEPS or (len(sizes) > _PATIENCE and sizes[-1] > sizes[-_PATIENCE] / 2):
            return None
        jacobian = _jacobian(equations, bases)
        normal = (jacobian @ jacobian.T).toarray()
        # The constant keeps the matrix positive definite in floating point where the Jacobian loses rank.
        normal[np.diag_indices_from(normal)] += damping * sizes[-1] + 1e-13 * normal.max()
        step = jacobian.T @ cho_solve(cho_factor(normal, overwrite_a=True), errors)
        moved = bases - step.reshape(bases.shape)
        moved_errors = equations.sides(moved) - targets
        if np.linalg.norm(moved_errors) < sizes[-1]:
            bases = moved
            errors = moved_errors
            damping /= 4
        else:
            damping *= 6
        sizes.append(float(np.linalg.norm(errors)))
    return bases


def nearest_simplex(packing: Packing) -> Packing | None:
    """A nearby packing that meets the simplex bound but for rounding, or None. That is no proof."""
    bases = _solve(SimplexEquations(*packing.space), packing.bases, None)
    return None if bases is None else Packing(bases)


def _right_inverse(equations: SimplexEquations, bases: Floats) -> Floats:
    """Jᵀ(JJᵀ)⁻¹. It raises `LinAlgError`, or is useless, where the Jacobian J lacks full rank."""
    jacobian = _jacobian(equations, bases)
    factor, _ = cho_factor((jacobian @ jacobian.T).toarray(), overwrite_a=True)
    upper, _ = lapack.dpotri(factor, overwrite_c=True)
    return jacobian.T @ (np.triu(upper) + np.triu(upper, 1).T)


def _success(packing: Packing, bases: Floats, radius: Fraction, count: int, pushed: bool) -> Proof:
    # d_c is at most the Euclidean distance between two orthonormal bases.
    distance = np.linalg.norm(bases - packing.bases, axis=(1, 2)).max()
    distance += math.sqrt(packing.n * packing.m) * (float(radius) + 1e-14)
    reason = (
        # The extra tenth outweighs the rounding to two digits.
        f"proved: an exact packing meets the simplex bound, each subspace within d_c = {1.1 * distance:.2g} "
        f"of this one's; the Newton–Kantorovich inequality holds for {count:,} equations"
    )
    if pushed:
        reason += ", after a move to a generic packing of the same value"
    return Proof(True, reason, "Newton–Kantorovich")


def _prove_by_newton(packing: Packing, cancel: threading.Event | None) -> Proof:
    m, n, N = packing.space
    unknowns = N * n * m
    count = N * n * (n + 1) // 2 + m * (m + 1) // 2 - 1 + N * (N - 3) // 2
    if N < 3 or count > unknowns:
        return Proof.failure("there are too few unknowns for the equations of a simplex to be independent")
    if count * unknowns > MOST_ENTRIES:
        return Proof.failure(f"{count:,} equations in {unknowns:,} unknowns are too many to verify")
    equations = SimplexEquations(m, n, N)
    rng = np.random.default_rng(0)
    why = "Newton's method found no solution of the equations of a simplex near this packing"
    for push in _PUSHES:
        start = packing.bases + push * rng.standard_normal((N, n, m)) / math.sqrt(m)
        try:
            bases = _solve(equations, start, cancel)
            if bases is None:
                continue
            why = "the equations of a simplex are singular, or nearly so, at every solution that was tried"
            right_inverse = _right_inverse(equations, bases)
        except LinAlgError as error:
            logger.debug("singular equations after a push of %g: %s", push, error)
            continue
        stop_if_cancelled(cancel)
        radius = verified_radius(equations, bases, right_inverse)
        if radius is not None:
            return _success(packing, bases, radius, count, pushed=push > 0)
    return Proof.failure(why)


def _prove_by_signs(packing: Packing) -> Proof:
    """For lines the Gram matrix must be I + μS, where S holds signs. That is a question about integers."""
    m, _, N = packing.space
    vectors = packing.bases[:, 0]
    upper = np.triu(np.where(vectors @ vectors.T < 0, -1.0, 1.0), 1)
    signs = upper + upper.T
    # Every sum here is a small integer, which floating point holds exactly.
    square = signs @ signs
    factor = int(square[0, 1] * signs[0, 1])
    # I + μS is N/m times a projection exactly if S² = (N − 1)I + factor·S, with factor·μ = N/m − 2.
    mu_squared = Fraction(N - m, m * (N - 1))
    wanted = Fraction(N, m) - 2
    if (
        np.array_equal(square, (N - 1) * np.eye(N) + factor * signs)
        and factor**2 * mu_squared == wanted**2
        and factor * wanted >= 0
        and mu_squared > 0
    ):
        reason = "proved: equiangular lines with these signs of inner products meet the simplex bound exactly"
        return Proof(True, reason, "sign matrix")
    return Proof.failure("the signs of the inner products are not those of an equiangular tight frame")


def prove_simplex(packing: Packing, cancel: threading.Event | None = None) -> Proof:
    """Try to prove, from these coordinates, that an exact packing in their cell meets the simplex bound."""
    smaller = packing.reduced()
    # On a busy machine BLAS's threads wait for each other, and a proof takes many times longer.
    with single_threaded_blas():
        return _prove_by_signs(smaller) if smaller.n == 1 else _prove_by_newton(smaller, cancel)
