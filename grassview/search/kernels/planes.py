"""What `angular.py` does, for n = 2 and eight pairs at a time.

A 2 × 2 matrix is a rotation times P plus a reflection times Q. Its singular values are P + Q and,
with the sign of its determinant, P − Q.
"""

import math
from typing import Any

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.jit import bare_kernel, inline_kernel
from grassview.search.kernels.field import GEODESIC, Field
from grassview.search.kernels.lanes import (
    filled,
    larger,
    largest,
    load,
    root,
    smaller,
    smallest,
    store,
    total,
)
from grassview.search.kernels.tiles import Sums, products, pull


def _series() -> tuple[float, ...]:
    """arcsin(√z)/√z for 0 ≤ z ≤ ½, to 1e-15, as a polynomial in 4z − 1 with the highest power first."""
    nodes = np.polynomial.chebyshev.chebpts1(64)
    roots = np.sqrt((nodes + 1) / 4)
    fitted = np.polynomial.chebyshev.chebfit(nodes, np.arcsin(roots) / roots, 19)
    return tuple(np.polynomial.chebyshev.cheb2poly(fitted)[::-1].tolist())


_SERIES = _series()


@inline_kernel
def _angle(cosine: Any) -> tuple[Any, Any]:
    """θ and sin θ, for 0 ≤ cos θ ≤ 1. There is no arccos instruction for a vector."""
    z = larger(0.5 - 0.5 * cosine, 1e-17)
    centred, ratio = 4.0 * z - 1.0, filled(0.0)
    for coefficient in _SERIES:
        ratio = ratio * centred + coefficient
    return 2.0 * root(z) * ratio, 2.0 * root(z - z * z)


@bare_kernel
def plane_pairs(
    field: Field, x: Floats, others: Floats, gradient: Floats, t: float, rho: float, commit: np.bool_
) -> Sums:
    tile, multipliers, layer = field.scratch, field.multipliers, len(field.multipliers) // 2
    both = 1.0 if field.metric == GEODESIC else 0.0
    forces = squares = changes = filled(0.0)
    nearest = filled(math.inf)
    for block in range(field.moving):
        weight = load(field.weights, 8 * block)
        for source in range(field.blocks):
            products(tile, others, source, x, block, field.n, field.m)
            slot, here = (block * field.blocks + source) * 64, filled(0.0)
            for row in range(0, 64, 8):
                a, b, c, d = (
                    load(tile, row),
                    load(tile, 64 + row),
                    load(tile, 128 + row),
                    load(tile, 192 + row),
                )
                E, H, F, G = 0.5 * (a + d), 0.5 * (c - b), 0.5 * (a - d), 0.5 * (c + b)
                P, Q = root(E * E + H * H + 1e-200), root(F * F + G * G + 1e-200)
                first, first_sine = _angle(P + Q)
                size = larger(P - Q, Q - P)
                second, second_sine = _angle(size)
                second = math.pi / 2 - (math.pi / 2 - second) * (P - Q) / larger(size, 1e-200)
                force = slope = filled(0.0)
                for side in range(2):
                    angle = second if side == 0 else math.pi - second
                    distance = both * first * first + angle * angle
                    old = load(multipliers, side * layer + slot + row)
                    absent, W = smaller(old, 0.0), larger(old + rho * (t - distance), 0.0)
                    step = W - larger(old, 0.0)
                    squares, changes = squares + weight * W * W, changes + weight * step * step
                    force, slope = force + W, slope + (1.0 - 2.0 * side) * W * angle
                    nearest = smaller(nearest, distance - absent)
                    if commit:
                        store(multipliers, side * layer + slot + row, W + absent)
                pull_first, pull_second = both * force * first / first_sine, slope / second_sine
                turn, flip = (pull_first + pull_second) / P, (pull_first - pull_second) / Q
                store(tile, row, turn * E + flip * F)
                store(tile, 64 + row, flip * G - turn * H)
                store(tile, 128 + row, flip * G + turn * H)
                store(tile, 192 + row, turn * E - flip * F)
                store(tile, 256 + row, weight)
                here += force
            forces += weight * here
            if largest(here) > 0:
                pull(gradient, tile, others, source, block, field.n, field.m)
    return total(forces), total(squares), total(changes), smallest(nearest)
