"""Recording one descent, from its scattered start to a local optimum, for a viewer to play slowly."""

import math

import numpy as np

from grassview.base.arrays import Floats

_MOST_ITERATES = 300
_MOST_COORDINATES = 4_000_000
_LONGEST_DESCENT = 20_000  # steps


class Sampler:
    """Chooses the iterates to keep as they come, so that a recording is only ever appended to.

    A third of the room goes to the first iterates, a third to those that have moved far since the last
    one kept, and a third to steps spaced evenly in their logarithm.
    """

    def __init__(self, coordinates: int, cage: float) -> None:
        """`cage` is the angle through which a member can move before it meets its neighbours."""
        self._room = min(_MOST_ITERATES, max(9, _MOST_COORDINATES // coordinates))
        self._third = self._room // 3
        self._ratio = (_LONGEST_DESCENT / self._third) ** (1 / self._third)
        self._cage = cage
        self._kept = 0
        self._kept_for_moving = 0
        self._last_step = 0
        self._last_bases = np.zeros(0)

    def keeps(self, bases: Floats, step: int) -> bool:
        # One place is saved for the optimum itself.
        if self._kept >= self._room - 1:
            return False
        if self._kept >= self._third and step < self._ratio * self._last_step:
            spare = 1 - self._kept_for_moving / self._third
            moved = math.sqrt(np.square(bases - self._last_bases).sum(axis=(1, 2)).max())
            if moved * spare**2 <= 0.05 * self._cage:
                return False
            self._kept_for_moving += 1
        self._kept += 1
        self._last_step = step
        self._last_bases = bases
        return True
