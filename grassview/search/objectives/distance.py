"""The greatest least distance: maximise t, with every d² ≥ t.

Its kernel is the augmented Lagrangian

    f = −t + Σ W² / 2ρ,   W = max(0, λ + ρ(t − d²)),   summed over pairs.

With λ = 0 this is the energy of soft spheres at unit pressure. At a minimum ΣW = 1, and W is the next
estimate of the multipliers λ.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from grassview.base.arrays import Floats, Ints
from grassview.base.jit import inline_kernel
from grassview.geometry import Metric, Packing, Space, least_squared_distance, squared_distances
from grassview.geometry.bounds import best_bound, simplex_bound
from grassview.geometry.packing import nearest_orthonormal
from grassview.search.kernels.evaluation import Evaluation, ObjectiveKernel
from grassview.search.kernels.geometries import POINTS, Geometry, for_each_geometry
from grassview.search.kernels.lanes import Lanes, filled, larger, load, smaller, smallest, total
from grassview.search.kernels.workspace import OBSTACLES, Workspace
from grassview.search.objectives.base import Objective
from grassview.search.polish import polish
from grassview.search.problem import Candidate, Problem
from grassview.search.scales import Scales, distance_scales, point_scales

if TYPE_CHECKING:
    from grassview.search.state import DescentState
    from grassview.search.trial import Trial

_NEAR_SIMPLEX = 1e-4
_AT_SIMPLEX = 1e-12


@inline_kernel
def overlap_law(
    distance: Lanes, nearer: Lanes, multiplier: Lanes, reach: Lanes, rho: float
) -> tuple[Lanes, Lanes, Lanes]:
    """W, W² and (W − λ)²."""
    force = larger(multiplier + rho * (reach - distance), 0.0)
    change = force - larger(multiplier, 0.0)
    return force, force * force, change * change


def _least_distance(geometry: Geometry) -> ObjectiveKernel:
    pairs = geometry.pairs

    def kernel(
        workspace: Workspace, x: Floats, others: Floats, gradient: Floats, rho: float, commit: bool
    ) -> Evaluation:
        """Each member claims t and its own margin, which `workspace.members` holds."""
        tail = len(x) - 8
        unit = workspace.claims[0].unit
        t = x[tail] * unit
        sources = (np.int64(0), workspace.blocks)
        forces = squares = changes = filled(0.0)
        least = filled(math.inf)
        for block in range(workspace.moving):
            reach = t + load(workspace.members, 8 * block)
            sums = pairs(overlap_law, workspace, x, others, gradient, block, sources, 0, reach, rho, commit)
            weight = load(workspace.weights, 8 * block)
            forces += weight * sums[0]
            squares += weight * sums[1]
            changes += weight * sums[2]
            least = smaller(least, sums[3])
        # A pair of moving members was met twice, once from each side.
        meetings = 1 if workspace.feels == OBSTACLES else 2
        gradient[tail] = (total(forces) / meetings - 1) * unit
        stored = total(squares) / (2 * meetings * rho)
        return stored - t, smallest(least), total(changes) / (meetings * rho), stored

    return kernel


def least_among(table: Floats, members: Ints, kept: int) -> float:
    """The least entry of an (N, N) table between two of `members`, which are not both kept."""
    first = members[:, None]
    second = members[members >= kept]
    return float(table[first, second].min(where=first != second, initial=math.inf))


def distance_bound(space: Space, count: int, kept: int, metric: Metric) -> float:
    """Pairs of kept members do not count, so the bound is that of the others with any one of them."""
    N = count - max(0, kept - 1)
    return best_bound(space.m, space.n, N, metric, field=space.field, computed=False).value


class LeastDistance(Objective):
    """Its value is the least d², and its score is the same in the kernel's metric."""

    kernels = for_each_geometry(_least_distance)

    @property
    def label(self) -> str:
        return self.metric.symbol

    def measure(self, problem: Problem, packing: Packing) -> float:
        if problem.kept < 2:
            return least_squared_distance(packing, self.metric)
        return least_among(squared_distances(packing, self.metric), np.arange(packing.N), problem.kept)

    def value_of(self, problem: Problem, score: float) -> float:
        if self.metric is self.kernel_metric:
            return max(score, 0.0)
        return math.asin(math.sqrt(min(max(score, 0), 1))) ** 2

    def score_of(self, problem: Problem, value: float) -> float:
        if self.metric is self.kernel_metric:
            return value
        angle = math.sqrt(value)
        # A target beyond a right angle must stay out of reach.
        return math.sin(angle) ** 2 if angle <= math.pi / 2 else 1 + angle - math.pi / 2

    def scales(self, problem: Problem) -> Scales:
        return distance_scales(problem.space, problem.N, self.kernel_metric)

    def bound(self, problem: Problem) -> float:
        return distance_bound(self.space, problem.N, problem.kept, self.kernel_metric)

    def polish(self, trial: Trial, candidate: Candidate) -> Candidate:
        problem = trial.problem
        free = problem.symmetry is None and problem.fixed is None
        if free and problem.N * problem.n <= problem.m and self.kernel_metric is Metric.CHORDAL:
            # The members can be orthogonal. There d² is flat, and descent leaves the angles 1e-7 short.
            rows = nearest_orthonormal(candidate.bases.reshape(-1, problem.m))
            return Candidate(rows.reshape(candidate.bases.shape), problem.n, problem.n)
        simplex = simplex_bound(problem.m, problem.n, problem.N)
        if free and self.kernel_metric is Metric.CHORDAL and candidate.score > simplex - _NEAR_SIMPLEX:
            # Every pair of a simplex bears the same force, so soft members settle there too, and far sooner.
            candidate = polish(trial, candidate, softnesses=(0.5,), care=3e-3)
            if candidate.score > simplex - _AT_SIMPLEX:
                return candidate
        return super().polish(trial, candidate)

    @property
    def spacing(self) -> Objective:
        return self

    def typical_spacing(self, problem: Problem, score: float) -> float:
        return score

    def claim_count(self, problem: Problem) -> int:
        return 1

    def set_up(self, state: DescentState) -> None:
        # This unit gives t about the curvature of the coordinates, which L-BFGS needs.
        scales = state.problem.scales
        state.workspace.claims["unit"] = math.sqrt(2 * scales.slope * state.orbit_length / scales.contacts)

    def expect(self, state: DescentState, score: float | None) -> None:
        state.claim(state.problem.scales.distance if score is None else score)


class PointDistance(LeastDistance):
    """The least 1 − cos θ between the vectors that span lines: a spherical code, where signs matter."""

    @property
    def label(self) -> str:
        return "1 − cos θ"

    @property
    def geometry(self) -> Geometry:
        return POINTS

    def measure(self, problem: Problem, packing: Packing) -> float:
        points = packing.bases[:, 0]
        return least_among(1 - points @ points.T, np.arange(packing.N), problem.kept)

    def scales(self, problem: Problem) -> Scales:
        return point_scales(problem.m, problem.N)

    def bound(self, problem: Problem) -> float:
        """That of the regular simplex."""
        return problem.N / (problem.N - 1)

    def polish(self, trial: Trial, candidate: Candidate) -> Candidate:
        return Objective.polish(self, trial, candidate)
