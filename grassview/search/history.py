"""The iterates that a viewer is shown. Our method and the paper's each have a history of their own."""

from functools import partial

from grassview.search.recording import MOST_COORDINATES, RawIterate
from grassview.search.reduction import ReducedProblem
from grassview.search.results import Iterate

_MOST_ITERATES = 400


class Descent:
    """One descent, as far as it has been reported."""

    def __init__(self, reduced: ReducedProblem, strategy: str) -> None:
        self._reduced = reduced
        self.strategy = strategy
        self.iterates: list[Iterate] = []
        self.score = -float("inf")  # of the last iterate
        self.done = False

    def add(self, raw: RawIterate) -> None:
        make = partial(self._reduced.packing, raw.bases)
        self.iterates.append(Iterate(self._reduced.value(raw.score), raw.step, make))
        self.score = raw.score
        self.done = raw.last


class History:
    """Of one method's descents: the first, the one under way, and the last that came as far as any."""

    def __init__(self, reduced: ReducedProblem) -> None:
        self._reduced = reduced
        self.first = Descent(reduced, "")
        self.current = Descent(reduced, "")
        self._best = self.current

    def add(self, raw: RawIterate, strategy: str) -> None:
        """Add to the descent under way, or begin the next."""
        if raw.first:
            self._best = self.best
            self.current = Descent(self._reduced, strategy)
        if len(self.current.iterates) >= min(_MOST_ITERATES, max(8, MOST_COORDINATES // raw.bases.size)):
            del self.current.iterates[1::2]
        self.current.add(raw)

    @property
    def best(self) -> Descent:
        return self.current if self.current.score > self._best.score - 1e-9 else self._best
