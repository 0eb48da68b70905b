"""Ending a search once enough independent starts have found its best optimum."""

from grassview.search.problem import Candidate
from grassview.search.strategies import all_strategies
from grassview.search.trial import Plan


class Agreement:
    """It reads the starts in the order of their numbers, so that threads do not affect the verdict."""

    def __init__(self, needed: int) -> None:
        self._needed = needed
        self._unread: dict[int, tuple[Plan, Candidate | None]] = {}
        self._agreeing = 0
        self.starts = 0  # how many have been read
        self.best: tuple[Plan, Candidate] | None = None

    @property
    def reached(self) -> bool:
        return self._agreeing >= self._needed

    def add(self, plan: Plan, candidate: Candidate | None) -> None:
        self._unread[plan.index] = plan, candidate
        while self.starts in self._unread and not self.reached:
            plan, candidate = self._unread.pop(self.starts)
            self.starts += 1
            if candidate is not None:
                self._read(plan, candidate)

    def _read(self, plan: Plan, candidate: Candidate) -> None:
        best = candidate if self.best is None else self.best[1]
        tolerances = [each.tolerance for each in (best, candidate) if each.tolerance < float("inf")]
        same = abs(candidate.promise - best.promise) <= sum(tolerances)
        is_better = self.best is None or candidate.score > best.score
        if is_better:
            self.best = plan, candidate
            if not same:
                self._agreeing = 0
        # A start that refines an earlier result would only find that again.
        independent = not all_strategies()[plan.strategy].refines
        if (same or is_better) and independent and candidate.tolerance < float("inf"):
            self._agreeing += 1
