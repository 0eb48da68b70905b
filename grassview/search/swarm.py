"""A packing that can move: the kernels' memory, and the things they can do with it."""

import math

import numpy as np

from grassview.base.arrays import Floats
from grassview.geometry import Metric
from grassview.search.kernels import descent, dynamics
from grassview.search.kernels.energy import COMMIT, clear_multipliers, evaluate
from grassview.search.kernels.field import CHORDAL, GEODESIC, MAX_ANGLE, POINTS, Field, aligned, scratch_size
from grassview.search.kernels.frames import make_images, restore_stabilizers, retract
from grassview.search.orbits import Orbits
from grassview.search.scales import Measure, scales_of

_NONE, _NO_INDICES = np.zeros(0), np.zeros(0, dtype=np.int64)
_METRIC_CODES = {
    Metric.CHORDAL: CHORDAL,
    "points": POINTS,
    Metric.GEODESIC: GEODESIC,
    Metric.MAX_ANGLE: MAX_ANGLE,
}


def _blocks(count: int) -> int:
    return -(-count // 8)


def _pack(out: Floats, arrays: Floats) -> Floats:
    """Write (count, ...) arrays into flat blocks of eight lanes, repeating some as padding."""
    blocks = _blocks(len(arrays))
    padded = arrays.take(np.arange(8 * blocks), axis=0, mode="wrap").reshape(blocks, 8, -1)
    out.reshape(blocks, -1, 8)[:] = padded.mT
    return out


class Swarm:
    """N subspaces with n ≤ m/2, free or bound to `orbits`. The rows of `bases` need only be independent."""

    def __init__(self, bases: Floats, metric: Measure, orbits: Orbits | None = None) -> None:
        self.count, n, m = bases.shape
        self.metric, self.orbits = metric, orbits
        self.scales = scales_of(m, n, self.count, metric)
        sizes = np.ones(self.count) if orbits is None else np.bincount(orbits.sources)
        blocks, moving = _blocks(self.count), _blocks(len(sizes))
        weights = aligned(8 * moving)
        weights[: len(sizes)] = sizes
        self.free, self._longest = len(sizes), self.count / len(sizes)
        symmetry = _NONE, _NO_INDICES, _NONE, _NONE, _NO_INDICES
        if orbits is not None:
            elements = orbits.action.elements
            symmetry = (
                aligned(8 * blocks * n * m),
                orbits.sources.take(np.arange(8 * blocks), mode="wrap"),
                _pack(aligned(8 * blocks * m * m), elements[orbits.turns]),
                elements.ravel(),
                orbits.stabilizers.ravel(),
            )
        # This unit gives t about the curvature of the coordinates, which L-BFGS needs.
        unit = math.sqrt(2 * self.scales.slope * self._longest / self.scales.contacts)
        multipliers = aligned(64 * moving * blocks * (2 if _METRIC_CODES[metric] >= GEODESIC else 1))
        scratch = aligned(scratch_size(m, n))
        self.field = Field(
            m, n, _METRIC_CODES[metric], blocks, moving, unit, weights, multipliers, scratch, *symmetry
        )
        memory = aligned((1 + descent.WORK_ROWS) * (8 * moving * n * m + 8)).reshape(
            1 + descent.WORK_ROWS, -1
        )
        self.x, self.work = memory[0], memory[1:]
        self._progress = np.zeros(1, descent.PROGRESS)
        self.progress = self._progress[0]
        self.least, self.step_cost = 0.0, self.cost(m, n, self.count, self.free, metric)
        self.place(bases, self.scales.distance)

    @staticmethod
    def cost(m: int, n: int, count: int, free: int, metric: Measure) -> float:
        """A model of one step's time, in about microseconds. Budgets use it so that runs repeat exactly."""
        blocks, moving = _blocks(count), _blocks(free)
        cost = 0.4 + moving * blocks * (0.035 + 0.004 * n * n * m) + 0.025 * moving * n * m
        if _METRIC_CODES[metric] >= GEODESIC:
            cost += 0.4 * moving * blocks if n == 2 else 0.02 * n**3 * free * min(count, 4 * n * (m - n))
        return cost if free == count else cost + blocks * n * m * (0.01 + 0.001 * m)

    def place(self, bases: Floats, distance: float) -> None:
        """Move to `bases`, with `distance` as the guess at their least d²."""
        field = self.field
        _pack(self.x[:-8], bases[: self.free])
        retract(self.x, field.moving, field.n, field.m)
        self.claim(distance)

    @property
    def claimed(self) -> float:
        return float(self.x[-8] * self.field.unit)

    def claim(self, distance: float) -> None:
        """Set t, the least d² that the packing is taken to have."""
        self.x[-8] = distance / self.field.unit

    def bases(self) -> Floats:
        """The (N, n, m) bases now."""
        field, flat = self.field, self.x[:-8]
        if self.orbits is not None:
            # A copy, so that looking at a descent does not change its course.
            x = self.x.copy()
            restore_stabilizers(field, x)
            make_images(field, x)
            flat = field.images
        return flat.reshape(field.blocks, -1, 8).mT.copy().reshape(-1, field.n, field.m)[: self.count]

    def begin_descent(self, softness: float, care: float) -> None:
        clear_multipliers(self.field, self.count)
        self._progress.fill(0)
        progress, rho = self.progress, self.scales.stiffness(softness)
        progress["rho"], progress["rho_limit"], progress["care"] = rho, self.scales.stiffness(1e-7), care
        progress["gamma"] = 0.1 / (rho * self.scales.slope * self._longest)

    def descend(self, until: int) -> int:
        """Continue the descent until it has made so many steps in all. Returns its status."""
        status = descent.descend(self.field, self.x, self._progress, self.work, until)
        self.least = float(self.progress["least"])
        return status

    def time_step(self, softness: float, seed: np.ndarray) -> float:
        """Prepare for `simulate`, and return a step at which it is stable."""
        rho = self.scales.stiffness(softness)
        clear_multipliers(self.field, self.count)
        curvature = dynamics.top_curvature(self.field, self.x, self.work, rho, seed)
        return 1.4 / math.sqrt(max(curvature, 3 * rho * self.scales.slope * self._longest))

    def simulate(self, softness: float, heat: float, dt: float, strides: int, seed: np.ndarray) -> None:
        rho, temperature = self.scales.stiffness(softness), self.scales.temperature(heat) * self._longest
        self.least = dynamics.simulate(self.field, self.x, self.work, rho, temperature, dt, strides, seed)[1]

    def stresses(self, distance: float) -> Floats:
        """For each moving subspace, Σ (distance − d²)² over those that are closer than `distance`."""
        field = self.field
        self.claim(distance)
        clear_multipliers(field, self.count)
        evaluate(field, self.x, self.work[0], 1.0, COMMIT)
        overlaps = field.multipliers.reshape(-1, field.moving, 8 * field.blocks, 8).clip(min=0)
        return np.einsum("abij,abij->bj", overlaps, overlaps).ravel()[: self.free]


class Probes(Swarm):
    """Subspaces that feel the fixed `packing` but not each other, and so slide into its holes."""

    def __init__(self, probes: Floats, packing: Floats, metric: Measure) -> None:
        super().__init__(probes, metric)
        self.count, n, m = packing.shape
        blocks = _blocks(self.count)
        self.scales = scales_of(m, n, max(self.count, 2), metric)
        self.field = self.field._replace(
            blocks=blocks,
            unit=1e-9,  # so small that t stays where it is put
            images=_pack(aligned(8 * blocks * n * m), packing),
            multipliers=aligned(len(self.field.multipliers) // self.field.blocks * blocks),
        )

    def bases(self) -> Floats:
        return self.x[:-8].reshape(self.field.moving, -1, 8).mT.reshape(-1, self.field.n, self.field.m)
