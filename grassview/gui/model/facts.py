"""What is computed about a packing for the inspector and the views. These run on worker threads."""

import threading
from dataclasses import dataclass

import numpy as np

from grassview.analysis.contacts import contact_pairs, rattlers
from grassview.analysis.inspection import Summary, angle_sets, summarize
from grassview.analysis.point_groups import PointGroup, point_group
from grassview.analysis.symmetry import Symmetry, automorphism_group
from grassview.base.arrays import Floats, Ints
from grassview.base.errors import InputError
from grassview.catalog.standing import Standing, standing
from grassview.geometry import Metric, Packing, squared_distances

# A moving packing has only one closest pair, so its near contacts are shown instead.
_LIVE_TOLERANCE = 0.02
_BINS = 60


@dataclass(frozen=True, eq=False)
class Facts:
    """Quick enough to follow a running search."""

    packing: Packing
    metric: Metric
    summary: Summary
    standing: Standing
    contacts: Ints
    table: Floats
    histogram: tuple[Ints, Floats]

    @property
    def value(self) -> float:
        return self.summary.least[self.metric]

    def neighbours(self, index: int) -> Ints:
        """The subspaces nearest to one, within a little."""
        row = np.where(np.arange(len(self.table)) == index, np.inf, self.table[index])
        return np.flatnonzero(row <= row.min() * 1.002 + 1e-12)


@dataclass(frozen=True, eq=False)
class Structure:
    """For a packing at rest. A group is None where it could not be found, for the reason in `problem`."""

    packing: Packing
    angles: Floats
    counts: Ints
    rattlers: Ints
    symmetry: Symmetry | None
    held: Symmetry | None  # of the part without the rattlers, where that is larger
    point_group: PointGroup | None
    problem: str


def quick_facts(packing: Packing, metric: Metric, live: bool) -> Facts:
    summary = summarize(packing, metric)
    table = squared_distances(packing, metric)
    pairs = table[np.triu(np.ones(table.shape, dtype=bool), 1)]
    low, high = min(pairs.min(), summary.bound.value), max(pairs.max(), summary.bound.value)
    histogram = np.histogram(pairs, _BINS, (low - 1e-9, max(high, low + 0.05 * high) + 1e-9))
    contacts = contact_pairs(packing, metric, _LIVE_TOLERANCE if live else None)
    rank = standing(*packing.space, summary.least[metric], metric)
    return Facts(packing, metric, summary, rank, contacts, table, histogram)


def find_structure(packing: Packing, metric: Metric, cancel: threading.Event) -> Structure:
    angles, counts = angle_sets(packing, cancel=cancel)
    loose = rattlers(packing, metric, cancel=cancel)
    symmetry, held, problem = None, None, ""
    try:
        symmetry = automorphism_group(packing, cancel=cancel)
        if symmetry.order is not None and 0 < len(loose) < packing.N - 1:
            held = automorphism_group(packing, without=loose, cancel=cancel)
            held = None if held.order == symmetry.order else held
    except InputError as error:
        problem = str(error)
    named = held if held is not None and held.order else symmetry
    return Structure(
        packing, angles, counts, loose, symmetry, held, point_group(named) if named else None, problem
    )
