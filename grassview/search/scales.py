"""The natural units of a packing problem, so that one set of settings serves every cell."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from scipy.special import betaincinv

from grassview.geometry import Metric

# What the kernels can keep apart: subspaces in a metric, or unit vectors by 1 − cos θ.
Measure = Metric | Literal["points"]


@dataclass(frozen=True)
class Scales:
    freedom: int  # the dimension of the space of packings, up to rotation
    contacts: int  # how many pairs touch in a jammed packing
    distance: float  # d² between neighbours
    slope: float  # |∇d²|² there
    width: float  # how much d² changes as a subspace crosses its cage

    def stiffness(self, softness: float) -> float:
        """The ρ at which touching pairs overlap by `softness` widths."""
        return 1 / (self.contacts * self.width * softness)

    def temperature(self, heat: float) -> float:
        """The temperature at which thermal motion costs `heat` widths of d². Packings freeze near 0.1."""
        return heat * self.width / self.freedom


@lru_cache(maxsize=256)
def scales_of(m: int, n: int, N: int, metric: Measure) -> Scales:
    """Estimates for n ≤ m/2, from the beta law with the mean and variance of d_c² for random pairs."""
    pairs = N * (N - 1) // 2
    freedom = max(N * n * (m - n) - m * (m - 1) // 2, N)
    contacts = min(freedom + 1, pairs)
    if metric == "points":
        gap = 2 * float(betaincinv((m - 1) / 2, (m - 1) / 2, min(0.5, contacts / pairs)))
        return Scales(freedom, contacts, gap, gap * (2 - gap), gap * (2 - gap) / 2)
    mean, size = (m - n) / m, n * (m - 1) * (m + 2) / (2 * (m - n)) - 1
    share = float(betaincinv(mean * size, (1 - mean) * size, min(0.5, contacts / pairs)))
    width = n * share * (1 - share) * (1 - 1.6 * (n - 1) / m)
    if metric is Metric.CHORDAL:
        return Scales(freedom, contacts, n * share, 4 * width, width)
    angle = math.asin(math.sqrt(share))
    distance = n * angle**2 if metric is Metric.GEODESIC else min(1.3 * angle, math.pi / 2) ** 2
    return Scales(freedom, contacts, distance, 4 * distance, math.sqrt(width * distance))
