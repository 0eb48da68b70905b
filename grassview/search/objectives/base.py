"""All that the search needs to know about what it optimizes."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from grassview.base.jit import EntryKernel
from grassview.geometry import Metric, Packing, Space
from grassview.search.kernels.descent import descend, minimize
from grassview.search.kernels.geometries import Geometry, geometry_of, products_by_bases, projector_size
from grassview.search.kernels.projectors import PROJECTOR_KERNELS
from grassview.search.kernels.workspace import blocks_of
from grassview.search.polish import polish

if TYPE_CHECKING:
    from grassview.search.problem import Candidate, Problem
    from grassview.search.scales import Scales
    from grassview.search.state import DescentState
    from grassview.search.trial import Trial


@dataclass(frozen=True)
class Objective(ABC):
    """A figure of merit for packings in a space with n ≤ m/2.

    The user sees its *value*. The search maximises its *score*, which is any number that orders packings
    in the same way and suits the kernel.
    """

    space: Space
    metric: Metric  # as the user chose it

    kernels: ClassVar[dict[Geometry, EntryKernel]]  # see `kernels/evaluation.py` for what they compute
    lower_is_better: ClassVar[bool] = False
    # A smooth objective is minimised directly, and the table of pairs holds their weights, at first 1.
    # Any other is a set of constraints, and the table holds their multipliers, at first 0.
    smooth: ClassVar[bool] = False
    layers: ClassVar[int] = 1  # of that table
    resolution: ClassVar[float] = 1e-4  # in widths, the least difference between optima that matters
    shares: ClassVar[dict[str, float]] = {}  # of the time, for strategies whose usual share does not suit it

    @property
    @abstractmethod
    def label(self) -> str:
        """What its value is called."""

    @abstractmethod
    def measure(self, problem: Problem, packing: Packing) -> float:
        """The value of a packing, which its complement shares, by plain geometry."""

    def value_of(self, problem: Problem, score: float) -> float:
        return score

    def score_of(self, problem: Problem, value: float) -> float:
        return value

    @abstractmethod
    def scales(self, problem: Problem) -> Scales: ...

    def bound(self, problem: Problem) -> float:
        """A score that no packing exceeds."""
        return math.inf

    def polish(self, trial: Trial, candidate: Candidate) -> Candidate:
        """The last digits of a local optimum. It is never a loss."""
        return polish(trial, candidate)

    @property
    @abstractmethod
    def spacing(self) -> Objective:
        """The least distance by which holes and crowding are judged."""

    def typical_spacing(self, problem: Problem, score: float) -> float:
        """Roughly the `spacing` of a packing with this score."""
        return problem.scales.distance

    @property
    def kernel_metric(self) -> Metric:
        """The distances of lines all follow from the chordal one, which is the fastest."""
        return Metric.CHORDAL if self.space.n == 1 else self.metric

    @property
    def geometry(self) -> Geometry:
        return geometry_of(self.space, self.kernel_metric)

    @property
    def kernel(self) -> EntryKernel:
        return self.kernels[self.geometry]

    @property
    def projector_kernels(self) -> tuple[EntryKernel, ...]:
        """Those that run before and after its kernel, if that works on projection matrices."""
        return PROJECTOR_KERNELS[self.space.field.degree] if self.geometry.projected else ()

    @property
    def descent(self) -> EntryKernel:
        return minimize if self.smooth else descend

    def claim_count(self, problem: Problem) -> int:
        """How many numbers its kernel keeps in the tail of x."""
        return 0

    def set_up(self, state: DescentState) -> None:  # noqa: B027 - most objectives need nothing
        """Write what its kernel needs into a new workspace. The pairs that do not count are marked after."""

    def expect(self, state: DescentState, score: float | None) -> None:  # noqa: B027
        """Set the claims for a packing of about this score, or with None for a typical one."""

    def curvature(self, scales: Scales, softness: float) -> float:
        """Roughly the second derivative of f, as a member moves towards a neighbour."""
        return scales.stiffness(softness) * scales.slope

    def pairs_cost(self, problem: Problem, free: int) -> float:
        """A model of the microseconds that its kernel takes, when `free` of the members move."""
        n, N = problem.n, problem.N
        tiles = blocks_of(free) * blocks_of(N)
        if self.geometry.projected:
            size = projector_size(self.space)
            conversions = (blocks_of(N) + 3 * blocks_of(free)) * n * problem.degree
            return tiles * (0.035 + 0.004 * size) + 0.0005 * conversions * size
        cost = tiles * (0.035 + 0.004 * products_by_bases(self.space))
        if self.kernel_metric is not Metric.CHORDAL:
            decomposed = free * min(N, 4 * problem.space.dimension)
            cost += problem.degree * (0.4 * tiles if n == 2 else 0.02 * n**3 * decomposed)
        return cost

    def step_cost(self, problem: Problem, free: int) -> float:
        """The same for a whole step. Budgets count this rather than time, so that runs repeat exactly."""
        m, n, N = problem.real_m, problem.n, problem.N
        cost = 0.4 + self.pairs_cost(problem, free) + 0.025 * blocks_of(free) * n * m
        return cost if free == N else cost + blocks_of(N) * n * m * 0.008
