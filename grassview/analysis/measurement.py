"""A packing together with everything that a picture of it shows."""

from dataclasses import dataclass

import numpy as np

from grassview.analysis.contacts import contact_pairs
from grassview.analysis.forces import near_pairs, pair_forces
from grassview.base.arrays import Floats, Ints
from grassview.geometry import Metric, Packing, squared_distances


@dataclass(frozen=True, eq=False)
class Measurement:
    """Points, caps, arcs and figures are all drawn from one of these, so they cannot disagree."""

    packing: Packing
    metric: Metric
    table: Floats  # (N, N) squared distances
    value: float  # the least of them
    pairs: Ints  # (K, 2): the contacts of a packing at rest, or the loaded pairs of a moving one
    forces: Floats  # (K,), about 1 for a typical loaded pair
    moving: bool

    @property
    def least_angle(self) -> float:
        """In radians, for lines and hyperplanes."""
        return self.metric.angle(self.value)

    def neighbours(self, index: int) -> Ints:
        """The subspaces nearest to one, within a little."""
        row = np.where(np.arange(len(self.table)) == index, np.inf, self.table[index])
        return np.flatnonzero(row <= row.min() * 1.002 + 1e-12)


def is_quick(packing: Packing, metric: Metric) -> bool:
    """Whether `measure` takes no more than a few milliseconds."""
    work = packing.N**2 * packing.n**2 * (packing.m + 4)
    return work <= (400_000 if metric is Metric.CHORDAL else 60_000)


def measure(packing: Packing, metric: Metric, moving: bool = False) -> Measurement:
    """A moving packing has only one closest pair, so it gets the pairs that are pushing each other."""
    table = squared_distances(packing, metric)
    pairs = near_pairs(packing, table) if moving else contact_pairs(packing, metric)
    value = float(table[pairs[:, 0], pairs[:, 1]].min())
    forces = pair_forces(packing, pairs, table, metric)
    if moving:
        loaded = forces > 0.02
        pairs = pairs[loaded]
        forces = forces[loaded]
    return Measurement(packing, metric, table, value, pairs, forces, moving)
