"""Holes and crowding: where a member can be added, and which can best be spared."""

import math

import numpy as np

from grassview.base.arrays import Floats, Ints, Scalars
from grassview.base.compiling import Part
from grassview.search.kernels.evaluation import evaluate_once
from grassview.search.problem import Problem
from grassview.search.state import DescentState, Probes

PROBES = 64
_STEPS = 30
_MOST_PROBES = 4096
# The microseconds that a step of all the probes may take, by the model of `Objective.step_cost`.
_PROBE_BUDGET = 1500
# The microseconds that growing a packing may take before it uses several holes from each survey.
_GROWTH_BUDGET = 1e6
_SURVEY_STEPS = 10 * _STEPS


def hole_kernels(problem: Problem) -> list[Part]:
    spacing = problem.objective.spacing
    return [spacing.kernel, *spacing.projector_kernels, spacing.descent, evaluate_once]


def _spacing(problem: Problem, count: int) -> Problem:
    """The plain problem by whose least d² the holes among `count` members are judged."""
    return Problem(problem.space, count, problem.objective.spacing)


def _overlaps(state: DescentState, reach: float | Floats) -> Floats:
    """The (moving member, other) amounts by which d² falls short of `reach`, or 0."""
    state.claim(reach)
    state.clear_multipliers()
    state.evaluate(commit=True)
    overlaps = state.table[0].max(axis=0).clip(min=0)
    return overlaps.mT.reshape(8 * state.workspace.moving, -1)[: state.free]


def _stresses(state: DescentState, reach: float) -> Floats:
    return np.square(_overlaps(state, reach)).sum(axis=1)


def crowding(problem: Problem, bases: Scalars, distance: float, margin: float) -> Floats:
    """For each member, Σ (reach − d²)² over those within a reach of `margin` widths beyond `distance`."""
    spacing = _spacing(problem, len(bases))
    return _stresses(DescentState(spacing, bases), distance + margin * spacing.scales.width)


def find_holes(problem: Problem, bases: Scalars, distance: float, rng: np.random.Generator) -> Scalars:
    """`PROBES` members in holes, roughly the deepest first. It is quick, for a descent that follows.

    The holes are ranked by their overlap at a little over `distance`, the least d² of `bases`.
    """
    spacing = _spacing(problem, len(bases))
    probes = Probes(spacing, problem.space.random_generators(PROBES, rng), bases)
    reach = distance
    step = 0.1 * spacing.scales.width
    # Holes with room to spare all tie at no overlap, so the reach grows until they can be told apart.
    for _ in range(12):
        reach += step
        step *= 2
        probes.claim(reach)
        probes.begin_descent(0.1, 0.0)
        probes.descend(_STEPS)
        stresses = _stresses(probes, reach)
        if stresses.min() > (0.01 * step) ** 2:
            break
    return probes.bases()[np.argsort(stresses, kind="stable")]


def _depths(probes: Probes) -> Floats:
    """Each probe's d² from the nearest obstacle."""
    beyond_all = 2.5 * probes.problem.n
    return beyond_all - _overlaps(probes, beyond_all).max(axis=1)


def _deepen(spacing: Problem, starts: Scalars, bases: Scalars, margins: Floats) -> tuple[Scalars, Floats]:
    """Let each probe ask for a little more room than it has, and ever less. Returns them and their depths."""
    probes = Probes(spacing, starts, bases)
    depths = _depths(probes)
    for margin in margins:
        probes.claim(depths + margin * np.maximum(depths, spacing.scales.distance))
        probes.begin_descent(0.1, 0.0)
        probes.descend(_STEPS)
        depths = _depths(probes)
    order = np.argsort(-depths, kind="stable")
    return probes.bases()[order], depths[order]


def _probe_count(spacing: Problem) -> int:
    """Enough to fall into every hole, where that is affordable."""
    affordable = 8 * _PROBE_BUDGET / spacing.objective.pairs_cost(spacing, 8)
    return int(max(8, min(PROBES + 16 * spacing.N, affordable, _MOST_PROBES)))


def _distinct_holes(spacing: Problem, holes: Scalars, depths: Floats, most: int) -> Scalars:
    """Up to `most` of the holes, each the deepest that is left once the ones before it are filled."""
    probes = depths.copy()
    chosen: list[int] = []
    while len(chosen) < most and (not chosen or probes.max() > 0.7 * depths[0]):
        chosen.append(int(probes.argmax()))
        filler = holes[[chosen[-1]] * 2]
        probes = np.minimum(probes, _depths(Probes(spacing.with_count(2), holes, filler)))
    return holes[chosen]


def grown(problem: Problem, bases: Scalars, rng: np.random.Generator) -> Scalars:
    """`bases` with members added, each in the deepest hole that is left, until there are N."""
    whole = _spacing(problem, problem.N)
    survey_cost = _SURVEY_STEPS * whole.objective.pairs_cost(whole, _probe_count(whole))
    batch = math.ceil((problem.N - len(bases)) * survey_cost / _GROWTH_BUDGET)
    while len(bases) < problem.N:
        spacing = _spacing(problem, len(bases))
        starts = problem.space.random_generators(_probe_count(spacing), rng)
        holes, depths = _deepen(spacing, starts, bases, np.array([1, 0.5, 0.25, 0.1, 0.05]))
        most = min(batch, problem.N - len(bases))
        if most == 1:
            holes, depths = _deepen(spacing, holes[:PROBES], bases, np.geomspace(0.03, 1e-3, 4))
            holes, depths = _deepen(spacing, holes[:8], bases, np.geomspace(1e-3, 1e-8, 8))
        bases = np.concatenate([bases, _distinct_holes(spacing, holes, depths, most)])
    return bases


def roughly_grown(problem: Problem, bases: Scalars, distance: float, rng: np.random.Generator) -> Scalars:
    """The same far sooner, for a descent that follows. That also parts members which share a hole."""
    while len(bases) < problem.N:
        batch = 1 + min(problem.N - len(bases), len(bases)) // 16
        bases = np.concatenate([bases, find_holes(problem, bases, distance, rng)[:batch]])
    return bases


def survivors(problem: Problem, bases: Scalars, distance: float, rng: np.random.Generator) -> Ints:
    """The indices of the N members, or fewer, that are left when the most crowded have been removed."""
    left = np.arange(len(bases))
    while len(left) > problem.N:
        stresses = crowding(problem, bases[left], distance, 0.05) * rng.uniform(1, 1.3, len(left))
        stresses[: problem.kept] = -1
        batch = 1 + (len(left) - problem.N) // 16
        left = np.delete(left, np.argsort(-stresses)[:batch])
    return left
