"""Turning K subspaces of half the dimension until their embedded points are nearly at right angles.

With Xᵢ = Pᵢ − I/2, a pair has d_c² = m/4 − Xᵢ·Xⱼ, and a complement has −Xᵢ. The energy is Σ (Xᵢ·Xⱼ)² over
pairs. Here each of the eight lanes is a whole packing, and a block is one subspace of all eight.
"""

import math

from numba import types

from grassview.base.arrays import Floats
from grassview.base.jit import entry_kernel, inline_kernel
from grassview.search.kernels.bases import combine, gram_schmidt, remove_own_parts, remove_real
from grassview.search.kernels.lanes import filled, load, store
from grassview.search.kernels.workspace import FLOATS

_ROOT_2 = math.sqrt(2)


def padded(count: int) -> int:
    return -(-count // 4) * 4


@inline_kernel
def _products(
    out: Floats, a: Floats, b: Floats, rows: int, columns: int, inner: int, across: int, down: int
) -> None:
    """out[i, j] = Σₖ a[i, k]·b[j·across + k·down], four columns at a time to share the loads."""
    for i in range(rows):
        for j in range(0, columns, 4):
            p = q = r = s = filled(0.0)
            for k in range(inner):
                factor = load(a, 8 * (i * inner + k))
                at = 8 * (j * across + k * down)
                p += factor * load(b, at)
                q += factor * load(b, at + 8 * across)
                r += factor * load(b, at + 16 * across)
                s += factor * load(b, at + 24 * across)
            at = 8 * (i * columns + j)
            store(out, at, p)
            store(out, at + 8, q)
            store(out, at + 16, r)
            store(out, at + 24, s)


@inline_kernel
def _embed(points: Floats, x: Floats, count: int, n: int, size: int) -> None:
    m = 2 * n
    for i in range(count):
        at = 8 * i * size
        for k in range(m):
            for j in range(k + 1):
                entry = filled(-0.5 if j == k else 0.0)
                for row in range(8 * i * n * m, 8 * (i + 1) * n * m, 8 * m):
                    entry += load(x, row + 8 * k) * load(x, row + 8 * j)
                store(points, at, entry * (1.0 if j == k else _ROOT_2))
                at += 8


@inline_kernel
def _push(velocity: Floats, x: Floats, pulls: Floats, count: int, n: int, size: int, step: float) -> None:
    """Subtract `step` times each basis multiplied by its pull, a symmetric matrix."""
    m = 2 * n
    for i in range(count):
        for row in range(8 * i * n * m, 8 * (i + 1) * n * m, 8 * m):
            for k in range(m):
                own = 8 * (i * size + k * (k + 1) // 2)
                entry = load(pulls, own + 8 * k) * load(x, row + 8 * k) * _ROOT_2
                for j in range(k):
                    entry += load(pulls, own + 8 * j) * load(x, row + 8 * j)
                for j in range(k + 1, m):
                    entry += load(pulls, 8 * (i * size + j * (j + 1) // 2 + k)) * load(x, row + 8 * j)
                store(velocity, row + 8 * k, load(velocity, row + 8 * k) - entry * (step / _ROOT_2))


@entry_kernel(*[FLOATS] * 5, types.int64, types.int64, types.float64, types.float64, types.int64, seconds=2)
def roll(
    x: Floats,
    velocity: Floats,
    points: Floats,
    pulls: Floats,
    products: Floats,
    count: int,
    n: int,
    step: float,
    keep: float,
    steps: int,
) -> None:
    """Descend like a heavy ball, which needs no line search and so keeps the lanes in step.

    `points` and `pulls` are (padded K, padded m(m + 1)/2, lane) and start as zeros. `products` is
    (K, padded K, lane), and ends as the Xᵢ·Xⱼ before the last step, with a zero diagonal.
    """
    rows = len(products) // (8 * count)
    size = len(points) // (8 * rows)
    for _ in range(steps):
        gram_schmidt(remove_real, x, count, n, 2 * n)
        _embed(points, x, count, n, size)
        _products(products, points, points, count, rows, size, size, 1)
        for i in range(count):
            store(products, 8 * i * (rows + 1), filled(0.0))
        _products(pulls, products, points, count, size, rows, 1, size)
        _push(velocity, x, pulls, count, n, size, step)
        remove_own_parts(remove_real, velocity, x, count, n, 2 * n)
        combine(x, 1.0, x, 1.0, velocity)
        combine(velocity, keep, velocity, 0.0, velocity)
