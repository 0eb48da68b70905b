"""Keeping symmetric packings symmetric. Descents call these kernels by address, and only under a group.

A group's matrices are real, and act on C^m as on R^2m. So its elements may be unitary or antiunitary.
"""

from typing import Any

from grassview.base.arrays import Floats
from grassview.base.jit import entry_kernel, inline_kernel
from grassview.search.kernels.bases import retract
from grassview.search.kernels.lanes import filled, gather, load, store
from grassview.search.kernels.workspace import FLOATS, WORKSPACE, Workspace

_MOST_AVERAGINGS = 40
_SMALL_DRIFT = 1e-8


@entry_kernel(WORKSPACE, FLOATS, seconds=0.8)
def make_images(workspace: Workspace, x: Floats) -> None:
    """Fill the workspace's `others` with the images of the moving members."""
    m = workspace.m
    n = workspace.n
    gathered = workspace.scratch
    turns = workspace.symmetry.turns
    bands = workspace.symmetry.bands
    at = workspace.symmetry.origins
    for block in range(workspace.blocks):
        i = 8 * block
        places = (at[i], at[i + 1], at[i + 2], at[i + 3], at[i + 4], at[i + 5], at[i + 6], at[i + 7])
        for k in range(0, 8 * n * m, 8):
            store(gathered, k, gather(x, places, k))
        for k in range(m):
            for a in range(n):
                image = filled(0.0)
                for j in range(bands[2 * k], bands[2 * k + 1]):
                    image += load(gathered, (a * m + j) * 8) * load(turns, ((block * m + j) * m + k) * 8)
                store(workspace.others, ((block * n + a) * m + k) * 8, image)


@inline_kernel
def _add_real_projection(work: Floats, total: int, x: Floats, vector: int, unit: int, m: int) -> None:
    """Add to work[total:] the part of x's `vector` that lies along the unit vector work[unit:]."""
    cosine = 0.0
    for k in range(m):
        cosine += x[vector + 8 * k] * work[unit + k]
    for k in range(m):
        work[total + k] += cosine * work[unit + k]


@inline_kernel
def _add_complex_projection(work: Floats, total: int, x: Floats, vector: int, unit: int, m: int) -> None:
    _add_real_projection(work, total, x, vector, unit, m)
    across = 0.0
    for k in range(0, m, 2):
        across += x[vector + 8 * k + 8] * work[unit + k] - x[vector + 8 * k] * work[unit + k + 1]
    for k in range(0, m, 2):
        work[total + k] -= across * work[unit + k + 1]
        work[total + k + 1] += across * work[unit + k]


@inline_kernel
def _average(add_projection: Any, workspace: Workspace, x: Floats) -> float:
    """Move each subspace of a short orbit to the mean of its images under the elements that fix it.

    Returns the sum of the d_c² from those subspaces to those images, as it was before.
    """
    m = workspace.m
    n = workspace.n
    pairs = workspace.symmetry.stabilizers
    elements = workspace.symmetry.elements
    bands = workspace.symmetry.bands
    size = n * m
    # One image, and after it the sum of the member's projections onto its images so far.
    work = workspace.scratch
    for i in range(size):
        work[size + i] = 0.0
    drift = float(n * (len(pairs) // 2))
    for p in range(0, len(pairs), 2):
        origin = (pairs[p] >> 3) * size * 8 + (pairs[p] & 7)
        for a in range(n):
            for k in range(m):
                entry = 0.0
                for j in range(bands[2 * k], bands[2 * k + 1]):
                    entry += x[origin + (a * m + j) * 8] * elements[(pairs[p + 1] * m + j) * m + k]
                work[a * m + k] = entry
        for a in range(n):
            for b in range(n):
                add_projection(work, size + a * m, x, origin + a * m * 8, b * m, m)
        if p + 2 == len(pairs) or pairs[p + 2] != pairs[p]:
            for i in range(size):
                drift -= x[origin + i * 8] * work[size + i]
                x[origin + i * 8] += work[size + i]
                work[size + i] = 0.0
    retract(workspace, x)
    return drift


@inline_kernel
def _restore(add_projection: Any, workspace: Workspace, x: Floats) -> None:
    """Descent keeps a subspace of a short orbit invariant, but rounding errors grow.

    One averaging undoes only a small drift. A descent would profit from the rest, and overrate itself.
    """
    for _ in range(_MOST_AVERAGINGS):
        if _average(add_projection, workspace, x) < _SMALL_DRIFT or not workspace.symmetry.strict:
            break


@entry_kernel(WORKSPACE, FLOATS, seconds=0.8)
def restore_stabilizers(workspace: Workspace, x: Floats) -> None:
    _restore(_add_real_projection, workspace, x)


@entry_kernel(WORKSPACE, FLOATS, seconds=0.8)
def restore_complex_stabilizers(workspace: Workspace, x: Floats) -> None:
    _restore(_add_complex_projection, workspace, x)


# By the degree of the field.
RESTORE_STABILIZERS = {1: restore_stabilizers, 2: restore_complex_stabilizers}
