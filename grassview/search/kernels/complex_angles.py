"""The geodesic and largest-angle distances between complex subspaces.

Where an angle is π/2 these distances come to the tip of a cone, not to a ridge between two smooth sides as
real ones do. So the forces are those of a distance whose tips are rounded: a cosine σ below some small ε
counts as σ·s·(2 − s), with s = σ/ε. That overrates a distance, and only within ε of a tip. ε shrinks as the
descent stiffens, and the least d² that is reported is always the true one.
"""

import math
from typing import Any

from grassview.base.arrays import Floats
from grassview.base.jit import inline_kernel, part_of_kernel
from grassview.search.kernels.angular import CHANGES, ENERGIES, FORCES, LEAST, REACH, pairs_one_by_one
from grassview.search.kernels.lanes import Lanes, filled, larger, largest, load, root, smaller, store
from grassview.search.kernels.planes import arccos
from grassview.search.kernels.tiles import Sums, complex_products, complex_pull
from grassview.search.kernels.workspace import Workspace

# With ε this over ρ, a rounded tip is about as stiff as a contact.
_TIP = 0.01


@inline_kernel
def _tip_size(rho: float) -> float:
    return _TIP / max(rho, 1.0)


@inline_kernel
def _rotate_rows(work: Floats, n: int, p: int, q: int) -> bool:
    """Make the rows that begin at `p` and `q` orthogonal. Returns whether they nearly were."""
    pp = qq = real = imaginary = 0.0
    for k in range(0, 2 * n, 2):
        pp += work[p + k] ** 2 + work[p + k + 1] ** 2
        qq += work[q + k] ** 2 + work[q + k + 1] ** 2
        real += work[p + k] * work[q + k] + work[p + k + 1] * work[q + k + 1]
        imaginary += work[p + k + 1] * work[q + k] - work[p + k] * work[q + k + 1]
    square = real * real + imaginary * imaginary
    if square <= 1e-30 * pp * qq + 1e-200:
        return True
    size = math.sqrt(square)
    half = 0.5 * (qq - pp)
    tangent = size / (half + math.copysign(math.sqrt(half * half + square), half))
    cosine = 1.0 / math.sqrt(1.0 + tangent * tangent)
    for origin in (0, 2 * n * n):
        for k in range(origin, origin + 2 * n, 2):
            # Row q is given the phase that makes its product with row p real.
            turned_real = (work[q + k] * real - work[q + k + 1] * imaginary) / size
            turned_imaginary = (work[q + k] * imaginary + work[q + k + 1] * real) / size
            work[q + k] = cosine * (turned_real + tangent * work[p + k])
            work[q + k + 1] = cosine * (turned_imaginary + tangent * work[p + k + 1])
            work[p + k] = cosine * (work[p + k] - tangent * turned_real)
            work[p + k + 1] = cosine * (work[p + k + 1] - tangent * turned_imaginary)
    return square <= 1e-18 * pp * qq


@inline_kernel
def _decompose(work: Floats, n: int) -> int:
    """One-sided Jacobi on the complex n × n matrix C at the start of `work`.

    It leaves the orthogonal rows of U*C there, then U*, and then the singular values. Returns the index of
    the least.
    """
    size = 2 * n * n
    for i in range(size):
        work[size + i] = 1.0 if i % (2 * n + 2) == 0 else 0.0
    for _ in range(30):
        settled = True
        for p in range(0, size, 2 * n):
            for q in range(p + 2 * n, size, 2 * n):
                settled &= _rotate_rows(work, n, p, q)
        if settled:
            break
    least = 0
    for row in range(n):
        square = 0.0
        for k in range(2 * n * row, 2 * n * (row + 1)):
            square += work[k] ** 2
        work[2 * size + row] = min(math.sqrt(square), 1.0 - 1e-16)
        if work[2 * size + row] < work[2 * size + least]:
            least = row
    return least


@inline_kernel
def _add_pull(tile: Floats, at: int, work: Floats, n: int, row: int, amount: float) -> None:
    """Add `amount` · u v* σ, for one singular triple, to the pair's entries in `tile`."""
    for a in range(n):
        real = amount * work[2 * (n * n + row * n + a)]
        imaginary = -amount * work[2 * (n * n + row * n + a) + 1]
        for b in range(n):
            entry = 2 * (row * n + b)
            tile[(a * n + b) * 128 + at] += real * work[entry] - imaginary * work[entry + 1]
            tile[(a * n + b) * 128 + 64 + at] += real * work[entry + 1] + imaginary * work[entry]


@part_of_kernel
def _one_pair(law: Any, workspace: Workspace, at: int, slot: int, rho: float, commit: bool) -> float:
    n = workspace.n
    tile = workspace.scratch
    sums = 128 * n * n + 64 + (at & 7)
    work = tile[128 * n * n + 128 :]
    for i in range(2 * n * n):
        work[i] = tile[i * 64 + at]
        tile[i * 64 + at] = 0.0
    last = _decompose(work, n)
    first_row = 0 if workspace.all_angles else last
    end_row = n if workspace.all_angles else last + 1
    tip = _tip_size(rho)
    exact = rounded = 0.0
    for row in range(first_row, end_row):
        sigma = work[4 * n * n + row]
        s = min(sigma / tip, 1.0)
        cosine = sigma * s * (2 - s)
        angle = math.acos(cosine)
        rounded += angle * angle
        exact += (angle if s == 1.0 else math.acos(sigma)) ** 2
        work[4 * n * n + row] = 2 * angle * (4 - 3 * s) / (max(sigma, tip) * math.sqrt(1 - cosine * cosine))
    entry = filled(workspace.table[slot])
    forces, energy, change = law(filled(rounded), filled(rounded), entry, filled(tile[sums + REACH]), rho)
    force = largest(forces)
    tile[sums + FORCES] += force
    tile[sums + ENERGIES] += largest(energy)
    tile[sums + CHANGES] += largest(change)
    tile[sums + LEAST] = min(tile[sums + LEAST], exact)
    if commit:
        workspace.table[slot] = force
    if force > 0:
        for row in range(first_row, end_row):
            _add_pull(tile, at, work, n, row, force * work[4 * n * n + row])
    return force


complex_angle_pairs = pairs_one_by_one("complex_angle_pairs", _one_pair, field_degree=2, side_count=1)


@inline_kernel
def _squared_angle(sigma: Lanes, tip: float) -> tuple[Lanes, Lanes, Lanes]:
    """θ², the same with its tip rounded, and minus the derivative of that by σ²."""
    s = smaller(sigma * (1 / tip), 1.0)
    exact = arccos(sigma)[0]
    angle, sine = arccos(sigma * s * (2.0 - s))
    return exact * exact, angle * angle, angle * (4.0 - 3.0 * s) / (larger(sigma, tip) * sine)


@inline_kernel
def _entry(tile: Floats, at: int) -> tuple[Lanes, Lanes]:
    return load(tile, at), load(tile, at + 64)


@inline_kernel
def complex_plane_angle_pairs(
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
    """For n = 2, eight pairs at a time: the σ² are the eigenvalues of the 2 × 2 matrix G = CC*."""
    tile = workspace.scratch
    table = workspace.table
    first_counts = 1.0 if workspace.all_angles else 0.0
    tip = _tip_size(rho)
    weight = load(workspace.weights, 8 * block)
    forces = energies = changes = filled(0.0)
    least = filled(math.inf)
    for source in range(sources[0], sources[1]):
        complex_products(tile, others, source, x, block, workspace.n, workspace.m)
        slot = ((layer * workspace.moving + block) * workspace.blocks + source) * 64
        tile_forces = filled(0.0)
        for row in range(0, 64, 8):
            # C is [[a, b], [c, d]], and G is its mean eigenvalue plus [[h, g], [conj g, −h]].
            ar, ai = _entry(tile, row)
            br, bi = _entry(tile, 128 + row)
            cr, ci = _entry(tile, 256 + row)
            dr, di = _entry(tile, 384 + row)
            top = ar * ar + ai * ai + br * br + bi * bi
            bottom = cr * cr + ci * ci + dr * dr + di * di
            h = 0.5 * (top - bottom)
            gr = ar * cr + ai * ci + br * dr + bi * di
            gi = ai * cr - ar * ci + bi * dr - br * di
            gap = root(h * h + gr * gr + gi * gi + 1e-200)
            greater = root(0.5 * (top + bottom) + gap)
            # The determinant gives a small σ to more digits than a difference would.
            real = ar * dr - ai * di - br * cr + bi * ci
            imaginary = ar * di + ai * dr - br * ci - bi * cr
            lesser = root(real * real + imaginary * imaginary) / greater
            first, first_rounded, first_rate = _squared_angle(greater, tip)
            second, second_rounded, second_rate = _squared_angle(lesser, tip)
            rounded = first_counts * first_rounded + second_rounded
            entry = load(table, slot + row)
            absent = smaller(entry, 0.0)
            force, energy, change = law(rounded, rounded, entry, reach, rho)
            tile_forces += force
            energies += energy
            changes += change
            least = smaller(least, first_counts * first + second - absent)
            if commit:
                store(table, slot + row, force + absent)
            # The pull is C times the matrix with G's eigenvectors, and twice the rates for eigenvalues.
            mean = first_counts * first_rate + second_rate
            tilt = (first_counts * first_rate - second_rate) / gap
            h *= tilt
            gr *= tilt
            gi *= tilt
            for at in range(row, 256, 128):
                ur, ui = _entry(tile, at)
                vr, vi = _entry(tile, at + 256)
                store(tile, at, (mean + h) * ur + gr * vr - gi * vi)
                store(tile, at + 64, (mean + h) * ui + gr * vi + gi * vr)
                store(tile, at + 256, (mean - h) * vr + gr * ur + gi * ui)
                store(tile, at + 320, (mean - h) * vi + gr * ui - gi * ur)
            store(tile, 512 + row, weight * force)
        forces += tile_forces
        if largest(tile_forces) > 0:
            complex_pull(gradient, tile, others, source, block, workspace.n, workspace.m)
    return forces, energies, changes, least
