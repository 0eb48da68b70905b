"""The least electrostatic energy.

A real line is a pair of opposite charges on the sphere, so two lines have 1/‖u − v‖ + 1/‖u + v‖, which is
√(1 + d)/d for their chordal distance d. Any other subspace is one charge at its point of the embedding,
and a pair has 1/d. The energy is the sum over pairs, whatever metric is chosen.
"""

from __future__ import annotations

import math
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from grassview.base.arrays import Floats, Ints
from grassview.base.jit import inline_kernel
from grassview.geometry import Field, Metric, Packing, Space, simplex_bound, squared_distances
from grassview.search.kernels.evaluation import Evaluation, ObjectiveKernel
from grassview.search.kernels.geometries import LINES, Geometry, for_each_geometry
from grassview.search.kernels.lanes import Lanes, filled, larger, load, root, total
from grassview.search.kernels.workspace import Workspace, blocks_of
from grassview.search.objectives.base import Objective
from grassview.search.objectives.distance import LeastDistance
from grassview.search.problem import Problem
from grassview.search.scales import Scales, distance_scales

if TYPE_CHECKING:
    from grassview.search.state import DescentState

# Below this d² two members count as one, since rounding leaves it about 1e-16.
_COINCIDENT = 1e-14
# A width is this many times the energy of two neighbours, for each degree of freedom. It was chosen so that
# 128 and 300 lines anneal best at the heats that suit the least distance.
_WIDTH_PER_FREEDOM = 0.04


@inline_kernel
def _two_charges_law(
    squared: Lanes, nearer: Lanes, weight: Lanes, reach: Lanes, rho: float
) -> tuple[Lanes, Lanes, Lanes]:
    distance = root(larger(squared, _COINCIDENT))
    inverse = 1.0 / (distance * root(1.0 + distance))
    energy = larger(weight, 0.0) * (1.0 + distance) * inverse
    return energy * inverse * inverse * (0.5 + 0.25 * distance), energy, filled(0.0)


@inline_kernel
def _one_charge_law(
    squared: Lanes, nearer: Lanes, weight: Lanes, reach: Lanes, rho: float
) -> tuple[Lanes, Lanes, Lanes]:
    inverse = 1.0 / root(larger(squared, _COINCIDENT))
    energy = larger(weight, 0.0) * inverse
    return 0.5 * energy * inverse * inverse, energy, filled(0.0)


def _energy(geometry: Geometry) -> ObjectiveKernel:
    pairs = geometry.pairs
    law = _two_charges_law if geometry is LINES else _one_charge_law

    def kernel(
        workspace: Workspace, x: Floats, others: Floats, gradient: Floats, rho: float, commit: bool
    ) -> Evaluation:
        sources = (np.int64(0), workspace.blocks)
        energies = filled(0.0)
        reach = filled(math.inf)
        for block in range(workspace.moving):
            sums = pairs(law, workspace, x, others, gradient, block, sources, 0, reach, rho, commit)
            energies += load(workspace.weights, 8 * block) * sums[1]
        f = total(energies) / 2
        return f, -f, 0.0, 0.0

    return kernel


def _pair_energies(squared: Floats, space: Space) -> Floats:
    distances = np.sqrt(np.maximum(squared, _COINCIDENT))
    two_charges = space.n == 1 and space.field is Field.REAL
    return (np.sqrt(1 + distances) if two_charges else 1) / distances


def _pair_weights(problem: Problem, first: Ints, second: Ints) -> Floats:
    """The weights of the pairs of members with these indices, which are broadcast together.

    A subset's own energy is scaled by (N/size)², which makes it about as large as the energy of all.
    """
    if problem.subsets is None:
        return np.ones(())
    labels = problem.subsets.labels
    sizes = np.bincount(labels)
    if sizes.max() == 1:
        return np.ones(())
    within = problem.subsets.within
    own = within * (problem.N / sizes) ** 2 / np.count_nonzero(sizes > 1)
    return (1 - within) + own[labels[first]] * (labels[first] == labels[second])


def _total(problem: Problem, packing: Packing) -> float:
    """Kept members that coincide are left out, since nothing can part them."""
    squared = squared_distances(packing)
    index = np.arange(packing.N)
    counted = (index[:, None] < index) & ((index >= problem.kept) | (squared > _COINCIDENT))
    energies = _pair_energies(squared, problem.space) * _pair_weights(problem, index[:, None], index)
    return float(energies[counted].sum())


@lru_cache(maxsize=4)
def _energy_of_fixed(problem: Problem) -> float:
    return _total(problem, Packing(problem.fixed)) if problem.fixed is not None and problem.kept > 1 else 0.0


class Energy(Objective):
    """Its score is minus the energy of the pairs that can move, in units of its width."""

    kernels = for_each_geometry(_energy)
    lower_is_better = True
    smooth = True
    # Low energies are seldom symmetric, and do not come from a neighbouring N.
    shares: ClassVar = {"symmetric": 0.3, "symmetric-annealing": 0.4, "tournament": 0.7, "neighbours": 0}

    @property
    def label(self) -> str:
        return "energy"

    @property
    def kernel_metric(self) -> Metric:
        return Metric.CHORDAL

    def _unit(self, problem: Problem) -> float:
        return _WIDTH_PER_FREEDOM * problem.scales.freedom / math.sqrt(problem.scales.distance)

    def measure(self, problem: Problem, packing: Packing) -> float:
        return _total(problem, packing)

    def value_of(self, problem: Problem, score: float) -> float:
        return _energy_of_fixed(problem) - score * self._unit(problem)

    def score_of(self, problem: Problem, value: float) -> float:
        return (_energy_of_fixed(problem) - value) / self._unit(problem)

    def scales(self, problem: Problem) -> Scales:
        return replace(distance_scales(problem.space, problem.N, Metric.CHORDAL), width=1.0)

    def bound(self, problem: Problem) -> float:
        """A pair's energy is convex in d², whose mean over the pairs cannot exceed the simplex bound."""
        if not problem.members_alike:
            return math.inf
        m, n, N = problem.m, problem.n, problem.N
        least = _pair_energies(np.array(min(n, simplex_bound(m, n, N))), problem.space)
        return self.score_of(problem, N * (N - 1) / 2 * float(least))

    @property
    def spacing(self) -> Objective:
        return LeastDistance(self.space, Metric.CHORDAL)

    def set_up(self, state: DescentState) -> None:
        weights = _pair_weights(state.problem, *state.pair_indices())
        state.table[0] = weights / self._unit(state.problem)

    def curvature(self, scales: Scales, softness: float) -> float:
        """That of 1/d, in the units of the score."""
        return 2 / (_WIDTH_PER_FREEDOM * scales.freedom * scales.distance)

    def pairs_cost(self, problem: Problem, free: int) -> float:
        return super().pairs_cost(problem, free) + 0.1 * blocks_of(free) * blocks_of(problem.N)
