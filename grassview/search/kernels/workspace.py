"""The memory that kernels work in.

Members are stored eight to a block, as (block, n, m, lane), so that one instruction serves eight of them.
A point `x` holds the blocks that move, and then its tail: the objective's claims, such as the least d²
that the packing is taken to have, which a descent adjusts along with the coordinates.

A complex coordinate is its real part and then its imaginary part. So to most kernels a vector of C^m is one
of R^2m. Those that multiply complex numbers are called by address, and a real search never meets them.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import from_dtype, types

from grassview.base.arrays import Floats, Ints

# What the moving members feel.
EACH_OTHER = 0
IMAGES = 1  # Their images under a group. Only one member of each orbit moves.
OBSTACLES = 2  # Another packing, which stands still. They do not feel each other.

# The entry in the table of a pair that does not count, such as a member with itself or with padding.
ABSENT = -1e30

CLAIM = np.dtype(
    [
        ("unit", "f8"),  # of its entry in the tail of x
        # The rest is for objectives with a claim for each subset of the members.
        ("share", "f8"),  # its weight in the score
        ("stiffness", "f8"),  # of its pairs, as a multiple of ρ
        ("first_block", "i8"),
        ("end_block", "i8"),
        # As of the last evaluation.
        ("reach", "f8"),  # the d² that it claims
        ("force", "f8"),  # on all its pairs
        ("least", "f8"),  # their least d²
    ],
    align=True,
)


class Symmetry(NamedTuple):
    """How the moving members make all of them. Only kernels that feel `IMAGES` read it."""

    make_images: int  # the addresses of these two kernels
    restore_stabilizers: int
    # Whether every step restores the stabilizers. Otherwise a descent may drift from them for a few steps,
    # and overrate itself, which is harmless where the symmetry is dropped in the end.
    strict: bool
    origins: Ints  # (blocks · 8): where the moving member begins in x that each is an image of
    turns: Floats  # (block, m, m, lane): the matrix that makes each image
    elements: Floats  # (order, m, m): the group
    bands: Ints  # (m, 2): see `Representation.bands`
    stabilizers: Ints  # pairs (moving member, element that fixes it), sorted


class Workspace(NamedTuple):
    objective: int  # the address of the objective's kernel
    retract: int  # the addresses of the field's two `BasisKernels`
    make_tangent: int
    project: int  # and of its two `ProjectorKernels`, if `projected`
    pull_back: int
    m: int  # how many real numbers make a vector
    n: int
    projector_size: int  # how many make a projection matrix
    projected: bool  # whether the objective's kernel reads the members from `projectors`
    all_angles: bool  # of the angular distances, the geodesic one rather than the largest angle
    feels: int  # EACH_OTHER, IMAGES or OBSTACLES
    moving: int  # how many blocks move
    blocks: int  # how many blocks they feel
    kept: int  # so many members at the start of x stay where they are
    weights: Floats  # (moving · 8): the size of each moving member's orbit, 0 for padding
    table: Floats  # (layer, side, moving, blocks · 8, lane): a multiplier or a weight for each pair
    members: Floats  # (moving · 8): a number for each moving member, as the objective defines it
    claims: Any  # an array of CLAIM
    scratch: Floats
    others: Floats  # the images or obstacles
    projectors: Floats
    symmetry: Symmetry


# The same types as numba knows them.
FLOATS = types.float64[::1]
_INTS = types.int64[::1]
_SYMMETRY = types.NamedTuple(
    (types.int64, types.int64, types.boolean, _INTS, FLOATS, FLOATS, _INTS, _INTS), Symmetry
)
WORKSPACE = types.NamedTuple(
    (
        *[types.int64] * 8,
        *[types.boolean] * 2,
        *[types.int64] * 4,
        *[FLOATS] * 3,
        from_dtype(CLAIM)[::1],
        *[FLOATS] * 3,
        _SYMMETRY,
    ),
    Workspace,
)

_NO_INTS = np.zeros(0, np.int64)
NO_SYMMETRY = Symmetry(0, 0, False, _NO_INTS, np.zeros(0), np.zeros(0), _NO_INTS, _NO_INTS)


def blocks_of(count: int) -> int:
    return -(-count // 8)


def aligned(size: int) -> Floats:
    """Zeros that start on a cache line, so that no set of lanes straddles two."""
    spare = np.zeros(size + 8)
    start = -spare.ctypes.data % 64 // 8
    return spare[start : start + size]


def scratch_size(m: int, n: int, degree: int) -> int:
    """Room for a tile with its factors and sums, one block, and the decomposition of one pair."""
    return degree * (64 * n * n + 8 * n * m + 3 * n * n) + 136
