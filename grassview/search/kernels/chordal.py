"""The pairs of one block in the chordal distance, in tiles of 8 × 8. See `geometries.py` for the terms."""

import math
from typing import Any

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.jit import inline_kernel
from grassview.search.kernels.lanes import Lanes, filled, largest, load, smaller, store
from grassview.search.kernels.tiles import PRODUCTS, PULL, Sums, chordal_row
from grassview.search.kernels.workspace import Workspace


def _chordal_pairs(
    name: str, known_n: int | None, field_degree: int = 1, signed: bool = False, projected: bool = False
) -> Any:
    """With `known_n` the loops over a basis are unrolled. `signed` takes 1 − cos θ between unit vectors.

    `projected` reads the members from the workspace's projectors, each as one long real vector.
    """
    unrolled = known_n is not None
    constant_n: Any = np.int64(known_n or 0)
    degree: Any = np.int64(field_degree)
    products = PRODUCTS[field_degree]
    pull = PULL[field_degree]

    def pairs(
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
        n = constant_n if unrolled else workspace.n
        m = workspace.m
        moving = pulled = block
        if projected:
            m = workspace.projector_size
            x = others = gradient = workspace.projectors
            moving = workspace.blocks + block
            pulled = moving + workspace.moving
        tile = workspace.scratch
        table = workspace.table
        twice_weight = 2.0 * load(workspace.weights, 8 * block)
        forces = energies = changes = filled(0.0)
        least = filled(math.inf)
        for source in range(sources[0], sources[1]):
            products(tile, others, source, x, moving, n, m)
            slot = ((layer * workspace.moving + block) * workspace.blocks + source) * 64
            tile_forces = filled(0.0)
            for row in range(0, 64, 8):
                if signed:
                    distance = 1.0 - load(tile, row)
                    store(tile, row, filled(0.5))
                elif projected:
                    distance = float(workspace.n) - load(tile, row)
                    store(tile, row, filled(1.0))
                else:
                    distance = chordal_row(tile, row, n, degree)
                entry = load(table, slot + row)
                absent = smaller(entry, 0.0)
                force, energy, change = law(distance, distance, entry, reach, rho)
                tile_forces += force
                energies += energy
                changes += change
                least = smaller(least, distance - absent)
                store(tile, 64 * degree * n * n + row, force * twice_weight)
                if commit:
                    store(table, slot + row, force + absent)
            forces += tile_forces
            # In a small packing nearly every tile has a force, and the test would cost more than it saves.
            if workspace.blocks < 10 or largest(tile_forces) > 0:
                pull(gradient, tile, others, source, pulled, n, m)
        return forces, energies, changes, least

    pairs.__name__ = pairs.__qualname__ = name
    return inline_kernel(pairs)


line_pairs = _chordal_pairs("line_pairs", 1)
point_pairs = _chordal_pairs("point_pairs", 1, signed=True)
plane_pairs = _chordal_pairs("plane_pairs", 2)
subspace_pairs = _chordal_pairs("subspace_pairs", None)
projector_pairs = _chordal_pairs("projector_pairs", 1, projected=True)
complex_line_pairs = _chordal_pairs("complex_line_pairs", 1, field_degree=2)
complex_plane_pairs = _chordal_pairs("complex_plane_pairs", 2, field_degree=2)
complex_subspace_pairs = _chordal_pairs("complex_subspace_pairs", None, field_degree=2)
