"""The natural units of a problem, so that one set of settings serves every cell and every objective."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from grassview.geometry import Field, Metric, Space


@dataclass(frozen=True)
class Scales:
    freedom: int  # the dimension of the space of packings, up to rotation
    contacts: int  # how many pairs touch in a jammed packing
    distance: float  # d² between neighbours
    slope: float  # |∇d²|² there
    width: float  # how much the score changes as the members cross their cages
    cage: float  # the angle through which a member can move among its neighbours

    @property
    def scatter(self) -> float:
        """Roughly the standard deviation of the scores that annealing reaches."""
        return self.width / self.freedom

    def stiffness(self, softness: float) -> float:
        """The ρ at which touching pairs overlap by `softness` widths."""
        return 1 / (self.contacts * self.width * softness)

    def temperature(self, heat: float) -> float:
        """The temperature at which thermal motion costs `heat` widths. Most packings freeze near 0.1."""
        return heat * self.width / self.freedom


def beta_quantile(a: float, b: float, probability: float) -> float:
    """scipy's `betaincinv` to four digits. Importing that would take a quarter of a quick command's time."""
    logits = math.log(a / b) + math.sqrt(1 / a + 1 / b) * np.linspace(-20, 20, 4001)
    log_density = a * logits - (a + b) * np.logaddexp(0, logits)
    density = np.exp(log_density - log_density.max())
    below = np.cumsum(density) - density / 2
    return 1 / (1 + math.exp(-np.interp(probability * density.sum(), below, logits)))


def _hard_scales(freedom: int, contacts: int, distance: float, slope: float, width: float) -> Scales:
    return Scales(freedom, contacts, distance, slope, width, cage=width / math.sqrt(slope))


def _jamming(space: Space, N: int) -> tuple[int, int, float]:
    """The degrees of freedom, the contacts that jam them, and the share of all pairs that these are."""
    pairs = N * (N - 1) // 2
    m = space.m
    rotations = m * (m - 1) // 2 if space.field is Field.REAL else m * m - 1
    freedom = max(N * space.dimension - rotations, N)
    contacts = min(freedom + 1, pairs)
    return freedom, contacts, min(0.5, contacts / pairs)


@lru_cache(maxsize=256)
def distance_scales(space: Space, N: int, metric: Metric) -> Scales:
    """For a least d² and n ≤ m/2, from the beta law with the mean and variance of d_c²/n for random pairs."""
    m = space.m
    n = space.n
    freedom, contacts, quantile = _jamming(space, N)
    mean = (m - n) / m
    size = n * space.embedding_dimension / (m - n) - 1
    share = beta_quantile(mean * size, (1 - mean) * size, quantile)
    width = n * share * (1 - share) * (1 - 1.6 * (n - 1) / m)
    if metric is Metric.CHORDAL:
        return _hard_scales(freedom, contacts, n * share, 4 * width, width)
    angle = math.asin(math.sqrt(share))
    distance = n * angle**2 if metric is Metric.GEODESIC else min(1.3 * angle, math.pi / 2) ** 2
    return _hard_scales(freedom, contacts, distance, 4 * distance, math.sqrt(width * distance))


@lru_cache(maxsize=256)
def point_scales(m: int, N: int) -> Scales:
    """For the least 1 − cos θ between unit vectors."""
    freedom, contacts, quantile = _jamming(Space(m, 1), N)
    gap = 2 * beta_quantile((m - 1) / 2, (m - 1) / 2, quantile)
    return _hard_scales(freedom, contacts, gap, gap * (2 - gap), gap * (2 - gap) / 2)
