"""A packing that is kept warm, and judged by cold copies of itself."""

import math

import numpy as np

from grassview.base.arrays import Floats, adjoint, squared_moduli
from grassview.search.kernels.dynamics import STRIDE
from grassview.search.state import DescentState
from grassview.search.trial import Trial

# A copy settles this much firmer than the packing is stirred, which ranks it more nearly as if it were hard.
FIRMER = 2.5
# The time step is measured again after so many steps.
_STEPS_PER_TIME_STEP = 2400


class Bath:
    """`warm` moves by Langevin dynamics at one softness, and `cold` is its latest quench."""

    def __init__(self, trial: Trial, warm: DescentState, softness: float, shown: bool = True) -> None:
        trial.loosen(warm, softness)
        self.warm = warm
        self.cold = warm.strict_copy()
        self.softness = softness
        self._trial = trial
        self._shown = shown
        self._dt = 0.0
        self._steps_with_dt = math.inf

    def hold(self, heat: float, steps: float) -> None:
        if self._steps_with_dt > _STEPS_PER_TIME_STEP:
            self._dt = self._trial.time_step(self.warm, self.softness)
            self._steps_with_dt = 0
        self._steps_with_dt += steps
        self._trial.stir(self.warm, self.softness, heat, self._dt, max(1, int(steps / STRIDE)), self._shown)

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
