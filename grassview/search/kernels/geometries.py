"""The distances that kernels can measure. An objective's kernel combines one of them with a law of force.

A geometry's function takes one block of moving members, and meets it with a range of the blocks it feels:

    pairs(law, workspace, x, others, gradient, block, (first, end), layer, reach, ρ, commit)

It asks the law about eight pairs at a time:

    law(d², nearer, entry, reach, ρ) → (force, energy, change)

The force is −∂f/∂d², and `entry` is the pair's in that `layer` of the workspace's table. A pair whose entry
is 0 must have no force beyond the d² `reach`. An angular distance has two smooth sides, which the law is
asked about in turn, and `nearer` is the lesser of them. The geometry adds the forces to the gradient, and
with `commit` stores them in the table. For each member it returns the sums of the law's three results,
and the least d², which may be capped just beyond `reach`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from grassview.base.jit import EntryKernel, entry_kernel
from grassview.geometry.metric import Metric
from grassview.search.kernels import angular, chordal, planes
from grassview.search.kernels.evaluation import OBJECTIVE_ARGUMENTS, ObjectiveKernel


@dataclass(frozen=True, eq=False)
class Geometry:
    name: str
    pairs: Any
    sides: int
    compile_seconds: float


LINES = Geometry("lines", chordal.line_pairs, sides=1, compile_seconds=1.8)
POINTS = Geometry("points", chordal.point_pairs, sides=1, compile_seconds=1.8)
PLANES = Geometry("planes", chordal.plane_pairs, sides=1, compile_seconds=1.8)
SUBSPACES = Geometry("subspaces", chordal.subspace_pairs, sides=1, compile_seconds=1.8)
PLANE_ANGLES = Geometry("plane_angles", planes.plane_angle_pairs, sides=2, compile_seconds=2.5)
ANGLES = Geometry("angles", angular.angle_pairs, sides=2, compile_seconds=4.5)
_ALL = (LINES, POINTS, PLANES, SUBSPACES, PLANE_ANGLES, ANGLES)


def geometry_of(n: int, metric: Metric) -> Geometry:
    if metric is Metric.CHORDAL:
        return {1: LINES, 2: PLANES}.get(n, SUBSPACES)
    return PLANE_ANGLES if n == 2 else ANGLES


def for_each_geometry(make: Callable[[Geometry], ObjectiveKernel]) -> dict[Geometry, EntryKernel]:
    """An objective's kernel in every geometry. None of them is compiled until it is needed."""
    kernels = {}
    for geometry in _ALL:
        function = make(geometry)
        function.__name__ = function.__qualname__ = f"{make.__name__.lstrip('_')}_{geometry.name}"
        compiled = entry_kernel(*OBJECTIVE_ARGUMENTS, seconds=geometry.compile_seconds, by_address=True)
        kernels[geometry] = compiled(function)
    return kernels
