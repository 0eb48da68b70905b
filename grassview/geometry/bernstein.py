"""The sign of a polynomial on a whole interval or quadrilateral, decided in exact integers.

In the Bernstein basis of the unit interval or square, a polynomial is everywhere a weighted mean of its
coefficients. So it is negative if they all are. Halving the domain brings them closer to its values.
"""

import math
import threading
from functools import cache
from itertools import product

import numpy as np
from numpy.typing import NDArray

from grassview.base.arrays import Floats
from grassview.base.errors import stop_if_cancelled

Exact = NDArray[np.object_]  # of Python integers, which never overflow

_MOST_HALVINGS = 10_000


def _times(polynomial: Exact, factor: Exact) -> Exact:
    """The product of two polynomials in the basis uⁱ(1 − u)ᵈ⁻ⁱ, where `factor` has degree 1 on each axis."""
    result = np.zeros([size + 1 for size in polynomial.shape], dtype=object)
    for corner in np.ndindex(factor.shape):
        window = tuple(slice(low, low + size) for low, size in zip(corner, polynomial.shape, strict=True))
        result[window] += factor[corner] * polynomial
    return result


def _substitute(polynomial: Exact, variables: list[Exact], powers_of_one: list[Exact]) -> Exact:
    """Horner's rule. Powers of 1 bring every term to the degree len(powers_of_one) − 1."""
    if not variables:
        return polynomial * powers_of_one[-1]
    degree = len(powers_of_one) - 1
    result = _substitute(polynomial[degree], variables[1:], powers_of_one[:1])
    for power in reversed(range(degree)):
        term = _substitute(polynomial[power], variables[1:], powers_of_one[: degree - power + 1])
        result = _times(result, variables[0]) + term
    return result


def bernstein_coefficients(polynomial: Exact, corners: Exact) -> Exact:
    """A positive multiple of the coefficients of p(y(u)), where y maps the unit box onto the region.

    `polynomial[a, b]` multiplies y₁ᵃy₂ᵇ, and `corners[i, j]` is the point y(i, j), as fractions. Between the
    corners y is linear in each uᵢ. For an interval both arrays have one axis fewer.
    """
    n = polynomial.ndim
    degree = int(np.argwhere(polynomial != 0).sum(axis=1).max(initial=0))
    unit = math.lcm(*(coordinate.denominator for coordinate in corners.ravel().tolist()))
    whole = np.frompyfunc(int, 1, 1)(corners * unit)
    powers_of_one = [np.ones((1,) * n, dtype=object)]
    for _ in range(degree):
        powers_of_one.append(_times(powers_of_one[-1], np.full((2,) * n, unit, dtype=object)))
    coefficients = _substitute(polynomial, [whole[..., axis] for axis in range(n)], powers_of_one)
    # Bernstein's basis has the binomial coefficients as factors. These weights are degree! over them.
    weights = np.array([math.factorial(i) * math.factorial(degree - i) for i in range(degree + 1)], object)
    for _ in range(n):
        coefficients = (coefficients * weights).T
    return coefficients


@cache
def _lower_half(degree: int) -> Exact:
    """De Casteljau's rule as a matrix, times 2^degree."""
    steps = range(degree + 1)
    return np.array([[math.comb(i, j) << (degree - i) for j in steps] for i in steps], dtype=object)


def doubtful_point(polynomial: Exact, corners: Exact, cancel: threading.Event | None = None) -> Floats | None:
    """None only if the polynomial is below 0 on the whole closed region.

    Otherwise a point u of the unit box where it is not, or where that is too close to call. The arguments are
    those of `bernstein_coefficients`.
    """
    n = polynomial.ndim
    whole = bernstein_coefficients(polynomial, corners)
    half = _lower_half(len(whole) - 1)
    # Each piece comes with its box: the coordinates of its first and its last corner.
    pieces = [(whole, np.zeros(n), np.ones(n))]
    halvings = 0
    while pieces:
        stop_if_cancelled(cancel)
        piece, first, last = pieces.pop()
        if piece.max() < 0:
            continue
        halvings += 1
        # The coefficients at the corners are values of the polynomial.
        for end in product((0, -1), repeat=n):
            if piece[end] >= 0 or halvings > _MOST_HALVINGS:
                return np.where(end, last, first)
        axis = int(np.abs(last - first).argmax())
        along = np.arange(n) == axis
        middle = (first + last) / 2
        rows = piece.swapaxes(0, axis)
        lower = half @ rows
        upper = (half @ rows[::-1])[::-1]
        pieces.append((lower.swapaxes(0, axis), first, np.where(along, middle, last)))
        pieces.append((upper.swapaxes(0, axis), np.where(along, middle, first), last))
    return None
