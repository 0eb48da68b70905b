"""Keeping symmetric packings symmetric. Descents call these kernels by address, and only under a group."""

from grassview.base.arrays import Floats
from grassview.base.jit import entry_kernel
from grassview.search.kernels.bases import retract
from grassview.search.kernels.lanes import filled, load, store
from grassview.search.kernels.workspace import FLOATS, WORKSPACE, Workspace


@entry_kernel(WORKSPACE, FLOATS, seconds=0.8)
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


@entry_kernel(WORKSPACE, FLOATS, seconds=0.8)
def restore_stabilizers(workspace: Workspace, x: Floats) -> None:
    """Move each subspace of a short orbit to the mean of its images under the elements that fix it.

    Descent keeps such a subspace invariant, but rounding errors grow.
    """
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
