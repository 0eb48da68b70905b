"""Choosing which of many settled packings are worth a whole descent."""

from grassview.base.arrays import Scalars
from grassview.search.state import DescentState
from grassview.search.trial import Trial

_BATCH = 12
_PLACES = 3


class Shortlist:
    """It relaxes the best of each batch, if that is new and its level is among the best few so far."""

    def __init__(self, trial: Trial, softness: float) -> None:
        self._trial = trial
        self._softness = softness
        self._relaxed: list[float] = []
        self._count = 0
        self._leader: tuple[float, Scalars] | None = None

    def add(self, state: DescentState, level: float) -> None:
        """`level` is what `Trial.settle` returned, at the same softness for all."""
        same = self._trial.resolution / 3
        is_new = all(abs(level - other) > same for other in self._relaxed)
        if is_new and (self._leader is None or level > self._leader[0]):
            self._leader = level, state.bases()
        self._count += 1
        if self._count % _BATCH == 0:
            self.end_batch()

    def end_batch(self) -> None:
        if self._leader is None:
            return
        level, bases = self._leader
        self._leader = None
        if sum(other > level for other in self._relaxed) < _PLACES:
            self._relaxed.append(level)
            self._trial.relax(self._trial.place(bases, level), self._softness)
