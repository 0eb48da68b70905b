"""Which strategy the next start uses, and which earlier result it builds on."""

from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np

from grassview.search.strategies import Strategy
from grassview.search.trial import Candidate, Plan

_ELITE = 8
_REWARDS = (2.2, 1.2, 0.7, 0.5)
_FULL_EFFORT = 10_000


@dataclass(eq=False)
class _Line:
    """The best of one line of descent. Lines stay apart so that one basin does not fill the pool."""

    candidate: Candidate
    tries: int = 0


class Portfolio:
    """Shares out work by what has paid. It counts work, never time, so that a search repeats exactly."""

    def __init__(
        self, strategies: list[Strategy], seed: int, width: float, effort: float, given: list[Candidate]
    ) -> None:
        self._strategies = {strategy.name: strategy for strategy in strategies}
        self._rng = np.random.default_rng([seed, 2**32])
        self._same, self._effort, self._given = 2e-5 * width, effort, given
        self._lines = [_Line(candidate) for candidate in given]
        self._given_lines = list(self._lines)
        self._record = max((candidate.value for candidate in given), default=-np.inf)
        self._work: Counter[str] = Counter()
        self._gains: defaultdict[str, float] = defaultdict(float)
        self._finds: defaultdict[str, list[float]] = defaultdict(list)
        self._parents: dict[int, _Line] = {}
        # Where the paper's method runs beside ours, its first start directly follows our first.
        self.paper_index = max(1, len(given))

    def _share(self, strategy: Strategy) -> float:
        """Refiners earn by their recent gains, and explorers by the rank of their two best results."""
        share = strategy.share or 1
        if strategy.refines:
            return share * (0.8 + min(self._gains[strategy.name], 3))
        own = self._finds[strategy.name]
        if len(own) < 2:
            return share
        ahead = sum(len(other) == 2 and sum(other) > sum(own) + self._same for other in self._finds.values())
        return share * _REWARDS[min(ahead, len(_REWARDS) - 1)]

    def plan(self, index: int) -> Plan:
        # The first starts are short, so that an easy cell is done in milliseconds.
        effort = min(_FULL_EFFORT * self._effort, 400 * (1 + index) * max(1, self._effort))
        usable = [each for each in self._strategies.values() if self._lines or not each.refines]
        if index < len(self._given):
            self._parents[index] = self._given_lines[index]
            name = next(iter(self._strategies)) if all(each.rival for each in usable) else "resume"
            return Plan(index, name, effort, self._record if index else -np.inf, parent=self._given[index])
        if not usable or (index == 0 and "fresh" in self._strategies):
            return Plan(index, "fresh", effort)
        chosen = min(usable, key=lambda each: (self._work[each.name] + effort) / self._share(each))
        if index == self.paper_index:
            chosen = next((each for each in usable if each.rival), chosen)
        self._work[chosen.name] += int(effort)
        parent = None
        if chosen.refines:
            weights = np.array(
                [1 / ((1 + rank) ** 1.5 * (3 + line.tries)) for rank, line in enumerate(self._lines)]
            )
            line = self._parents[index] = self._lines[
                self._rng.choice(len(weights), p=weights / weights.sum())
            ]
            line.tries += 1
            parent = line.candidate
        entry = self._lines[-1].candidate.promise if len(self._lines) == _ELITE else -np.inf
        symmetric = [line.candidate.orbits for line in self._lines if line.candidate.orbits is not None]
        return Plan(index, chosen.name, effort, self._record, entry, parent, symmetric)

    def absorb(self, plan: Plan, candidate: Candidate | None, steps: float) -> None:
        """Learn from a finished start that took the work of so many `steps`."""
        line = self._parents.pop(plan.index, None)
        # A strategy that gives up at once is charged all the same, or it would be chosen for ever.
        self._work[plan.strategy] += int(max(steps, plan.effort / 2) - plan.effort)
        self._gains[plan.strategy] *= 0.85
        if candidate is None:
            return
        self._record = max(self._record, candidate.value)
        if line is None:
            self._finds[plan.strategy] = sorted([*self._finds[plan.strategy], candidate.promise])[-2:]
        if any(abs(other.candidate.promise - candidate.promise) < self._same for other in self._lines):
            return
        if line is None:
            self._lines.append(_Line(candidate))
        elif candidate.promise > line.candidate.promise:
            self._gains[plan.strategy] += 1 if candidate.value >= self._record else 0.3
            line.candidate = Candidate(
                candidate.bases, candidate.value, candidate.promise, line.candidate.orbits
            )
            line.tries = 0
            if line not in self._lines:
                self._lines.append(line)
        self._lines.sort(key=lambda each: -each.candidate.promise)
        del self._lines[_ELITE:]
