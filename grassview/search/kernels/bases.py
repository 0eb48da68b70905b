"""Keeping bases orthonormal and steps tangent."""

from numba import types

from grassview.base.arrays import Floats
from grassview.base.jit import entry_kernel, inline_kernel, inner_kernel
from grassview.search.kernels.lanes import filled, load, root, store, total
from grassview.search.kernels.workspace import FLOATS


@inline_kernel
def dot(a: Floats, b: Floats) -> float:
    even = odd = filled(0.0)
    for i in range(0, len(a) - 8, 16):
        even += load(a, i) * load(b, i)
        odd += load(a, i + 8) * load(b, i + 8)
    if len(a) & 8:
        even += load(a, len(a) - 8) * load(b, len(a) - 8)
    return total(even + odd)


@inline_kernel
def combine(out: Floats, p: float, a: Floats, q: float, b: Floats) -> None:
    """out = p·a + q·b."""
    for i in range(0, len(out), 8):
        store(out, i, p * load(a, i) + q * load(b, i))


@inline_kernel
def _remove(vectors: Floats, row: int, bases: Floats, other: int, m: int) -> None:
    along = filled(0.0)
    for k in range(0, 8 * m, 8):
        along += load(vectors, row + k) * load(bases, other + k)
    for k in range(0, 8 * m, 8):
        store(vectors, row + k, load(vectors, row + k) - along * load(bases, other + k))


@inner_kernel
def retract(x: Floats, blocks: int, n: int, m: int) -> None:
    """Gram–Schmidt on every subspace."""
    for a in range(n):
        for block in range(blocks):
            row = (block * n + a) * m * 8
            for b in range(a):
                _remove(x, row, x, (block * n + b) * m * 8, m)
            square = filled(1e-300)
            for k in range(0, 8 * m, 8):
                square += load(x, row + k) * load(x, row + k)
            scale = 1.0 / root(square)
            for k in range(0, 8 * m, 8):
                store(x, row + k, load(x, row + k) * scale)


@inner_kernel
def make_tangent(vectors: Floats, x: Floats, blocks: int, n: int, m: int) -> None:
    """Remove the part of each vector that lies in its own subspace."""
    for b in range(n):
        for first in range(0, blocks * n, n):
            for a in range(n):
                _remove(vectors, (first + a) * m * 8, x, (first + b) * m * 8, m)


@entry_kernel(FLOATS, types.int64, types.int64, types.int64, seconds=0.5)
def orthonormalize_blocks(x: Floats, blocks: int, n: int, m: int) -> None:
    retract(x, blocks, n, m)
