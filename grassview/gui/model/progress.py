"""The record of a search, as the convergence panel draws it."""

from dataclasses import dataclass, field

from grassview.geometry import Metric
from grassview.search.results import Frame, Outcome, Snapshot

_MOST_OUTCOMES = 3000


@dataclass
class Progress:
    space: tuple[int, int, int]
    metric: Metric
    status: str = ""
    best_value: float | None = None
    descent: tuple[Frame, ...] = ()
    method: str = "portfolio"  # whose descent that is: "portfolio" or "paper"
    rival: tuple[Frame, ...] = ()  # the last descent of the other method, in the same cell
    outcomes: list[Outcome] = field(default_factory=list)

    def absorb(self, snapshot: Snapshot) -> None:
        self.best_value = snapshot.best_value
        self.outcomes += snapshot.outcomes
        if len(self.outcomes) > _MOST_OUTCOMES:
            best = max(self.outcomes, key=lambda outcome: outcome.value)
            self.outcomes = sorted({best, *self.outcomes[::2]}, key=lambda outcome: outcome.index)
        if snapshot.descent:
            self.show(snapshot.descent, "paper" if snapshot.strategy == "paper" else "portfolio")
            self.rival = snapshot.rival or self.rival

    def show(self, descent: tuple[Frame, ...], method: str) -> None:
        if method != self.method:
            self.rival = self.descent
        self.descent, self.method = descent, method
