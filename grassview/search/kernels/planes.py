"""What `angular.py` does, for n = 2 and eight pairs at a time.

A 2 × 2 matrix is a rotation times P plus a reflection times Q. Its singular values are P + Q and,
with the sign of its determinant, P − Q.
"""

import math
from typing import Any

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.jit import inline_kernel
from grassview.search.kernels.lanes import Lanes, filled, larger, largest, load, root, smaller, store
from grassview.search.kernels.tiles import Sums, products, pull
from grassview.search.kernels.workspace import Workspace


def _series() -> tuple[float, ...]:
    """arcsin(√z)/√z for 0 ≤ z ≤ ½, to 1e-15, as a polynomial in 4z − 1 with the highest power first."""
    nodes = np.polynomial.chebyshev.chebpts1(64)
    roots = np.sqrt((nodes + 1) / 4)
    fitted = np.polynomial.chebyshev.chebfit(nodes, np.arcsin(roots) / roots, 19)
    return tuple(np.polynomial.chebyshev.cheb2poly(fitted)[::-1].tolist())


_SERIES = _series()


@inline_kernel
def arccos(cosine: Lanes) -> tuple[Lanes, Lanes]:
    """θ and sin θ, for 0 ≤ cos θ ≤ 1. There is no arccos instruction for a vector."""
    z = larger(0.5 - 0.5 * cosine, 1e-17)
    centred = 4.0 * z - 1.0
    ratio = filled(0.0)
    for coefficient in _SERIES:
        ratio = ratio * centred + coefficient
    return 2.0 * root(z) * ratio, 2.0 * root(z - z * z)


@inline_kernel
def plane_angle_pairs(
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
    tile = workspace.scratch
    table = workspace.table
    side_size = 64 * workspace.moving * workspace.blocks
    first_counts = 1.0 if workspace.all_angles else 0.0
    weight = load(workspace.weights, 8 * block)
    forces = energies = changes = filled(0.0)
    least = filled(math.inf)
    for source in range(sources[0], sources[1]):
        products(tile, others, source, x, block, workspace.n, workspace.m)
        slot = 2 * layer * side_size + (block * workspace.blocks + source) * 64
        tile_forces = filled(0.0)
        for row in range(0, 64, 8):
            # The matrix is [[a, b], [c, d]]. Its rotation is (E, H), and its reflection is (F, G).
            a = load(tile, row)
            b = load(tile, 64 + row)
            c = load(tile, 128 + row)
            d = load(tile, 192 + row)
            E = 0.5 * (a + d)
            H = 0.5 * (c - b)
            F = 0.5 * (a - d)
            G = 0.5 * (c + b)
            P = root(E * E + H * H + 1e-200)
            Q = root(F * F + G * G + 1e-200)
            first, first_sine = arccos(P + Q)
            size = larger(P - Q, Q - P)
            acute, second_sine = arccos(size)
            second = math.pi / 2 - (math.pi / 2 - acute) * (P - Q) / larger(size, 1e-200)
            acute = smaller(second, math.pi - second)
            rest = first_counts * first * first
            nearer = rest + acute * acute
            pair_force = slope = filled(0.0)
            for side in range(2):
                angle = second if side == 0 else math.pi - second
                at = slot + side * side_size + row
                entry = load(table, at)
                absent = smaller(entry, 0.0)
                force, energy, change = law(rest + angle * angle, nearer, entry, reach, rho)
                pair_force += force
                energies += energy
                changes += change
                slope += (1.0 - 2.0 * side) * force * angle
                least = smaller(least, nearer - absent)
                if commit:
                    store(table, at, force + absent)
            pull_first = first_counts * pair_force * first / first_sine
            pull_second = slope / second_sine
            turn = (pull_first + pull_second) / P
            flip = (pull_first - pull_second) / Q
            store(tile, row, turn * E + flip * F)
            store(tile, 64 + row, flip * G - turn * H)
            store(tile, 128 + row, flip * G + turn * H)
            store(tile, 192 + row, turn * E - flip * F)
            store(tile, 256 + row, weight)
            tile_forces += pair_force
        forces += tile_forces
        if largest(tile_forces) > 0:
            pull(gradient, tile, others, source, block, workspace.n, workspace.m)
    return forces, energies, changes, least
