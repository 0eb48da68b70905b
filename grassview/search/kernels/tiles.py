"""The two matrix products of a step, on a tile of 8 × 8 pairs that stays in the nearest cache."""

from grassview.base.arrays import Floats
from grassview.base.jit import inline_kernel
from grassview.search.kernels.lanes import Lanes, filled, load, spread, store

# What a pass over a block's pairs gives for each member: Σ force, Σ energy, Σ change and the least d².
Sums = tuple[Lanes, Lanes, Lanes, Lanes]


@inline_kernel
def products(tile: Floats, others: Floats, source: int, x: Floats, block: int, n: int, m: int) -> None:
    """tile[a, b, i, j] = (vector a of subspace i of `source`) · (vector b of subspace j of `block`)."""
    for a in range(n):
        for b in range(n):
            p = (source * n + a) * m * 8
            q = (block * n + b) * m * 8
            out = (a * n + b) * 64
            c0 = c1 = c2 = c3 = c4 = c5 = c6 = c7 = filled(0.0)
            for k in range(m):
                v = load(x, q + 8 * k)
                at = p + 8 * k
                c0 += spread(others, at) * v
                c1 += spread(others, at + 1) * v
                c2 += spread(others, at + 2) * v
                c3 += spread(others, at + 3) * v
                c4 += spread(others, at + 4) * v
                c5 += spread(others, at + 5) * v
                c6 += spread(others, at + 6) * v
                c7 += spread(others, at + 7) * v
            store(tile, out, c0)
            store(tile, out + 8, c1)
            store(tile, out + 16, c2)
            store(tile, out + 24, c3)
            store(tile, out + 32, c4)
            store(tile, out + 40, c5)
            store(tile, out + 48, c6)
            store(tile, out + 56, c7)


@inline_kernel
def pull(gradient: Floats, tile: Floats, others: Floats, source: int, block: int, n: int, m: int) -> None:
    """gradient[block, b] += Σ over a and i of factor[i] · tile[a, b, i] · others[source, a, i]."""
    factor = 64 * n * n
    for a in range(n):
        for b in range(n):
            p = (source * n + a) * m * 8
            q = (block * n + b) * m * 8
            out = (a * n + b) * 64
            c0 = load(tile, out) * load(tile, factor)
            c1 = load(tile, out + 8) * load(tile, factor + 8)
            c2 = load(tile, out + 16) * load(tile, factor + 16)
            c3 = load(tile, out + 24) * load(tile, factor + 24)
            c4 = load(tile, out + 32) * load(tile, factor + 32)
            c5 = load(tile, out + 40) * load(tile, factor + 40)
            c6 = load(tile, out + 48) * load(tile, factor + 48)
            c7 = load(tile, out + 56) * load(tile, factor + 56)
            for k in range(m):
                at = p + 8 * k
                low = load(gradient, q + 8 * k) + spread(others, at) * c0 + spread(others, at + 1) * c1
                low = low + spread(others, at + 2) * c2 + spread(others, at + 3) * c3
                high = spread(others, at + 4) * c4 + spread(others, at + 5) * c5
                high = high + spread(others, at + 6) * c6 + spread(others, at + 7) * c7
                store(gradient, q + 8 * k, low + high)


@inline_kernel
def complex_products(
    tile: Floats, others: Floats, source: int, x: Floats, block: int, n: int, m: int
) -> None:
    """The same with the first vector conjugated, as tile[a, b, real or imaginary, i, j]."""
    for a in range(n):
        for b in range(n):
            q = (block * n + b) * m * 8
            for half in range(0, 8, 4):
                p = (source * n + a) * m * 8 + half
                out = (a * n + b) * 128 + 8 * half
                r0 = r1 = r2 = r3 = i0 = i1 = i2 = i3 = filled(0.0)
                for k in range(0, 8 * m, 16):
                    u = load(x, q + k)
                    v = load(x, q + k + 8)
                    at = p + k
                    r0 = r0 + spread(others, at) * u + spread(others, at + 8) * v
                    i0 = i0 + spread(others, at) * v - spread(others, at + 8) * u
                    r1 = r1 + spread(others, at + 1) * u + spread(others, at + 9) * v
                    i1 = i1 + spread(others, at + 1) * v - spread(others, at + 9) * u
                    r2 = r2 + spread(others, at + 2) * u + spread(others, at + 10) * v
                    i2 = i2 + spread(others, at + 2) * v - spread(others, at + 10) * u
                    r3 = r3 + spread(others, at + 3) * u + spread(others, at + 11) * v
                    i3 = i3 + spread(others, at + 3) * v - spread(others, at + 11) * u
                store(tile, out, r0)
                store(tile, out + 8, r1)
                store(tile, out + 16, r2)
                store(tile, out + 24, r3)
                store(tile, out + 64, i0)
                store(tile, out + 72, i1)
                store(tile, out + 80, i2)
                store(tile, out + 88, i3)


@inline_kernel
def complex_pull(
    gradient: Floats, tile: Floats, others: Floats, source: int, block: int, n: int, m: int
) -> None:
    """The same for a tile of complex numbers. The factors are real."""
    for a in range(n):
        for b in range(n):
            q = (block * n + b) * m * 8
            for half in range(0, 8, 4):
                p = (source * n + a) * m * 8 + half
                out = (a * n + b) * 128 + 8 * half
                factor = 128 * n * n + 8 * half
                r0 = load(tile, out) * load(tile, factor)
                r1 = load(tile, out + 8) * load(tile, factor + 8)
                r2 = load(tile, out + 16) * load(tile, factor + 16)
                r3 = load(tile, out + 24) * load(tile, factor + 24)
                i0 = load(tile, out + 64) * load(tile, factor)
                i1 = load(tile, out + 72) * load(tile, factor + 8)
                i2 = load(tile, out + 80) * load(tile, factor + 16)
                i3 = load(tile, out + 88) * load(tile, factor + 24)
                for k in range(0, 8 * m, 16):
                    at = p + k
                    u = load(gradient, q + k) + spread(others, at) * r0 - spread(others, at + 8) * i0
                    v = load(gradient, q + k + 8) + spread(others, at) * i0 + spread(others, at + 8) * r0
                    u = u + spread(others, at + 1) * r1 - spread(others, at + 9) * i1
                    v = v + spread(others, at + 1) * i1 + spread(others, at + 9) * r1
                    u = u + spread(others, at + 2) * r2 - spread(others, at + 10) * i2
                    v = v + spread(others, at + 2) * i2 + spread(others, at + 10) * r2
                    u = u + spread(others, at + 3) * r3 - spread(others, at + 11) * i3
                    v = v + spread(others, at + 3) * i3 + spread(others, at + 11) * r3
                    store(gradient, q + k, u)
                    store(gradient, q + k + 8, v)


# By the degree of the field.
PRODUCTS = {1: products, 2: complex_products}
PULL = {1: pull, 2: complex_pull}


@inline_kernel
def chordal_row(tile: Floats, row: int, n: int, degree: int) -> Lanes:
    """The d_c² of one row of the tile's pairs."""
    distance = filled(float(n))
    for entry in range(degree * n * n):
        cosine = load(tile, entry * 64 + row)
        distance -= cosine * cosine
    return distance
