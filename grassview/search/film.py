"""The frames of the descents that a viewer watches."""

from functools import partial

from grassview.search.results import Frame
from grassview.search.starts import Glimpse
from grassview.search.translation import Translation

_MOST_FRAMES = 400
_MOST_COORDINATES = 4_000_000


class Film:
    """The descent under way, and the last one that came as far as any."""

    def __init__(self, translation: Translation) -> None:
        self._translation = translation
        self._strategy = ""
        self._best: tuple[list[Frame], str] = [], ""
        self.frames: list[Frame] = []

    def add(self, glimpse: Glimpse, strategy: str) -> None:
        if glimpse.first:
            self._best = self.best()
            self._strategy, self.frames = strategy, []
        if len(self.frames) >= min(_MOST_FRAMES, max(8, _MOST_COORDINATES // glimpse.bases.size)):
            del self.frames[1::2]
        make = partial(self._translation.packing, glimpse.bases)
        self.frames.append(Frame(self._translation.value(glimpse.value), glimpse.step, make))

    def best(self) -> tuple[list[Frame], str]:
        """Its frames, and its strategy."""
        held = self._best[0]
        if self.frames and (not held or self.frames[-1].value > held[-1].value - 1e-9):
            return self.frames, self._strategy
        return self._best
