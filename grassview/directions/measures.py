"""Measures of a set of unit vectors, each standing for a line. They are defined as in MRtrix's dirstat."""

import math
from collections.abc import Iterator

import numpy as np

from grassview.base.arrays import Floats

# Diffusion signals are seldom fitted beyond this order, and MRtrix's tools stop there by default.
HIGHEST_ORDER = 8
_BLOCK_ROWS = 256


def _distances(directions: Floats) -> Iterator[tuple[int, Floats, Floats]]:
    """For each block of rows its start, ‖u − v‖ and ‖u + v‖. Pairs in which v is not after u are infinite."""
    from scipy.spatial.distance import cdist

    for start in range(0, len(directions), _BLOCK_ROWS):
        block = directions[start : start + _BLOCK_ROWS]
        counted_already = np.where(np.tri(len(block), len(directions), start, dtype=bool), np.inf, 0)
        yield start, cdist(block, directions) + counted_already, cdist(-block, directions) + counted_already


def energy(directions: Floats) -> float:
    """The sum over pairs of 1/‖u − v‖ + 1/‖u + v‖, which is infinite if two lines coincide."""
    with np.errstate(divide="ignore"):
        return float(sum(np.sum(1 / minus + 1 / plus) for _, minus, plus in _distances(directions)))


def nearest_after(directions: Floats) -> tuple[list[int], Floats]:
    """For each line the closest of those after it, and the angle to that in degrees (infinite if none)."""
    partners: list[int] = []
    chords = []
    for _, minus, plus in _distances(directions):
        nearer = np.minimum(minus, plus)
        partners += nearer.argmin(axis=1).tolist()
        chords.append(nearer.min(axis=1))
    chord = np.concatenate(chords)
    return partners, np.where(np.isinf(chord), np.inf, np.degrees(2 * np.arcsin(np.minimum(chord / 2, 1))))


def asymmetry(directions: Floats) -> float:
    """The length of the mean of the signed vectors."""
    return float(np.linalg.norm(directions.mean(axis=0)))


def harmonic_count(order: int) -> int:
    """How many spherical harmonics have an even degree up to `order`."""
    return (order + 1) * (order + 2) // 2


def supported_orders(count: int) -> list[int]:
    """The even orders from 2 that `count` directions are enough to fit."""
    return [order for order in range(2, HIGHEST_ORDER + 1, 2) if harmonic_count(order) <= count]


def even_harmonics(directions: Floats, order: int) -> Floats:
    """The real orthonormal harmonics of even degree at each direction, in rising degree: (N, harmonics)."""
    from scipy.special import sph_harm_y

    x, y, z = directions.T[:, :, None]
    indices = [(degree, m) for degree in range(0, order + 1, 2) for m in range(-degree, degree + 1)]
    degrees, ms = np.array(indices).T
    values = sph_harm_y(degrees, np.abs(ms), np.arctan2(np.hypot(x, y), z), np.arctan2(y, x))
    return np.where(ms < 0, values.imag, values.real) * np.where(ms == 0, 1, math.sqrt(2))


def condition_numbers(directions: Floats) -> dict[int, float]:
    """The condition number of the fit at each supported order. It is infinite if the fit is singular."""
    harmonics = even_harmonics(directions, HIGHEST_ORDER)
    numbers = {}
    for order in supported_orders(len(directions)):
        singular = np.linalg.svd(harmonics[:, : harmonic_count(order)], compute_uv=False)
        numbers[order] = float(singular[0] / singular[-1]) if singular[-1] > 1e-12 * singular[0] else math.inf
    return numbers


def largest_hole(directions: Floats) -> tuple[Floats, float]:
    """The line that is farthest from all the given ones, and its angle to the nearest in degrees."""
    from scipy.spatial import ConvexHull

    _, singular, axes = np.linalg.svd(directions, full_matrices=len(directions) < 3)
    if len(directions) < 3 or singular[2] < 1e-7:
        return axes[2], 90.0
    # Each face of the hull of ±u cuts off an empty cap, and the face nearest the centre the largest.
    faces = ConvexHull(np.vstack([directions, -directions]), qhull_options="QJ").equations
    centre = faces[faces[:, 3].argmax(), :3]
    return centre, math.degrees(math.acos(min(1.0, np.abs(directions @ centre).max())))


def pair_energies(directions: Floats) -> Floats:
    """(N, N): each pair's term of `energy`, kept finite where lines coincide, and 0 on the diagonal."""
    cosines = np.clip(directions @ directions.T, -1 + 1e-9, 1 - 1e-9)
    energies = 1 / np.sqrt(2 - 2 * cosines) + 1 / np.sqrt(2 + 2 * cosines)
    np.fill_diagonal(energies, 0)
    return energies
