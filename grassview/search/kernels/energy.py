"""The augmented Lagrangian of "maximise t, with every d² ≥ t", and its gradient.

    f = −t + Σ W² / 2ρ,   W = max(0, λ + ρ(t − d²)),   summed over pairs.

With λ = 0 this is the energy of soft spheres at unit pressure. At a minimum ΣW = 1, and W is the next
estimate of the multipliers λ. Pairs are taken in tiles of 8 × 8, and a tile without a force costs no
gradient.
"""

import math

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.jit import bare_kernel
from grassview.search.kernels.angular import add_pull, decompose, singular_value
from grassview.search.kernels.field import ABSENT, CHORDAL, GEODESIC, Field
from grassview.search.kernels.frames import make_images, make_tangent
from grassview.search.kernels.lanes import (
    filled,
    larger,
    largest,
    load,
    smaller,
    smallest,
    spread,
    store,
    total,
)

# Numba compiles a kernel again for each plain True or False that it is passed, but not for these.
KEEP, COMMIT = np.False_, np.True_


@bare_kernel
def clear_multipliers(field: Field, count: int) -> None:
    """Set λ = 0 for every pair among `count` subspaces, and mark the rest absent."""
    probes = len(field.images) > 0 and len(field.sources) == 0
    rows = 8 * field.blocks
    for start in range(0, len(field.multipliers), 8 * rows):
        first = start // rows % (8 * field.moving)
        present = smaller(load(field.weights, first), 1.0)
        for i in range(rows):
            store(field.multipliers, start + 8 * i, (1.0 - present if i < count else filled(1.0)) * ABSENT)
        for lane in range(0 if probes else 8):
            field.multipliers[start + 8 * (first + lane) + lane] = ABSENT


@bare_kernel
def _products(tile: Floats, others: Floats, source: int, x: Floats, block: int, n: int, m: int) -> None:
    """tile[a, b, i, j] = (vector a of subspace i of `source`) · (vector b of subspace j of `block`)."""
    for a in range(n):
        for b in range(n):
            p, q, out = (source * n + a) * m * 8, (block * n + b) * m * 8, (a * n + b) * 64
            c0 = c1 = c2 = c3 = c4 = c5 = c6 = c7 = filled(0.0)
            for k in range(m):
                v, at = load(x, q + 8 * k), p + 8 * k
                c0 += spread(others, at) * v
                c1 += spread(others, at + 1) * v
                c2 += spread(others, at + 2) * v
                c3 += spread(others, at + 3) * v
                c4 += spread(others, at + 4) * v
                c5 += spread(others, at + 5) * v
                c6 += spread(others, at + 6) * v
                c7 += spread(others, at + 7) * v
            store(tile, out, c0)
            store(tile, out + 8, c1)
            store(tile, out + 16, c2)
            store(tile, out + 24, c3)
            store(tile, out + 32, c4)
            store(tile, out + 40, c5)
            store(tile, out + 48, c6)
            store(tile, out + 56, c7)


@bare_kernel
def _pull(gradient: Floats, tile: Floats, others: Floats, source: int, block: int, n: int, m: int) -> None:
    """gradient[block, b] += Σ over a and i of factor[i] · tile[a, b, i] · others[source, a, i]."""
    factor = 64 * n * n
    for a in range(n):
        for b in range(n):
            p, q, out = (source * n + a) * m * 8, (block * n + b) * m * 8, (a * n + b) * 64
            c0 = load(tile, out) * load(tile, factor)
            c1 = load(tile, out + 8) * load(tile, factor + 8)
            c2 = load(tile, out + 16) * load(tile, factor + 16)
            c3 = load(tile, out + 24) * load(tile, factor + 24)
            c4 = load(tile, out + 32) * load(tile, factor + 32)
            c5 = load(tile, out + 40) * load(tile, factor + 40)
            c6 = load(tile, out + 48) * load(tile, factor + 48)
            c7 = load(tile, out + 56) * load(tile, factor + 56)
            for k in range(m):
                at = p + 8 * k
                low = load(gradient, q + 8 * k) + spread(others, at) * c0 + spread(others, at + 1) * c1
                low = low + spread(others, at + 2) * c2 + spread(others, at + 3) * c3
                high = spread(others, at + 4) * c4 + spread(others, at + 5) * c5
                high = high + spread(others, at + 6) * c6 + spread(others, at + 7) * c7
                store(gradient, q + 8 * k, low + high)


@bare_kernel
def _angular_pair(
    field: Field, at: int, slot: int, t: float, rho: float, commit: np.bool_
) -> tuple[float, float, float, float]:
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
def evaluate(
    field: Field, x: Floats, gradient: Floats, rho: float, commit: np.bool_
) -> tuple[float, float, float, float]:
    """Fill `gradient`, and with `commit` replace λ by W.

    Returns f; the least d² (or a little more than t, if no pair is that close); the residual
    Σ(W − λ)²/ρ; and ΣW²/2ρ.
    """
    m, n, tile, multipliers = field.m, field.n, field.scratch, field.multipliers
    factor, tail, layer = 64 * n * n, len(x) - 8, len(multipliers) // 2
    t = x[tail] * field.unit
    others = field.images if len(field.images) else x
    if len(field.sources):
        make_images(field, x)
    for i in range(0, len(x), 8):
        store(gradient, i, filled(0.0))

    # Pairs whose chordal distance exceeds `far` cannot come within `horizon` in an angular metric.
    horizon = 1.001 * max(t, 0.0)
    far = n * math.sin(min(math.sqrt(horizon / n if field.metric == GEODESIC else horizon), math.pi / 2)) ** 2
    forces = squares = changes = 0.0
    nearest = filled(math.inf if field.metric == CHORDAL else horizon)
    for block in range(field.moving):
        weight = load(field.weights, 8 * block)
        force = square = change = filled(0.0)
        for source in range(field.blocks):
            _products(tile, others, source, x, block, n, m)
            slot = (block * field.blocks + source) * 64
            strongest = filled(0.0)
            for row in range(0, 64, 8):
                distance = filled(float(n))
                for entry in range(n * n):
                    cosine = load(tile, entry * 64 + row)
                    distance -= cosine * cosine
                if field.metric != CHORDAL:
                    store(tile, factor + row, distance)
                    continue
                old = load(multipliers, slot + row)
                absent = smaller(old, 0.0)
                W = larger(old + rho * (t - distance), 0.0)
                step = W - larger(old, 0.0)
                force, square, change = force + W, square + W * W, change + step * step
                nearest, strongest = smaller(nearest, distance - absent), larger(strongest, W)
                store(tile, factor + row, W * (weight + weight))
                if commit:
                    store(multipliers, slot + row, W + absent)
            active = largest(strongest) > 0
            if field.metric != CHORDAL:
                for at in range(64):
                    held = multipliers[slot + at] + multipliers[layer + slot + at]
                    close = tile[factor + at] < far
                    tile[factor + at] = 0.0
                    if held > 0 or (close and held == 0):
                        W1, W2, moved, distance1 = _angular_pair(field, at, slot + at, t, rho, commit)
                        orbit = field.weights[8 * block + (at & 7)]
                        forces, squares = forces + orbit * W1, squares + orbit * W2
                        changes, nearest = changes + orbit * moved, smaller(nearest, distance1)
                        tile[factor + at], active = orbit, active or W1 > 0
            if active:
                _pull(gradient, tile, others, source, block, n, m)
        forces, squares = forces + total(weight * force), squares + total(weight * square)
        changes += total(weight * change)

    make_tangent(gradient, x, field.moving, n, m)
    # Every pair was met twice, once from each side.
    gradient[tail] = (forces / 2 - 1) * field.unit
    stored = squares / (4 * rho)
    return stored - t, smallest(nearest), changes / (2 * rho), stored
