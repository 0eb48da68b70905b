"""The zonal polynomials of a space of lines or planes, with exact coefficients.

They are polynomials in yᵢ = cos²θᵢ, where θᵢ are the principal angles of a pair. Summed over all ordered
pairs of any packing, each gives at least 0. For lines they are Jacobi polynomials, and for planes James and
Constantine's generalized ones. docs/bounds.md has the operator whose eigenfunctions they are.

A polynomial is an array of Python integers with one axis for each angle: `p[a, b]` multiplies y₁ᵃy₂ᵇ.
"""

import math
from collections import defaultdict
from fractions import Fraction
from functools import cache, lru_cache
from itertools import permutations

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from grassview.base.arrays import Floats
from grassview.geometry.bernstein import Exact
from grassview.geometry.space import Space

# The exponents of a monomial, largest first. It stands for the sum of that monomial and its mirror image.
Partition = tuple[int, ...]


def partitions(n: int, degree: int) -> list[Partition]:
    """All with n parts, up to a total of `degree`: by total, and then by first part."""
    if n == 1:
        return [(total,) for total in range(degree + 1)]
    return [(a, total - a) for total in range(degree + 1) for a in range((total + 1) // 2, total + 1)]


def _laplacian(space: Space, partition: Partition) -> dict[Partition, int]:
    """Twice the operator, applied to a symmetric monomial. The result holds no later partition."""
    d = space.field.degree
    drift = d * (space.m - 2 * space.n + 2)
    terms: dict[Partition, int] = defaultdict(int)
    for powers in set(permutations(partition)):
        for axis, power in enumerate(powers):
            lowered = (*powers[:axis], power - 1, *powers[axis + 1 :])
            terms[powers] -= 2 * power * (power - 1) + drift * power
            terms[lowered] += 2 * power * (power - 1) + d * power
        if space.n == 2:
            # y₁(1 − y₁)∂₁ takes y₁ᵃy₂ᵇ to a(y₁ᵃy₂ᵇ − y₁ᵃ⁺¹y₂ᵇ). Less its mirror image, y₁ − y₂ divides each.
            a, b = powers
            for first, weight in ((a, a), (a + 1, -a)):
                sign = 1 if first > b else -1
                for power in range(min(first, b), max(first, b)):
                    terms[power, first + b - 1 - power] += 2 * d * sign * weight
    return {key: weight for key, weight in terms.items() if weight and key[0] >= key[-1]}


def _eigenfunction(
    leading: Partition, operator: dict[Partition, dict[Partition, int]]
) -> dict[Partition, Fraction]:
    """The operator is triangular, so each coefficient follows from those of later partitions."""
    eigenvalue = operator[leading][leading]
    coefficients = {leading: Fraction(1)}
    image: dict[Partition, Fraction] = defaultdict(Fraction)
    for partition in reversed(operator):
        if partition != leading:
            if not image[partition]:
                continue
            coefficients[partition] = image[partition] / (eigenvalue - operator[partition].get(partition, 0))
        for earlier, weight in operator[partition].items():
            image[earlier] += weight * coefficients[partition]
    return coefficients


@cache
def _powers_in_chebyshev(degree: int) -> Exact:
    """Column k holds 4^degree · yᵏ in the basis Tⱼ(2y − 1)."""
    table = np.zeros((degree + 1, degree + 1), dtype=object)
    for k in range(degree + 1):
        for j in range(k + 1):
            table[j, k] = (2 if j else 1) * math.comb(2 * k, k - j) * 4 ** (degree - k)
    return table


class ZonalPolynomials:
    """Those of degree 1 to `degree`, in the order of `partitions`, for a space with n = 1 or 2 ≤ m/2.

    `exact[k]` is a multiple of the k-th that has integer coefficients, and is positive where all yᵢ = 1.
    """

    def __init__(self, space: Space, degree: int) -> None:
        self.n = space.n
        self.degree = degree
        operator = {partition: _laplacian(space, partition) for partition in partitions(space.n, degree)}
        self.exact = [self._integer_array(_eigenfunction(each, operator)) for each in list(operator)[1:]]
        self._chebyshev = np.column_stack([self._in_chebyshev(each).ravel() for each in self.exact])

    def _integer_array(self, coefficients: dict[Partition, Fraction]) -> Exact:
        scale = math.lcm(*(each.denominator for each in coefficients.values()))
        array = np.zeros((self.degree + 1,) * self.n, dtype=object)
        for partition, coefficient in coefficients.items():
            array[partition] = array[partition[::-1]] = int(coefficient * scale)
        return array

    def _in_chebyshev(self, polynomial: Exact) -> Floats:
        """Sums of powers cancel badly in floating point, and sums of Chebyshev polynomials do not."""
        scale = polynomial.sum() * 4 ** (self.degree * self.n)
        for _ in range(self.n):
            polynomial = (_powers_in_chebyshev(self.degree) @ polynomial).T
        return (polynomial / scale).astype(float)

    def values(self, points: Floats) -> Floats:
        """(points, n) squared cosines → (points, polynomials), each scaled to 1 where all yᵢ = 1."""
        return self._basis(points) @ self._chebyshev

    def combination(self, weights: Floats, points: Floats) -> Floats:
        """`values(points) @ weights`, faster."""
        return self._basis(points) @ (self._chebyshev @ weights)

    def _basis(self, points: Floats) -> Floats:
        each = np.asarray(chebvander(2 * points - 1, self.degree), dtype=np.float64)
        if self.n == 1:
            return each[:, 0]
        return (each[:, 0, :, None] * each[:, 1, None, :]).reshape(len(points), -1)


@lru_cache(maxsize=8)
def zonal_polynomials(space: Space, degree: int) -> ZonalPolynomials:
    return ZonalPolynomials(space, degree)
