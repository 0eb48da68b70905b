"""The geodesic and largest-angle distances for any n, a pair at a time.

Neither is smooth where the largest angle θ passes π/2. Each is the lesser of two functions that are:
give the least singular value of C = ABᵀ the sign of det C, and use θ in one and π − θ in the other.
"""

import math
from typing import Any

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.jit import inline_kernel, part_of_kernel
from grassview.search.kernels.lanes import Lanes, filled, larger, largest, load, store
from grassview.search.kernels.tiles import PRODUCTS, PULL, Sums, chordal_row
from grassview.search.kernels.workspace import Workspace

# Where each member's numbers lie, in the part of the scratch space that follows the tile and its factors.
REACH = 0
FORCES = 8
ENERGIES = 16
CHANGES = 24
LEAST = 32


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
                        a = work[p * n + k]
                        b = work[q * n + k]
                        work[p * n + k] = cosine * (a - tangent * b)
                        work[q * n + k] = cosine * (b + tangent * a)
        if settled:
            break
    shortest = 0
    least = math.inf
    for p in range(n):
        square = 0.0
        for k in range(n):
            square += work[p * n + k] ** 2
        if square < least:
            shortest = p
            least = square
    return shortest, _determinant_sign(work, n)


@inline_kernel
def _determinant_sign(work: Floats, n: int) -> float:
    if n == 2:
        return math.copysign(1.0, work[0] * work[3] - work[1] * work[2])
    copy = 2 * n * n
    sign = 1.0
    for i in range(n * n):
        work[copy + i] = work[i]
    for column in range(n):
        pivot = column
        for row in range(column + 1, n):
            if abs(work[copy + row * n + column]) > abs(work[copy + pivot * n + column]):
                pivot = row
        top = copy + column * n
        best = copy + pivot * n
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


@part_of_kernel
def _one_pair(law: Any, workspace: Workspace, at: int, slot: int, rho: float, commit: bool) -> float:
    """Replace a pair's products in the tile by Σ force · ∂(−d²)/∂C, and add to its member's sums.

    Returns its force.
    """
    n = workspace.n
    tile = workspace.scratch
    sums = 64 * n * n + 64 + (at & 7)
    work = tile[64 * n * n + 128 :]
    for i in range(n * n):
        work[i] = tile[i * 64 + at]
        tile[i * 64 + at] = 0.0
    last, sign = decompose(work, n)
    rest = 0.0
    if workspace.all_angles:
        for row in range(n):
            if row != last:
                sigma = singular_value(work, n, row)
                angle = math.acos(sigma)
                rest += angle * angle
                work[2 * n * n + row] = 2 * angle / (sigma * math.sqrt(1 - sigma * sigma))
    sigma = singular_value(work, n, last)
    theta = math.acos(sigma)
    nearer = rest + theta * theta
    tile[sums + LEAST] = min(tile[sums + LEAST], nearer)
    pair_force = slope = 0.0
    for side in range(2):
        near = (side == 0) == (sign > 0)
        angle = theta if near else math.pi - theta
        index = slot + side * 64 * workspace.moving * workspace.blocks
        distance = nearer if near else rest + angle * angle
        entry = filled(workspace.table[index])
        forces, energy, change = law(filled(distance), filled(nearer), entry, filled(tile[sums + REACH]), rho)
        force = largest(forces)
        pair_force += force
        tile[sums + ENERGIES] += largest(energy)
        tile[sums + CHANGES] += largest(change)
        slope += force * angle if near else -force * angle
        if commit:
            workspace.table[index] = force
    tile[sums + FORCES] += pair_force
    if pair_force > 0:
        for row in range(n):
            if row == last:
                add_pull(tile, at, work, n, row, 2 * slope / (sigma * math.sqrt(1 - sigma * sigma)))
            elif workspace.all_angles:
                add_pull(tile, at, work, n, row, pair_force * work[2 * n * n + row])
    return pair_force


def pairs_one_by_one(name: str, one_pair: Any, field_degree: int, side_count: int) -> Any:
    """A geometry's function, from one that does for a pair what `_one_pair` does."""
    degree: Any = np.int64(field_degree)
    sides: Any = np.int64(side_count)
    products = PRODUCTS[field_degree]
    pull = PULL[field_degree]

    def pairs(
        law: Any,
        workspace: Workspace,
        x: Floats,
        others: Floats,
        gradient: Floats,
        block: int,
        sources: tuple[int, int],
        layer: int,
        reach: Lanes,
        rho: float,
        commit: bool,
    ) -> Sums:
        """Only the pairs that have an entry, or are close enough in the chordal metric, are decomposed."""
        m = workspace.m
        n = workspace.n
        tile = workspace.scratch
        table = workspace.table
        factors = 64 * degree * n * n
        sums = factors + 64
        side_size = 64 * workspace.moving * workspace.blocks
        horizon = 1.001 * larger(reach, 0.0)
        store(tile, sums + REACH, reach)
        store(tile, sums + LEAST, horizon)
        for offset in range(FORCES, LEAST, 8):
            store(tile, sums + offset, filled(0.0))
        # For a given angular distance, d_c² is greatest when all the angles are equal.
        equal_angle = math.sqrt(largest(horizon) / n if workspace.all_angles else largest(horizon))
        chordal_horizon = n * math.sin(min(equal_angle, math.pi / 2)) ** 2
        for source in range(sources[0], sources[1]):
            products(tile, others, source, x, block, n, m)
            slot = sides * layer * side_size + (block * workspace.blocks + source) * 64
            tile_force = 0.0
            for row in range(0, 64, 8):
                store(tile, factors + row, chordal_row(tile, row, n, degree))
            for at in range(64):
                entries = table[slot + at] + table[(sides - 1) * side_size + slot + at]
                close = tile[factors + at] < chordal_horizon
                tile[factors + at] = 0.0
                if entries > 0 or (close and entries == 0):
                    tile_force += one_pair(law, workspace, at, slot + at, rho, commit)
                    tile[factors + at] = workspace.weights[8 * block + (at & 7)]
            if tile_force > 0:
                pull(gradient, tile, others, source, block, n, m)
        return (
            load(tile, sums + FORCES),
            load(tile, sums + ENERGIES),
            load(tile, sums + CHANGES),
            load(tile, sums + LEAST),
        )

    pairs.__name__ = pairs.__qualname__ = name
    return inline_kernel(pairs)


angle_pairs = pairs_one_by_one("angle_pairs", _one_pair, field_degree=1, side_count=2)
