"""Keeping a packing warm, cooling it, and judging it by cold copies."""

import math
from functools import cached_property

import numpy as np

from grassview.base.arrays import Floats, adjoint, squared_moduli
from grassview.search.kernels.dynamics import STRIDE
from grassview.search.state import DescentState
from grassview.search.trial import CALL_COST, Trial

# A copy settles this much firmer than the packing is stirred, which ranks it more nearly as if it were hard.
FIRMER = 2.5
# The time step is measured again after so many steps.
_STEPS_PER_TIME_STEP = 1200


class Bath:
    """`warm` moves by Langevin dynamics at one softness. For heats, see `Scales.temperature`."""

    def __init__(self, trial: Trial, warm: DescentState, softness: float, shown: bool = True) -> None:
        # Far from its balance at this softness, the packing would shake itself apart.
        trial.settle(warm, softness, limit=20)
        warm.work[1] = 0  # the velocity
        self.warm = warm
        self.softness = softness
        self._trial = trial
        self._shown = shown
        self._dt = 0.0
        self._steps_with_dt = math.inf

    @cached_property
    def cold(self) -> DescentState:
        """The latest quench."""
        return self.warm.strict_copy()

    def hold(self, heat: float, steps: float) -> None:
        trial = self._trial
        warm = self.warm
        if self._steps_with_dt >= _STEPS_PER_TIME_STEP:
            self._dt = warm.time_step(self.softness, trial.seed)
            self._steps_with_dt = 0
            trial.work += 11 * warm.step_cost + CALL_COST
        self._steps_with_dt += steps
        strides = max(1, int(steps / STRIDE))
        work_before = trial.work
        # A viewer sees about four iterates, as it would so far into a descent.
        most = max(1, trial.stride(warm, 5 * STRIDE * strides // 2, self._shown) // STRIDE)
        for done in range(0, strides, most):
            warm.simulate(self.softness, heat, self._dt, min(most, strides - done), trial.seed)
            trial.account(warm, min(most, strides - done) * STRIDE, self._shown)
        # The charge must not depend on how often a viewer looks.
        trial.work = work_before + 0.8 * strides * STRIDE * warm.step_cost + CALL_COST

    def anneal(self, hot: float, cold: float, steps: float) -> None:
        stages = int(np.clip(steps // 600, 3, 12))
        for stage in range(stages):
            self.hold(hot * (cold / hot) ** ((stage + 0.5) / stages), steps / stages)

    def quench(self) -> float:
        """Settle a copy, and return its level (see `Trial.settle`)."""
        self.cold.x[:] = self.warm.x
        return self._trial.settle(self.cold, self.softness / FIRMER)

    def pattern(self) -> Floats:
        """A unit vector that tells which pairs of the cold copy are near. No rotation changes it."""
        bases = self.cold.bases()
        N, n, _ = bases.shape
        rows = bases.reshape(N * n, -1)
        overlaps = squared_moduli(rows @ adjoint(rows)).reshape(N, n, N, n).sum(axis=(1, 3))
        overlaps = overlaps[np.tri(N, k=-1, dtype=bool)]
        # Twice as many pairs as touch. The farther ones all count alike.
        near = min(len(overlaps), 2 * self.cold.problem.scales.contacts)
        closeness = overlaps.clip(min=np.partition(overlaps, -near)[-near])
        closeness -= closeness.mean()
        self._trial.charge(60 + 0.01 * len(rows) ** 2)
        return closeness / (np.linalg.norm(closeness) + 1e-300)
