"""Keeping bases orthonormal, steps tangent, and symmetric packings symmetric."""

from grassview.base.arrays import Floats
from grassview.base.jit import inline_kernel, inner_kernel
from grassview.search.kernels.lanes import filled, load, root, store, total
from grassview.search.kernels.workspace import IMAGES, Workspace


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


@inner_kernel
def make_images(workspace: Workspace, x: Floats) -> None:
    """Fill the workspace's `others` with the images of the moving members."""
    m = workspace.m
    n = workspace.n
    gathered = workspace.scratch
    turns = workspace.symmetry.turns
    for block in range(workspace.blocks):
        for lane in range(8):
            source = workspace.symmetry.sources[block * 8 + lane]
            origin = (source >> 3) * n * m * 8 + (source & 7)
            for k in range(0, 8 * n * m, 8):
                gathered[k + lane] = x[origin + k]
        for a in range(n):
            for k in range(m):
                image = filled(0.0)
                for j in range(m):
                    image += load(gathered, (a * m + j) * 8) * load(turns, ((block * m + j) * m + k) * 8)
                store(workspace.others, ((block * n + a) * m + k) * 8, image)


@inner_kernel
def restore_stabilizers(workspace: Workspace, x: Floats) -> None:
    """Move each subspace of a short orbit to the mean of its images under the elements that fix it.

    Descent keeps such a subspace invariant, but rounding errors grow.
    """
    if workspace.feels != IMAGES or len(workspace.symmetry.stabilizers) == 0:
        return
    m = workspace.m
    n = workspace.n
    pairs = workspace.symmetry.stabilizers
    elements = workspace.symmetry.elements
    size = n * m
    # One image, and after it the sum of the member's projections onto its images so far.
    work = workspace.scratch
    for i in range(size):
        work[size + i] = 0.0
    for p in range(0, len(pairs), 2):
        origin = (pairs[p] >> 3) * size * 8 + (pairs[p] & 7)
        for a in range(n):
            for k in range(m):
                entry = 0.0
                for j in range(m):
                    entry += x[origin + (a * m + j) * 8] * elements[(pairs[p + 1] * m + j) * m + k]
                work[a * m + k] = entry
        for a in range(n):
            for b in range(n):
                cosine = 0.0
                for k in range(m):
                    cosine += x[origin + (a * m + k) * 8] * work[b * m + k]
                for k in range(m):
                    work[size + a * m + k] += cosine * work[b * m + k]
        if p + 2 == len(pairs) or pairs[p + 2] != pairs[p]:
            for i in range(size):
                x[origin + i * 8] += work[size + i]
                work[size + i] = 0.0
    retract(x, workspace.moving, n, m)
