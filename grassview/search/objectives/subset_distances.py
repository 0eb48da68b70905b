"""The greatest weighted sum of least distances: that of all the members, and that within each subset.

It is `distance.py` with a claim u for each of these sets: maximise Σ share · u, with every pair of a set
at a distance of at least its u. Between lines the distance is their angle, so with equal weights this is
the score of Cheng, Shen, Yap and Basser for gradient tables of several shells.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from grassview.base.arrays import Floats, Ints
from grassview.base.jit import inline_kernel
from grassview.geometry import Packing, squared_distances
from grassview.search.kernels.evaluation import Evaluation, ObjectiveKernel
from grassview.search.kernels.geometries import COMPLEX_LINES, LINES, Geometry, for_each_geometry
from grassview.search.kernels.lanes import load, store, total
from grassview.search.kernels.workspace import ABSENT, CLAIM, Workspace
from grassview.search.objectives.base import Objective
from grassview.search.objectives.distance import LeastDistance, distance_bound, least_among, overlap_law
from grassview.search.problem import Problem
from grassview.search.scales import Scales, distance_scales

if TYPE_CHECKING:
    from grassview.search.state import DescentState

# A set whose share is smaller still gets the stiffness of this one, or its claim would have no curvature.
_LEAST_SHARE = 0.02
_BEYOND_ANY = 1e4  # d²


@inline_kernel
def _reach_of(u: float, is_angle: bool) -> tuple[float, float]:
    """The d² that a claim asks for, and its derivative. It rises for every u, even an impossible one."""
    if is_angle and u > math.pi / 2:
        return 1 + (u - math.pi / 2) ** 2, 2 * (u - math.pi / 2)
    if is_angle and u > 0:
        return math.sin(u) ** 2, math.sin(2 * u)
    return u * abs(u), 2 * abs(u)


@inline_kernel
def _distance_of(squared: float, is_angle: bool) -> float:
    distance = math.sqrt(min(max(squared, 0.0), _BEYOND_ANY))
    return math.asin(min(distance, 1.0)) if is_angle else distance


def _subset_distances(geometry: Geometry) -> ObjectiveKernel:
    pairs = geometry.pairs
    is_angle: Any = np.bool_(geometry in (LINES, COMPLEX_LINES))

    def kernel(
        workspace: Workspace, x: Floats, others: Floats, gradient: Floats, rho: float, commit: bool
    ) -> Evaluation:
        """Layer 0 has all the pairs and claim 0. In layer 1 `workspace.members` names each one's claim."""
        claims = workspace.claims
        lanes = workspace.scratch
        tail = 8 * workspace.moving * workspace.n * workspace.m
        for index in range(len(claims)):
            claim = claims[index]
            claim.reach, gradient[tail + index] = _reach_of(x[tail + index] * claim.unit, is_angle)
            claim.force = 0.0
            claim.least = math.inf
        stored = residual = 0.0
        for layer in range(2):
            stiffness = rho * claims[layer].stiffness
            for block in range(workspace.moving):
                first = workspace.blocks
                end = 0
                for lane in range(8):
                    claim = claims[layer * int(workspace.members[8 * block + lane])]
                    lanes[lane] = claim.reach
                    first = min(first, claim.first_block)
                    end = max(end, claim.end_block)
                reach = load(lanes, 0)
                forces, squares, changes, least = pairs(
                    overlap_law,
                    workspace,
                    x,
                    others,
                    gradient,
                    block,
                    (first, end),
                    layer,
                    reach,
                    stiffness,
                    commit,
                )
                # Every pair is met twice, once from each side.
                stored += total(squares) / (4 * stiffness)
                residual += total(changes) / (2 * stiffness)
                store(lanes, 0, forces)
                store(lanes, 8, least)
                for lane in range(8):
                    claim = claims[layer * int(workspace.members[8 * block + lane])]
                    claim.force += lanes[lane] / 2
                    claim.least = min(claim.least, lanes[8 + lane])
        f = stored
        score = 0.0
        for index in range(len(claims)):
            claim = claims[index]
            f -= claim.share * x[tail + index] * claim.unit
            score += claim.share * _distance_of(claim.least, is_angle)
            gradient[tail + index] = (claim.force * gradient[tail + index] - claim.share) * claim.unit
        return f, score, residual, stored

    return kernel


@dataclass(frozen=True)
class _Layout:
    """What follows from the sizes of the sets: first all the members, and then each subset."""

    sets: list[Ints]
    claims: np.ndarray
    typical: Floats  # each set's least distance, roughly
    scales: Scales


def _distances(problem: Problem, squared: Floats) -> Floats:
    distances = np.sqrt(np.clip(squared, 0, _BEYOND_ANY))
    return np.arcsin(distances.clip(max=1)) if problem.n == 1 else distances


def _shares(problem: Problem, sets: list[Ints], within: float) -> Floats:
    """A subset has no share unless it has a pair that can be parted."""
    counted = np.array([len(members) > 1 and members[-1] >= problem.kept for members in sets[1:]])
    if not counted.any():
        within = 0.0
    return np.concatenate([[1 - within], within * counted / max(1, counted.sum())])


@lru_cache(maxsize=4)
def _layout(problem: Problem) -> _Layout:
    assert problem.subsets is not None
    metric = problem.objective.kernel_metric
    sets = [np.arange(problem.N), *problem.subsets.members]
    own = [distance_scales(problem.space, max(2, len(members)), metric) for members in sets]
    contacts = np.array([scales.contacts for scales in own])
    widths = np.array([scales.width for scales in own])
    slopes = np.array([scales.slope for scales in own])
    typical = _distances(problem, np.array([scales.distance for scales in own]))
    rates = np.sin(2 * typical) if problem.n == 1 else 2 * typical  # ∂d²/∂u

    claims = np.zeros(len(sets), CLAIM)
    claims["share"] = shares = _shares(problem, sets, problem.subsets.within)
    claims["first_block"] = [members[0] // 8 for members in sets]
    claims["end_block"] = [members[-1] // 8 + 1 for members in sets]
    claims["unit"] = np.sqrt(2 * slopes / contacts) / rates

    # At a given softness, each set's contacts should overlap by the same part of its own width.
    width = float(shares @ (widths / rates))
    pressures = np.maximum(shares, _LEAST_SHARE / len(sets)) / rates
    stiffness = pressures * (contacts[0] * width) / (contacts * widths)
    claims["stiffness"][0] = stiffness[0]
    claims["stiffness"][1:] = np.average(stiffness[1:], weights=contacts[1:])
    slope = stiffness[0] * slopes[0] + claims["stiffness"][1] * np.average(slopes[1:], weights=contacts[1:])
    claims["unit"] *= np.sqrt(slope / (claims["stiffness"] * slopes))
    return _Layout(sets, claims, typical, replace(own[0], slope=float(slope), width=width))


class SubsetDistances(Objective):
    """Its value and its score are that weighted sum, which for lines is in radians."""

    kernels = for_each_geometry(_subset_distances)
    layers = 2

    @property
    def label(self) -> str:
        return "weighted least angle" if self.space.n == 1 else "weighted least distance"

    def _combine(self, problem: Problem, squared: list[float]) -> float:
        return float(_layout(problem).claims["share"] @ _distances(problem, np.array(squared)))

    def measure(self, problem: Problem, packing: Packing) -> float:
        table = squared_distances(packing, self.kernel_metric)
        return self._combine(
            problem, [least_among(table, each, problem.kept) for each in _layout(problem).sets]
        )

    def scales(self, problem: Problem) -> Scales:
        return _layout(problem).scales

    def bound(self, problem: Problem) -> float:
        bounds = []
        for members in _layout(problem).sets:
            count = max(2, len(members))
            kept = min(count - 1, int(np.count_nonzero(members < problem.kept)))
            bounds.append(distance_bound(self.space, count, kept, self.kernel_metric))
        return self._combine(problem, bounds)

    @property
    def spacing(self) -> Objective:
        return LeastDistance(self.space, self.kernel_metric)

    def claim_count(self, problem: Problem) -> int:
        return len(_layout(problem).sets)

    def set_up(self, state: DescentState) -> None:
        assert state.problem.subsets is not None
        labels = state.problem.subsets.labels
        first, second = state.pair_indices()
        state.workspace.claims[:] = _layout(state.problem).claims
        state.workspace.members[:] = 1 + labels[first].ravel()
        state.table[1] = np.where(labels[first] == labels[second], 0, ABSENT)

    def expect(self, state: DescentState, score: float | None) -> None:
        """A packing that has about that score claims its own distances, and any other the typical ones."""
        layout = _layout(state.problem)
        shares = layout.claims["share"]
        distances = layout.typical
        if score is not None:
            state.claim(3 * layout.typical)
            state.evaluate()
            own = _distances(state.problem, state.workspace.claims["least"])
            if shares @ own > 0.9 * score:
                distances = np.minimum(own, 3 * layout.typical)
            distances = distances * score / (shares @ distances)
        state.claim(distances)

    def pairs_cost(self, problem: Problem, free: int) -> float:
        layout = _layout(problem)
        spans = layout.claims["end_block"] - layout.claims["first_block"]
        passes = spans @ [len(members) for members in layout.sets] / (spans[0] * problem.N)
        return passes * super().pairs_cost(problem, free) + 0.01 * problem.N
