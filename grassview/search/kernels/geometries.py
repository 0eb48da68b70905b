"""The distances that kernels can measure. An objective's kernel combines one of them with a law of force.

A geometry's function takes one block of moving members, and meets it with a range of the blocks it feels:

    pairs(law, workspace, x, others, gradient, block, (first, end), layer, reach, ρ, commit)

It asks the law about eight pairs at a time:

    law(d², nearer, entry, reach, ρ) → (force, energy, change)

The force is −∂f/∂d², and `entry` is the pair's in that `layer` of the workspace's table. A pair whose entry
is 0 must have no force beyond the d² `reach`. A real angular distance has two smooth sides, which the law
is asked about in turn, and `nearer` is the lesser of them. The geometry adds the forces to the gradient, and
with `commit` stores them in the table. For each member it returns the sums of the law's three results,
and the least d², which may be capped just beyond `reach`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain
from typing import Any

from grassview.base.jit import EntryKernel, entry_kernel
from grassview.geometry.metric import Metric
from grassview.geometry.space import Field, Space
from grassview.search.kernels import angular, chordal, complex_angles, planes
from grassview.search.kernels.evaluation import OBJECTIVE_ARGUMENTS, ObjectiveKernel


@dataclass(frozen=True, eq=False)
class Geometry:
    name: str
    pairs: Any
    sides: int
    compile_seconds: float
    projected: bool = False  # whether it reads projection matrices: see `projectors.py`


LINES = Geometry("lines", chordal.line_pairs, sides=1, compile_seconds=1.8)
POINTS = Geometry("points", chordal.point_pairs, sides=1, compile_seconds=1.8)
PLANES = Geometry("planes", chordal.plane_pairs, sides=1, compile_seconds=1.8)
SUBSPACES = Geometry("subspaces", chordal.subspace_pairs, sides=1, compile_seconds=1.8)
PROJECTORS = Geometry("projectors", chordal.projector_pairs, sides=1, compile_seconds=1.8, projected=True)
PLANE_ANGLES = Geometry("plane_angles", planes.plane_angle_pairs, sides=2, compile_seconds=2.5)
ANGLES = Geometry("angles", angular.angle_pairs, sides=2, compile_seconds=4.5)
COMPLEX_LINES = Geometry("complex_lines", chordal.complex_line_pairs, sides=1, compile_seconds=2)
COMPLEX_PLANES = Geometry("complex_planes", chordal.complex_plane_pairs, sides=1, compile_seconds=2)
COMPLEX_SUBSPACES = Geometry("complex_subspaces", chordal.complex_subspace_pairs, sides=1, compile_seconds=2)
COMPLEX_PLANE_ANGLES = Geometry(
    "complex_plane_angles", complex_angles.complex_plane_angle_pairs, sides=1, compile_seconds=3
)
COMPLEX_ANGLES = Geometry("complex_angles", complex_angles.complex_angle_pairs, sides=1, compile_seconds=4.5)

# For n = 1, for n = 2, and for any other n.
_CHORDAL = {
    Field.REAL: (LINES, PLANES, SUBSPACES),
    Field.COMPLEX: (COMPLEX_LINES, COMPLEX_PLANES, COMPLEX_SUBSPACES),
}
# For n = 2, and for any other n.
_ANGULAR = {Field.REAL: (PLANE_ANGLES, ANGLES), Field.COMPLEX: (COMPLEX_PLANE_ANGLES, COMPLEX_ANGLES)}
_ALL = (POINTS, PROJECTORS, *chain(*_CHORDAL.values(), *_ANGULAR.values()))


def products_by_bases(space: Space) -> int:
    """How many products of real numbers give one pair's chordal distance from their bases."""
    return (space.field.degree * space.n) ** 2 * space.m


def projector_size(space: Space) -> int:
    """How many real numbers make a self-adjoint matrix, and so how many products give a pair's distance."""
    return space.embedding_dimension + 1


@lru_cache(maxsize=64)
def geometry_of(space: Space, metric: Metric) -> Geometry:
    if metric is Metric.CHORDAL:
        # Making the matrices takes time too, so they must halve the work on pairs to be worth it.
        if space.n > 1 and 2 * projector_size(space) <= products_by_bases(space):
            return PROJECTORS
        return _CHORDAL[space.field][min(space.n, 3) - 1]
    return _ANGULAR[space.field][space.n != 2]


def for_each_geometry(make: Callable[[Geometry], ObjectiveKernel]) -> dict[Geometry, EntryKernel]:
    """An objective's kernel in every geometry. None of them is compiled until it is needed."""
    kernels = {}
    for geometry in _ALL:
        function = make(geometry)
        function.__name__ = function.__qualname__ = f"{make.__name__.lstrip('_')}_{geometry.name}"
        compiled = entry_kernel(*OBJECTIVE_ARGUMENTS, seconds=geometry.compile_seconds, by_address=True)
        kernels[geometry] = compiled(function)
    return kernels
