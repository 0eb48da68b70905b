"""Keeping bases orthonormal and steps tangent."""

from typing import Any, NamedTuple

from numba import types

from grassview.base.arrays import Floats
from grassview.base.jit import EntryKernel, entry_kernel, inline_kernel
from grassview.search.kernels.addresses import caller
from grassview.search.kernels.lanes import filled, load, root, store, total
from grassview.search.kernels.workspace import FLOATS, Workspace

_SIZES = (types.int64, types.int64, types.int64)
_call_retract = caller(types.none, FLOATS, *_SIZES)
_call_make_tangent = caller(types.none, FLOATS, FLOATS, *_SIZES)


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
def combine_and_dot(out: Floats, p: float, a: Floats, q: float, b: Floats, other: Floats) -> float:
    """`combine`, and in the same pass the dot product of the result with `other`."""
    even = odd = filled(0.0)
    for i in range(0, len(out), 8):
        entry = p * load(a, i) + q * load(b, i)
        store(out, i, entry)
        # Two sums take turns, so that neither waits for its last addition.
        even, odd = odd + entry * load(other, i), even
    return total(even + odd)


@inline_kernel
def remove_real(vectors: Floats, row: int, bases: Floats, other: int, m: int) -> None:
    """Take from the vectors at `row` their part along the unit vectors at `other`."""
    along = filled(0.0)
    for k in range(0, 8 * m, 8):
        along += load(vectors, row + k) * load(bases, other + k)
    for k in range(0, 8 * m, 8):
        store(vectors, row + k, load(vectors, row + k) - along * load(bases, other + k))


@inline_kernel
def remove_complex(vectors: Floats, row: int, bases: Floats, other: int, m: int) -> None:
    along = across = filled(0.0)
    for k in range(0, 8 * m, 16):
        real = load(bases, other + k)
        imaginary = load(bases, other + k + 8)
        along += load(vectors, row + k) * real + load(vectors, row + k + 8) * imaginary
        across += load(vectors, row + k + 8) * real - load(vectors, row + k) * imaginary
    for k in range(0, 8 * m, 16):
        real = load(bases, other + k)
        imaginary = load(bases, other + k + 8)
        store(vectors, row + k, load(vectors, row + k) - along * real + across * imaginary)
        store(vectors, row + k + 8, load(vectors, row + k + 8) - along * imaginary - across * real)


@inline_kernel
def gram_schmidt(remove: Any, x: Floats, blocks: int, n: int, m: int) -> None:
    for a in range(n):
        for block in range(blocks):
            row = (block * n + a) * m * 8
            for b in range(a):
                remove(x, row, x, (block * n + b) * m * 8, m)
            square = filled(1e-300)
            for k in range(0, 8 * m, 8):
                square += load(x, row + k) * load(x, row + k)
            scale = 1.0 / root(square)
            for k in range(0, 8 * m, 8):
                store(x, row + k, load(x, row + k) * scale)


@inline_kernel
def remove_own_parts(remove: Any, vectors: Floats, x: Floats, blocks: int, n: int, m: int) -> None:
    """Remove the part of each vector that lies in its own subspace."""
    for b in range(n):
        for first in range(0, blocks * n, n):
            for a in range(n):
                remove(vectors, (first + a) * m * 8, x, (first + b) * m * 8, m)


@entry_kernel(FLOATS, *_SIZES, seconds=0.5)
def orthonormalize_blocks(x: Floats, blocks: int, n: int, m: int) -> None:
    gram_schmidt(remove_real, x, blocks, n, m)


@entry_kernel(FLOATS, *_SIZES, seconds=0.5)
def orthonormalize_complex_blocks(x: Floats, blocks: int, n: int, m: int) -> None:
    gram_schmidt(remove_complex, x, blocks, n, m)


@entry_kernel(FLOATS, FLOATS, *_SIZES, seconds=0.3, by_address=True)
def make_blocks_tangent(vectors: Floats, x: Floats, blocks: int, n: int, m: int) -> None:
    remove_own_parts(remove_real, vectors, x, blocks, n, m)


@entry_kernel(FLOATS, FLOATS, *_SIZES, seconds=0.3, by_address=True)
def make_complex_blocks_tangent(vectors: Floats, x: Floats, blocks: int, n: int, m: int) -> None:
    remove_own_parts(remove_complex, vectors, x, blocks, n, m)


class BasisKernels(NamedTuple):
    retract: EntryKernel
    make_tangent: EntryKernel


# By the degree of the field.
BASIS_KERNELS = {
    1: BasisKernels(orthonormalize_blocks, make_blocks_tangent),
    2: BasisKernels(orthonormalize_complex_blocks, make_complex_blocks_tangent),
}


@inline_kernel
def retract(workspace: Workspace, x: Floats) -> None:
    """Make the basis of every moving member orthonormal."""
    _call_retract(workspace.retract, (x, workspace.moving, workspace.n, workspace.m))


@inline_kernel
def make_tangent(workspace: Workspace, vectors: Floats, x: Floats) -> None:
    _call_make_tangent(workspace.make_tangent, (vectors, x, workspace.moving, workspace.n, workspace.m))
