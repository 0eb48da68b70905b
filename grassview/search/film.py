"""The frames of the descents that a viewer watches."""

from functools import partial

from grassview.search.results import Frame
from grassview.search.swarm import Swarm
from grassview.search.translation import Translation

_MOST_FRAMES = 400
_MOST_COORDINATES = 4_000_000


class Film:
    """The descent under way, and the last one that came as far as any."""

    def __init__(self, translation: Translation) -> None:
        self._translation = translation
        self._swarm: Swarm | None = None
        self._first_step, self._strategy = 0, ""
        self._best: tuple[list[Frame], str] = [], ""
        self.frames: list[Frame] = []

    def add(self, swarm: Swarm, step: int, strategy: str) -> None:
        if swarm is not self._swarm:
            self._best = self.best()
            self._swarm, self._strategy, self.frames, self._first_step = swarm, strategy, [], step - 1
        bases = swarm.bases()
        if len(self.frames) >= min(_MOST_FRAMES, max(8, _MOST_COORDINATES // bases.size)):
            del self.frames[1::2]
        make = partial(self._translation.packing, bases)
        self.frames.append(Frame(self._translation.value(swarm.least), step - self._first_step, make))

    def best(self) -> tuple[list[Frame], str]:
        """Its frames, and its strategy."""
        held = self._best[0]
        if self.frames and (not held or self.frames[-1].value > held[-1].value - 1e-9):
            return self.frames, self._strategy
        return self._best
