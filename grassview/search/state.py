"""The state of a descent: a packing in the kernels' memory, and the things that they can do with it."""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from grassview.base.arrays import Bools, Floats, Ints, Scalars
from grassview.geometry import Metric, Space
from grassview.search.kernels import descent, dynamics
from grassview.search.kernels.bases import BASIS_KERNELS
from grassview.search.kernels.chance import Seed
from grassview.search.kernels.evaluation import Evaluation, evaluate_once
from grassview.search.kernels.geometries import projector_size
from grassview.search.kernels.symmetry import RESTORE_STABILIZERS, make_images
from grassview.search.kernels.workspace import (
    ABSENT,
    CLAIM,
    EACH_OTHER,
    IMAGES,
    NO_SYMMETRY,
    OBSTACLES,
    Symmetry,
    Workspace,
    aligned,
    blocks_of,
    scratch_size,
)
from grassview.search.orbits import Orbits
from grassview.search.problem import Problem
from grassview.search.real_form import real_vectors

_NOTHING = np.zeros(0)
_NO_PROGRESS = np.zeros(1, descent.PROGRESS)
_LARGEST_CACHED_MASK = 100_000  # pairs


def _pack(arrays: Scalars, out: Floats | None = None) -> Floats:
    """Write (count, ...) arrays into flat blocks of eight lanes, repeating some as padding."""
    blocks = blocks_of(len(arrays))
    padded = real_vectors(arrays).take(np.arange(8 * blocks), axis=0, mode="wrap").reshape(blocks, 8, -1)
    if out is None:
        out = aligned(padded.size)
    out.reshape(blocks, -1, 8)[:] = padded.mT
    return out


def _unpack(flat: Floats, count: int, space: Space) -> Scalars:
    members = flat.reshape(-1, space.field.degree * space.n * space.m, 8).mT.copy()
    return members.view(space.field.dtype).reshape(-1, space.n, space.m)[:count]


def _symmetry(problem: Problem, orbits: Orbits, strict: bool) -> Symmetry:
    elements = orbits.representation.elements
    sources = orbits.sources.take(np.arange(8 * blocks_of(len(orbits.sources))), mode="wrap")
    return Symmetry(
        make_images=make_images.address,
        restore_stabilizers=RESTORE_STABILIZERS[orbits.representation.field.degree].address,
        strict=strict or problem.symmetry is not None,
        origins=sources // 8 * 8 * problem.n * problem.real_m + sources % 8,
        turns=_pack(elements[orbits.turns]),
        elements=elements.ravel(),
        bands=orbits.representation.bands.ravel(),
        stabilizers=orbits.stabilizers.ravel(),
    )


def _pair_indices(free: int, count: int) -> tuple[Ints, Ints]:
    """The two members of each pair, padding included, shaped to broadcast over a layer of a table."""
    return np.arange(8 * blocks_of(free)).reshape(-1, 1, 8), np.arange(8 * blocks_of(count)).reshape(-1, 1)


def _absent_pairs(free: int, count: int, kept: int, feels: int) -> Bools:
    """The pairs that do not count: with padding, of two kept members, and of a member with itself."""
    first, second = _pair_indices(free, count)
    absent = (first >= free) | (second >= count) | ((first < kept) & (second < kept))
    return absent if feels == OBSTACLES else absent | (first == second)


# A small packing's descent takes hardly longer than making its mask.
_cached_absent_pairs = lru_cache(maxsize=256)(_absent_pairs)


class DescentState:
    """The members of `problem`, free or bound to `orbits`. The rows of `bases` need only be independent.

    `score` is a guess at the score that they will reach, from which the objective sets its claims.
    """

    def __init__(
        self,
        problem: Problem,
        bases: Scalars,
        score: float | None = None,
        orbits: Orbits | None = None,
        strict: bool = False,
    ) -> None:
        self.orbits = orbits
        if orbits is None:
            self._allocate(problem, np.ones(problem.N), EACH_OTHER, _NOTHING, NO_SYMMETRY)
        else:
            images = aligned(8 * blocks_of(problem.N) * problem.n * problem.real_m)
            symmetry = _symmetry(problem, orbits, strict)
            self._allocate(problem, np.bincount(orbits.sources), IMAGES, images, symmetry)
        self.place(bases, score)

    def _allocate(
        self, problem: Problem, orbit_sizes: np.ndarray, feels: int, others: Floats, symmetry: Symmetry
    ) -> None:
        objective = problem.objective
        self.problem = problem
        self.free = len(orbit_sizes)  # how many members x holds
        self.orbit_length = problem.N / self.free if feels == IMAGES else 1.0
        self.step_cost = objective.step_cost(problem, self.free)
        self.score = -math.inf  # as of the last step

        moving = blocks_of(self.free)
        blocks = blocks_of(problem.N)
        shape = (objective.layers, objective.geometry.sides, moving, 8 * blocks, 8)
        claim_count = objective.claim_count(problem)
        coordinates = 8 * moving * problem.n * problem.real_m
        length = coordinates + 8 * blocks_of(claim_count)
        # One allocation holds the table, then x and the rows of `work`, and last the scratch space.
        table_end = math.prod(shape)
        work_end = table_end + (1 + descent.WORK_ROWS) * length
        memory = aligned(work_end + scratch_size(problem.m, problem.n, problem.degree))
        basis_kernels = BASIS_KERNELS[problem.degree]
        projected = objective.geometry.projected
        project, pull_back = [each.address for each in objective.projector_kernels] or (0, 0)
        size = projector_size(problem.space)
        self.workspace = Workspace(
            objective=objective.kernel.address,
            retract=basis_kernels.retract.address,
            make_tangent=basis_kernels.make_tangent.address,
            project=project,
            pull_back=pull_back,
            m=problem.real_m,
            n=problem.n,
            projector_size=size,
            projected=projected,
            all_angles=objective.kernel_metric is Metric.GEODESIC,
            feels=feels,
            moving=moving,
            blocks=blocks,
            kept=problem.kept,
            weights=np.zeros(8 * moving),
            table=memory[:table_end],
            members=np.zeros(8 * moving),
            claims=np.zeros(claim_count, CLAIM),
            scratch=memory[work_end:],
            others=others,
            projectors=aligned(8 * (blocks + 2 * moving) * size) if projected else _NOTHING,
            symmetry=symmetry,
        )
        self.workspace.weights[: self.free] = orbit_sizes
        self.table = self.workspace.table.reshape(shape)
        self.x = memory[table_end : table_end + length]
        self.work = memory[table_end + length : work_end].reshape(-1, length)
        self._coordinates = self.x[:coordinates]
        self._claims = self.x[coordinates : coordinates + claim_count]
        self._record = np.zeros(1, descent.PROGRESS)
        self.progress = self._record[0]

        if objective.smooth:
            self.table.fill(1.0)
        objective.set_up(self)
        absent = _cached_absent_pairs if self.free * problem.N <= _LARGEST_CACHED_MASK else _absent_pairs
        np.copyto(self.table, ABSENT, where=absent(self.free, problem.N, problem.kept, feels))

    def pair_indices(self) -> tuple[Ints, Ints]:
        """The two members of each pair, to broadcast over a layer of `table`. Padding repeats the last."""
        first, second = _pair_indices(self.free, self.problem.N)
        return first.clip(max=self.problem.N - 1), second.clip(max=self.problem.N - 1)

    def _load(self, bases: Scalars) -> None:
        _pack(bases, self._coordinates)
        self.retract()

    def retract(self) -> None:
        """Make the basis of every moving member orthonormal."""
        workspace = self.workspace
        BASIS_KERNELS[self.problem.degree].retract(self.x, workspace.moving, workspace.n, workspace.m)

    def place(self, bases: Scalars, score: float | None = None) -> None:
        """Move to `bases`, except for the fixed members."""
        self._load(self.problem.with_fixed(bases)[: self.free])
        self.problem.objective.expect(self, score)

    def claim(self, values: Any) -> None:
        """Set the objective's claims, such as the least d² that the packing is taken to have."""
        self._claims[:] = values / self.workspace.claims["unit"]

    def copy_claims(self, other: "DescentState") -> None:
        self.claim(other._claims * other.workspace.claims["unit"])

    def strict_copy(self) -> "DescentState":
        """A state at the same point whose descents keep its symmetry exactly: see `Symmetry.strict`."""
        other = DescentState(self.problem, self.bases(), orbits=self.orbits, strict=True)
        other.x[:] = self.x
        return other

    def bases(self) -> Scalars:
        """The (N, n, m) bases now."""
        problem = self.problem
        if self.orbits is None:
            return _unpack(self._coordinates, self.free, problem.space)
        # A copy, so that looking at a descent does not change its course.
        x = self.x.copy()
        RESTORE_STABILIZERS[problem.degree](self.workspace, x)
        make_images(self.workspace, x)
        return _unpack(self.workspace.others, problem.N, problem.space)

    def clear_multipliers(self) -> None:
        if not self.problem.objective.smooth:
            np.minimum(self.table, 0.0, out=self.table)

    def evaluate(self, rho: float = 1.0, commit: bool = False) -> Evaluation:
        """Run the objective's kernel here, which leaves the gradient in work[0]."""
        return evaluate_once(self.workspace, self.x, self.work[0], rho, commit)

    def _curvature(self, softness: float) -> float:
        return self.problem.objective.curvature(self.problem.scales, softness) * self.orbit_length

    def begin_descent(self, softness: float, care: float) -> None:
        self.clear_multipliers()
        self._record[:] = _NO_PROGRESS
        self.progress["rho"] = self.problem.scales.stiffness(softness)
        self.progress["rho_limit"] = self.problem.scales.stiffness(1e-7)
        self.progress["care"] = care
        self.progress["cutoff"] = -math.inf
        self.progress["enough"] = math.inf
        self.progress["gamma"] = 0.1 / self._curvature(softness)

    @property
    def steps(self) -> int:
        """How many evaluations the descent has made."""
        return int(self.progress["steps"])

    def descend(self, until: int) -> int:
        """Continue the descent until it has made so many steps in all. Returns its status."""
        status = self.problem.objective.descent(self.workspace, self.x, self._record, self.work, until)
        self.score = float(self.progress["score"])
        return status

    def time_step(self, softness: float, seed: Seed) -> float:
        """Prepare for `simulate`, and return a step at which it is stable."""
        rho = self.problem.scales.stiffness(softness)
        self.clear_multipliers()
        curvature = dynamics.top_curvature(self.workspace, self.x, self.work, rho, seed)
        return 1.4 / math.sqrt(max(curvature, 3 * self._curvature(softness)))

    def simulate(self, softness: float, heat: float, dt: float, strides: int, seed: Seed) -> None:
        rho = self.problem.scales.stiffness(softness)
        temperature = self.problem.scales.temperature(heat) * self.orbit_length
        self.score = dynamics.simulate(self.workspace, self.x, self.work, rho, temperature, dt, strides, seed)


class Probes(DescentState):
    """Members that feel the `obstacles` of `problem` but not each other, and so slide into their holes."""

    def __init__(self, problem: Problem, probes: Scalars, obstacles: Scalars) -> None:
        self.orbits = None
        self._allocate(problem, np.ones(len(probes)), OBSTACLES, _pack(obstacles), NO_SYMMETRY)
        self._load(probes)
        # The common claim stays at 0, so that each probe asks only for its own margin.
        self.workspace.claims["unit"] = 0.0

    def claim(self, values: Any) -> None:
        """Set the d² at which each probe begins to feel the obstacles."""
        self.workspace.members[: self.free] = values
