"""The frames of the descents that a viewer watches."""

from functools import partial

from grassview.search.results import Iterate
from grassview.search.starts import Glimpse
from grassview.search.strategies import all_strategies
from grassview.search.translation import Translation

_MOST_FRAMES = 400
_MOST_COORDINATES = 4_000_000


def _is_rival(strategy: str) -> bool:
    return bool(strategy) and all_strategies()[strategy].rival


class Film:
    """The descent under way, and the last one that came as far as any: by a rival method, and by ours."""

    def __init__(self, translation: Translation) -> None:
        self._translation, self._strategy = translation, ""
        self._bests: dict[bool, tuple[list[Iterate], str]] = {}
        self.frames: list[Iterate] = []

    def _judge(self) -> None:
        held = self._bests.get(_is_rival(self._strategy))
        if self.frames and (held is None or self.frames[-1].value > held[0][-1].value - 1e-9):
            self._bests[_is_rival(self._strategy)] = self.frames, self._strategy

    def add(self, glimpse: Glimpse, strategy: str) -> None:
        if glimpse.first:
            self._judge()
            self._strategy, self.frames = strategy, []
        if len(self.frames) >= min(_MOST_FRAMES, max(8, _MOST_COORDINATES // glimpse.bases.size)):
            del self.frames[1::2]
        make = partial(self._translation.packing, glimpse.bases)
        self.frames.append(Iterate(self._translation.value(glimpse.value), glimpse.step, make))

    def best(self) -> tuple[list[Iterate], str]:
        """Its frames and its strategy, once no more frames will come. Ours is preferred."""
        self._judge()
        return self._bests.get(False) or self._bests.get(True) or ([], "")

    def rival(self, strategy: str) -> list[Iterate]:
        """The best descent by the method that `strategy` is not."""
        return self._bests.get(not _is_rival(strategy), ([], ""))[0]


class FirstDescent:
    """One method's first descent, as far as it has come."""

    def __init__(self, translation: Translation) -> None:
        self._translation = translation
        self.iterates: list[Iterate] = []
        self.assigned = False  # whether a start has been told to record it
        self.done = False

    def add(self, glimpse: Glimpse) -> None:
        make = partial(self._translation.packing, glimpse.bases)
        self.iterates.append(Iterate(self._translation.value(glimpse.value), glimpse.step, make))
        self.done = glimpse.last
