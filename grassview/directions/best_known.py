"""The best that is known for one shell of a given size, which a table's shells are compared with."""

import math
from functools import cache

import numpy as np

from grassview.base.paths import resource_path
from grassview.catalog import atlas
from grassview.geometry import min_angle_deg

ENERGIES = ("directions", "least_energy.csv")
# N charges on a sphere have a least energy of about N²/2 − 0.55305 N^1.5 (Thomson's problem).
_THOMSON = 0.55305


def best_angle_deg(count: int) -> float | None:
    """The least angle of the atlas's packing of `count` lines, if it has one."""
    if count <= 3:
        return 90.0 if count > 1 else None
    packing = atlas.find(3, 1, count, own=False)
    return None if packing is None else min_angle_deg(packing)


@cache
def _least_energies() -> dict[int, float]:
    rows = np.loadtxt(resource_path(*ENERGIES), delimiter=",", skiprows=1)
    return {int(count): float(energy) for count, energy in rows}


def least_energy(count: int) -> float | None:
    """The least energy that `scripts/build_energies.py` found for `count` lines, if it tried so many."""
    return _least_energies().get(count)


def estimated_least_energy(count: int) -> float:
    """An estimate for many lines, as 2N charges less the N pairs that are the two ends of one line."""
    return count**2 - _THOMSON * math.sqrt(2) * count**1.5 - count / 4
