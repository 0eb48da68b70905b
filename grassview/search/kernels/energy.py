"""The augmented Lagrangian of "maximise t, with every d² ≥ t", and its gradient.

    f = −t + Σ W² / 2ρ,   W = max(0, λ + ρ(t − d²)),   summed over pairs.

With λ = 0 this is the energy of soft spheres at unit pressure. At a minimum ΣW = 1, and W is the next
estimate of the multipliers λ. Pairs are taken in tiles of 8 × 8, and a tile without a force costs no
gradient.
"""

import math
from typing import Any

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.jit import bare_kernel, inline_kernel
from grassview.search.kernels.angular import angular_pairs
from grassview.search.kernels.field import ABSENT, GEODESIC, POINTS, Field
from grassview.search.kernels.frames import make_images, make_tangent
from grassview.search.kernels.lanes import (
    filled,
    larger,
    largest,
    load,
    smaller,
    smallest,
    store,
    total,
)
from grassview.search.kernels.planes import plane_pairs
from grassview.search.kernels.tiles import Sums, chordal_row, products, pull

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


@inline_kernel
def _chordal_pairs(
    field: Field, x: Floats, others: Floats, gradient: Floats, t: float, rho: float, commit: np.bool_, n: Any
) -> Sums:
    m, tile, multipliers, points = (
        field.m,
        field.scratch,
        field.multipliers,
        n == 1 and field.metric == POINTS,
    )
    forces = squares = changes = filled(0.0)
    nearest = filled(math.inf)
    for block in range(field.moving):
        weight = load(field.weights, 8 * block)
        force = square = change = filled(0.0)
        for source in range(field.blocks):
            products(tile, others, source, x, block, n, m)
            slot, here = (block * field.blocks + source) * 64, filled(0.0)
            for row in range(0, 64, 8):
                distance = chordal_row(tile, row, n)
                if points:
                    distance = 1.0 - load(tile, row)
                    store(tile, row, filled(0.5))
                old = load(multipliers, slot + row)
                absent = smaller(old, 0.0)
                W = larger(old + rho * (t - distance), 0.0)
                step = W - larger(old, 0.0)
                here, square, change = here + W, square + W * W, change + step * step
                nearest = smaller(nearest, distance - absent)
                store(tile, 64 * n * n + row, W * (weight + weight))
                if commit:
                    store(multipliers, slot + row, W + absent)
            force += here
            # In a small packing nearly every tile has a force, and the test would cost more than it saves.
            if field.blocks < 10 or largest(here) > 0:
                pull(gradient, tile, others, source, block, n, m)
        forces, squares, changes = (
            forces + weight * force,
            squares + weight * square,
            changes + weight * change,
        )
    return total(forces), total(squares), total(changes), smallest(nearest)


@bare_kernel
def evaluate(field: Field, x: Floats, gradient: Floats, rho: float, commit: np.bool_) -> Sums:
    """Fill `gradient`, and with `commit` replace λ by W.

    Returns f; the least d² (from `angular_pairs`, at most a little more than t); the residual
    Σ(W − λ)²/ρ; and ΣW²/2ρ.
    """
    n, tail = field.n, len(x) - 8
    t = x[tail] * field.unit
    others = field.images if len(field.images) else x
    if len(field.sources):
        make_images(field, x)
    for i in range(0, len(x), 8):
        store(gradient, i, filled(0.0))
    if field.metric >= GEODESIC and n == 2:
        sums = plane_pairs(field, x, others, gradient, t, rho, commit)
    elif field.metric >= GEODESIC:
        sums = angular_pairs(field, x, others, gradient, t, rho, commit)
    elif n == 1:
        sums = _chordal_pairs(field, x, others, gradient, t, rho, commit, np.int64(1))
    elif n == 2:
        sums = _chordal_pairs(field, x, others, gradient, t, rho, commit, np.int64(2))
    else:
        sums = _chordal_pairs(field, x, others, gradient, t, rho, commit, n)
    forces, squares, changes, nearest = sums
    make_tangent(gradient, x, field.moving, n, field.m)
    # Every pair was met twice, once from each side.
    gradient[tail] = (forces / 2 - 1) * field.unit
    stored = squares / (4 * rho)
    return stored - t, nearest, changes / (2 * rho), stored
