"""The paper's potential Φ = Σ 1/(d − A), which its method minimises in order to raise the least d."""

import math

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.jit import inline_kernel
from grassview.search.kernels.evaluation import Evaluation, ObjectiveKernel
from grassview.search.kernels.geometries import Geometry, for_each_geometry
from grassview.search.kernels.lanes import (
    Lanes,
    filled,
    larger,
    root,
    smaller,
    smallest,
    total,
    unless_above,
)
from grassview.search.kernels.workspace import Workspace
from grassview.search.objectives.distance import LeastDistance


@inline_kernel
def _barrier_law(
    squared: Lanes, nearer: Lanes, weight: Lanes, reach: Lanes, offset: float
) -> tuple[Lanes, Lanes, Lanes]:
    distance = root(larger(squared, 1e-100))
    inverse_gap = 1.0 / larger(distance - offset, 1e-50)
    # Of an angular distance's two sides, only the nearer is the distance.
    energy = unless_above(squared, nearer + 1e-15, larger(weight, 0.0) * inverse_gap)
    return 0.5 * energy * inverse_gap / distance, energy, filled(0.0)


def _potential(geometry: Geometry) -> ObjectiveKernel:
    pairs = geometry.pairs

    def kernel(
        workspace: Workspace, x: Floats, others: Floats, gradient: Floats, offset: float, commit: bool
    ) -> Evaluation:
        """It is given A as `offset`, in place of ρ. Φ is infinite where some d ≤ A."""
        sources = (np.int64(0), workspace.blocks)
        energies = filled(0.0)
        reach = least = filled(math.inf)
        for block in range(workspace.moving):
            sums = pairs(
                _barrier_law, workspace, x, others, gradient, block, sources, 0, reach, offset, commit
            )
            energies += sums[1]
            least = smaller(least, sums[3])
        score = smallest(least)
        return (total(energies) / 2 if score > offset * offset else math.inf), score, 0.0, 0.0

    return kernel


class PaperPotential(LeastDistance):
    """It is scored as the least distance is, and differs only in what a descent minimises."""

    kernels = for_each_geometry(_potential)
    smooth = True
