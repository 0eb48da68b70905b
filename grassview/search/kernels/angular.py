"""The geodesic and largest-angle distances for any n, a pair at a time.

Neither is smooth where the largest angle θ passes π/2. Each is the lesser of two functions that are:
give the least singular value of C = ABᵀ the sign of det C, and use θ in one and π − θ in the other.
"""

import math

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.jit import bare_kernel, inline_kernel
from grassview.search.kernels.field import GEODESIC, Field
from grassview.search.kernels.lanes import store
from grassview.search.kernels.tiles import Sums, chordal_row, products, pull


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


@inline_kernel
def _angular_pair(field: Field, at: int, slot: int, t: float, rho: float, commit: np.bool_) -> Sums:
    """Replace a pair's products in the tile by Σ W · ∂(−d²)/∂C. Returns ΣW, ΣW², Σ(W − λ)² and d²."""
    n, tile, multipliers = field.n, field.scratch, field.multipliers
    work = tile[64 * n * n + 64 :]
    for i in range(n * n):
        work[i] = tile[i * 64 + at]
        tile[i * 64 + at] = 0.0
    last, sign = decompose(work, n)
    rest = 0.0
    if field.metric == GEODESIC:
        for row in range(n):
            if row != last:
                sigma = singular_value(work, n, row)
                angle = math.acos(sigma)
                rest += angle * angle
                work[2 * n * n + row] = 2 * angle / (sigma * math.sqrt(1 - sigma * sigma))
    sigma = singular_value(work, n, last)
    theta = math.acos(sigma)
    force = square = change = slope = 0.0
    for layer in range(2):
        near = (layer == 0) == (sign > 0)
        angle, index = theta if near else math.pi - theta, slot + layer * (len(multipliers) // 2)
        W = max(0.0, multipliers[index] + rho * (t - rest - angle * angle))
        force, square, change = force + W, square + W * W, change + (W - multipliers[index]) ** 2
        slope += W * angle if near else -W * angle
        if commit:
            multipliers[index] = W
    if force > 0:
        for row in range(n):
            if row == last:
                add_pull(tile, at, work, n, row, 2 * slope / (sigma * math.sqrt(1 - sigma * sigma)))
            elif field.metric == GEODESIC:
                add_pull(tile, at, work, n, row, force * work[2 * n * n + row])
    return force, square, change, rest + theta * theta


@bare_kernel
def angular_pairs(
    field: Field, x: Floats, others: Floats, gradient: Floats, t: float, rho: float, commit: np.bool_
) -> Sums:
    """Only the pairs that hold a multiplier, or are close enough in the chordal metric, are decomposed."""
    m, n, tile, multipliers = field.m, field.n, field.scratch, field.multipliers
    factor, layer = 64 * n * n, len(multipliers) // 2
    nearest = 1.001 * max(t, 0.0)
    far = n * math.sin(min(math.sqrt(nearest / n if field.metric == GEODESIC else nearest), math.pi / 2)) ** 2
    forces = squares = changes = 0.0
    for block in range(field.moving):
        for source in range(field.blocks):
            products(tile, others, source, x, block, n, m)
            slot, active = (block * field.blocks + source) * 64, False
            for row in range(0, 64, 8):
                store(tile, factor + row, chordal_row(tile, row, n))
            for at in range(64):
                held = multipliers[slot + at] + multipliers[layer + slot + at]
                close = tile[factor + at] < far
                tile[factor + at] = 0.0
                if held > 0 or (close and held == 0):
                    force, square, change, distance = _angular_pair(field, at, slot + at, t, rho, commit)
                    orbit = field.weights[8 * block + (at & 7)]
                    forces, squares = forces + orbit * force, squares + orbit * square
                    changes, nearest = changes + orbit * change, min(nearest, distance)
                    tile[factor + at], active = orbit, active or force > 0
            if active:
                pull(gradient, tile, others, source, block, n, m)
    return forces, squares, changes, nearest
