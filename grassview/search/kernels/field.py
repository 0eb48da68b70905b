"""The memory that kernels work in.

Subspaces are stored eight to a block, as (block, n, m, lane), so that one instruction serves eight of
them. A point `x` holds the blocks that move and then one more set of lanes, whose first entry is the
claimed least squared distance t in units of `Field.unit`. Under a symmetry only one subspace of each
orbit moves, and the rest are its images. With `images` but no `sources`, the moving subspaces are
probes that feel a fixed packing and not each other.
"""

from typing import NamedTuple

import numpy as np

from grassview.base.arrays import Floats, Ints

# POINTS is 1 − cos θ between unit vectors: a spherical code, where a vector and its negative differ.
CHORDAL, POINTS, GEODESIC, MAX_ANGLE = range(4)
# The multiplier of a pair that does not exist: a subspace with itself, or with padding.
ABSENT = -1e30


class Field(NamedTuple):
    m: int
    n: int
    metric: int
    blocks: int
    moving: int
    unit: float
    weights: Floats  # (moving · 8): the size of each moving subspace's orbit, 0 for padding
    multipliers: Floats  # (layer, moving, blocks · 8, lane); the angular metrics have two layers
    scratch: Floats
    images: Floats  # all the subspaces; this and the rest are empty without a symmetry
    sources: Ints  # (blocks · 8): the moving subspace that each is an image of
    turns: Floats  # (block, m, m, lane): the matrix that makes each image
    elements: Floats  # (order, m, m): the group
    stabilizers: Ints  # pairs (moving subspace, element that fixes it), sorted


def aligned(size: int) -> Floats:
    """Zeros that start on a cache line, so that no set of lanes straddles two."""
    spare = np.zeros(size + 8)
    start = -spare.ctypes.data % 64 // 8
    return spare[start : start + size]


def scratch_size(m: int, n: int) -> int:
    return 64 * n * n + 64 + 8 * n * m + 3 * n * n + 8
