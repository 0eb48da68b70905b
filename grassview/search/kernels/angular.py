"""One pair's geodesic or largest-angle distance, with its derivative.

Neither is smooth where the largest angle θ passes π/2. Each is the lesser of two functions that are:
give the least singular value of C = ABᵀ the sign of det C, and use θ in one and π − θ in the other.
"""

import math

from grassview.base.arrays import Floats
from grassview.base.jit import inline_kernel


@inline_kernel
def decompose(work: Floats, n: int) -> tuple[int, float]:
    """One-sided Jacobi on the n × n matrix C at the start of `work`.

    It leaves the orthogonal rows of UᵀC there, and Uᵀ after them. Returns the index of the shortest
    row and the sign of det C.
    """
    size = n * n
    for i in range(size):
        work[size + i] = 1.0 if i % (n + 1) == 0 else 0.0
    for _ in range(1 if n == 2 else 30):
        settled = True
        for p in range(n - 1):
            for q in range(p + 1, n):
                pp = qq = pq = 0.0
                for k in range(n):
                    pp += work[p * n + k] ** 2
                    qq += work[q * n + k] ** 2
                    pq += work[p * n + k] * work[q * n + k]
                if pq * pq <= 1e-30 * pp * qq:
                    continue
                settled = settled and pq * pq <= 1e-18 * pp * qq
                half = 0.5 * (qq - pp)
                tangent = pq / (half + math.copysign(math.sqrt(half * half + pq * pq), half))
                cosine = 1.0 / math.sqrt(1.0 + tangent * tangent)
                for origin in (0, size):
                    for k in range(origin, origin + n):
                        a, b = work[p * n + k], work[q * n + k]
                        work[p * n + k] = cosine * (a - tangent * b)
                        work[q * n + k] = cosine * (b + tangent * a)
        if settled:
            break
    shortest, least = 0, math.inf
    for p in range(n):
        square = 0.0
        for k in range(n):
            square += work[p * n + k] ** 2
        if square < least:
            shortest, least = p, square
    return shortest, _determinant_sign(work, n)


@inline_kernel
def _determinant_sign(work: Floats, n: int) -> float:
    if n == 2:
        return math.copysign(1.0, work[0] * work[3] - work[1] * work[2])
    copy, sign = 2 * n * n, 1.0
    for i in range(n * n):
        work[copy + i] = work[i]
    for column in range(n):
        pivot = column
        for row in range(column + 1, n):
            if abs(work[copy + row * n + column]) > abs(work[copy + pivot * n + column]):
                pivot = row
        top, best = copy + column * n, copy + pivot * n
        for k in range(n):
            work[top + k], work[best + k] = work[best + k], work[top + k]
        if work[top + column] == 0.0:
            return 1.0
        if (pivot != column) != (work[top + column] < 0):
            sign = -sign
        for row in range(column + 1, n):
            factor = work[copy + row * n + column] / work[top + column]
            for k in range(column, n):
                work[copy + row * n + k] -= factor * work[top + k]
    return sign


@inline_kernel
def singular_value(work: Floats, n: int, row: int) -> float:
    square = 1e-300
    for k in range(n):
        square += work[row * n + k] ** 2
    return min(math.sqrt(square), 1.0 - 1e-16)


@inline_kernel
def add_pull(tile: Floats, at: int, work: Floats, n: int, row: int, amount: float) -> None:
    """Add `amount` · u vᵀ σ, for one singular triple, to the pair's entries in `tile`."""
    for a in range(n):
        for b in range(n):
            tile[(a * n + b) * 64 + at] += amount * work[n * n + row * n + a] * work[row * n + b]
