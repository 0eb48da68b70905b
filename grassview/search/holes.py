"""Changing N: inserting at the deepest hole, and removing the most crowded subspace."""

import numpy as np

from grassview.base.arrays import Floats
from grassview.search.scales import Measure
from grassview.search.swarm import Probes, Swarm

PROBES = 64
_STEPS = 30


def find_holes(bases: Floats, metric: Measure, distance: float, rng: np.random.Generator) -> Floats:
    """(PROBES, n, m) subspaces in holes, the deepest first: least overlapped at a little over `distance`."""
    probes = Probes(rng.standard_normal((PROBES, *bases.shape[1:])), bases, metric)
    reach, step = distance, 0.1 * probes.scales.width
    # Holes with room to spare all tie at no overlap, so the reach grows until they can be told apart.
    for _ in range(12):
        reach, step = reach + step, 2 * step
        probes.claim(reach)
        probes.begin_descent(0.1, 0.0)
        probes.descend(_STEPS)
        stresses = probes.stresses(reach)
        if stresses.min() > (0.01 * step) ** 2:
            break
    return probes.bases()[np.argsort(stresses, kind="stable")]


def resized(bases: Floats, N: int, metric: Measure, distance: float, rng: np.random.Generator) -> Floats:
    """`bases`, whose least d² is about `distance`, grown or shrunk to N subspaces."""
    while len(bases) > N:
        swarm = Swarm(bases, metric)
        crowding = swarm.stresses(distance + 0.05 * swarm.scales.width) * rng.uniform(1, 1.3, len(bases))
        bases = np.delete(bases, np.argsort(-crowding)[: 1 + (len(bases) - N) // 16], axis=0)
    while len(bases) < N:
        holes = find_holes(bases, metric, distance, rng)
        # Many insertions go in batches, of holes that may repeat; the next descent parts them.
        bases = np.concatenate([bases, holes[: 1 + min((N - len(bases)) // 16, len(bases) // 16)]])
    return bases
