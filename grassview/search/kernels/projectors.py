"""Members as their projection matrices, between which d_c² = n − ⟨P, Q⟩.

A pair then costs as many products as a matrix has independent entries, about m²/2, where its bases
would cost n²m. A matrix is stored as its lower triangle, row by row, with a complex entry as two numbers.

`Workspace.projectors` holds blocks of such triangles: first those that are felt, then those that move, and
then the gradient with respect to these. The moving ones have their entries off the diagonal doubled, so
that a plain dot product gives ⟨P, Q⟩.
"""

from typing import Any, NamedTuple

from grassview.base.arrays import Floats
from grassview.base.jit import EntryKernel, entry_kernel, inline_kernel
from grassview.search.kernels.lanes import filled, load, store
from grassview.search.kernels.workspace import EACH_OTHER, FLOATS, WORKSPACE, Workspace


@inline_kernel
def _real_triangle(
    out: Floats, at: int, bases: Floats, first: int, n: int, m: int, gap: int, factor: float
) -> None:
    """Write at `at` the matrices of the block at `first`, and `gap` further on the same again.

    That second time they are multiplied by `factor` off the diagonal.
    """
    for j in range(0, 8 * m, 8):
        for k in range(0, j + 8, 8):
            entry = filled(0.0)
            for row in range(first, first + 8 * n * m, 8 * m):
                entry += load(bases, row + j) * load(bases, row + k)
            store(out, at, entry)
            store(out, at + gap, entry * (factor if k < j else 1.0))
            at += 8


@inline_kernel
def _complex_triangle(
    out: Floats, at: int, bases: Floats, first: int, n: int, m: int, gap: int, factor: float
) -> None:
    for j in range(0, 8 * m, 16):
        for k in range(0, j + 16, 16):
            real = imaginary = filled(0.0)
            for row in range(first, first + 8 * n * m, 8 * m):
                u = load(bases, row + j)
                v = load(bases, row + j + 8)
                real += u * load(bases, row + k) + v * load(bases, row + k + 8)
                imaginary += v * load(bases, row + k) - u * load(bases, row + k + 8)
            store(out, at, real)
            store(out, at + gap, real * (factor if k < j else 1.0))
            at += 8
            if k < j:
                store(out, at, imaginary)
                store(out, at + gap, imaginary * factor)
                at += 8


@inline_kernel
def _real_product(gradient: Floats, triangle: Floats, at: int, x: Floats, row: int, m: int) -> None:
    """Add the matrices at `at`, times the vectors at `row`, to the gradient of those vectors."""
    for j in range(row, row + 8 * m, 8):
        coordinate = load(x, j)
        total = load(gradient, j)
        for k in range(row, j, 8):
            entry = load(triangle, at)
            total += entry * load(x, k)
            store(gradient, k, load(gradient, k) + entry * coordinate)
            at += 8
        store(gradient, j, total + load(triangle, at) * coordinate)
        at += 8


@inline_kernel
def _complex_product(gradient: Floats, triangle: Floats, at: int, x: Floats, row: int, m: int) -> None:
    for j in range(row, row + 8 * m, 16):
        u = load(x, j)
        v = load(x, j + 8)
        real_total = load(gradient, j)
        imaginary_total = load(gradient, j + 8)
        for k in range(row, j, 16):
            real = load(triangle, at)
            imaginary = load(triangle, at + 8)
            real_total += real * load(x, k) - imaginary * load(x, k + 8)
            imaginary_total += real * load(x, k + 8) + imaginary * load(x, k)
            store(gradient, k, load(gradient, k) + real * u + imaginary * v)
            store(gradient, k + 8, load(gradient, k + 8) + real * v - imaginary * u)
            at += 16
        store(gradient, j, real_total + load(triangle, at) * u)
        store(gradient, j + 8, imaginary_total + load(triangle, at) * v)
        at += 8


@inline_kernel
def _project(triangle: Any, workspace: Workspace, x: Floats, others: Floats) -> None:
    m = workspace.m
    n = workspace.n
    span = 8 * workspace.projector_size
    out = workspace.projectors
    if workspace.feels == EACH_OTHER:
        for block in range(workspace.blocks):
            triangle(out, block * span, x, 8 * block * n * m, n, m, workspace.blocks * span, 2.0)
    else:
        for block in range(workspace.blocks):
            triangle(out, block * span, others, 8 * block * n * m, n, m, 0, 1.0)
        for block in range(workspace.moving):
            triangle(out, (workspace.blocks + block) * span, x, 8 * block * n * m, n, m, 0, 2.0)
    for i in range((workspace.blocks + workspace.moving) * span, len(out), 8):
        store(out, i, filled(0.0))


@inline_kernel
def _pull_back(product: Any, workspace: Workspace, x: Floats, gradient: Floats) -> None:
    m = workspace.m
    n = workspace.n
    for block in range(workspace.moving):
        at = 8 * (workspace.blocks + workspace.moving + block) * workspace.projector_size
        for vector in range(block * n, (block + 1) * n):
            product(gradient, workspace.projectors, at, x, 8 * vector * m, m)


_entry = entry_kernel(WORKSPACE, FLOATS, FLOATS, seconds=0.4, by_address=True)


@_entry
def project_real(workspace: Workspace, x: Floats, others: Floats) -> None:
    _project(_real_triangle, workspace, x, others)


@_entry
def project_complex(workspace: Workspace, x: Floats, others: Floats) -> None:
    _project(_complex_triangle, workspace, x, others)


@_entry
def pull_back_real(workspace: Workspace, x: Floats, gradient: Floats) -> None:
    _pull_back(_real_product, workspace, x, gradient)


@_entry
def pull_back_complex(workspace: Workspace, x: Floats, gradient: Floats) -> None:
    _pull_back(_complex_product, workspace, x, gradient)


class ProjectorKernels(NamedTuple):
    project: EntryKernel  # makes the matrices, and clears their gradient
    pull_back: EntryKernel  # adds their gradient to that of the bases


# By the degree of the field.
PROJECTOR_KERNELS = {
    1: ProjectorKernels(project_real, pull_back_real),
    2: ProjectorKernels(project_complex, pull_back_complex),
}
