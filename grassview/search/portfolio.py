"""Which strategy the next start uses, and which earlier result it builds on."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace

import numpy as np

from grassview.search.problem import Candidate, Problem
from grassview.search.strategies import Strategy
from grassview.search.trial import Plan

_ELITE = 8
_REWARDS = (1.6, 1.2, 0.9, 0.7)
# A start's steps, once the search is under way. The more freedom a packing has, the slower it must cool.
_STEPS_PER_FREEDOM = 100
_FULL_EFFORT = (10_000, 40_000)
# A small packing begins with a few starts of plain descents, which take less time than making one group.
_PLAIN_STARTS = 6
_SMALL_STEP_COST = 2.0
# The search has stopped gaining once this many starts, and this share of all so far, have raised the record
# by no more than luck would.
_BARREN_STARTS = 9
_BARREN_SHARE = 0.1


def lag(index: int) -> int:
    """How many of the starts just before this one may still be running when it is planned."""
    return 6 + index // 32


@dataclass(eq=False)
class _Lineage:
    """The best of a start and its refinements. Each counts once, so that one basin cannot fill the elite."""

    candidate: Candidate
    tries: int = 0


class Portfolio:
    """Shares out work by what has paid. It counts work, never time, so that a search repeats exactly."""

    def __init__(
        self, problem: Problem, strategies: list[Strategy], seed: int, effort: float, given: list[Candidate]
    ) -> None:
        self._strategies = {strategy.name: strategy for strategy in strategies}
        self._rng = np.random.default_rng([seed, 2**32])
        self._problem = problem
        self._effort = effort
        self._full_effort = effort * float(
            np.clip(_STEPS_PER_FREEDOM * problem.scales.freedom, *_FULL_EFFORT)
        )
        self._given = given
        is_small = problem.step_cost < _SMALL_STEP_COST
        self._wants_plain_starts = is_small and not any(each.is_paper for each in strategies)
        self._lineages = [_Lineage(candidate) for candidate in given]
        self._given_lineages = list(self._lineages)
        self._record = max((candidate.score for candidate in given), default=-np.inf)
        self._record_index = 0  # of the last start that raised the record noticeably
        self._work: Counter[str] = Counter()
        self._gains: defaultdict[str, float] = defaultdict(float)
        self._finds: defaultdict[str, list[float]] = defaultdict(list)
        self._parents: dict[int, _Lineage] = {}
        # Where the paper's method runs beside ours, its first start directly follows our first.
        self.paper_index = max(1, len(given))

    @property
    def _same(self) -> float:
        """Promises closer than this are taken for one optimum."""
        return self._problem.resolution(self._record) / 5

    def _share(self, strategy: Strategy) -> float:
        """Refiners earn by their recent gains, and explorers by the rank of their two best results."""
        share = strategy.share_for(self._problem) or strategy.reserve or 1
        if strategy.refines:
            return share * (0.8 + min(self._gains[strategy.name], 1))
        own = self._finds[strategy.name]
        if len(own) < 2:
            return share
        ahead = sum(len(other) == 2 and sum(other) > sum(own) + self._same for other in self._finds.values())
        return share * _REWARDS[min(ahead, len(_REWARDS) - 1)]

    def _choose_parent(self) -> _Lineage:
        """The better a lineage ranks and the less it has been tried in vain, the likelier it is."""
        ranks = 1 + np.arange(len(self._lineages))
        weights = 1 / (ranks**1.5 * [3 + lineage.tries for lineage in self._lineages])
        return self._lineages[self._rng.choice(len(weights), p=weights / weights.sum())]

    def _usable(self, index: int) -> list[Strategy]:
        """The strategies in reserve join in only while the search is not gaining."""
        possible = [each for each in self._strategies.values() if self._lineages or not each.refines]
        regular = [each for each in possible if not each.reserve]
        if index - self._record_index < max(_BARREN_STARTS, _BARREN_SHARE * index):
            return regular
        # They get no credit for the time that they sat out, or they would take every start until even.
        level = min(self._work[each.name] / self._share(each) for each in regular)
        for each in possible:
            if each.reserve:
                self._work[each.name] = max(self._work[each.name], int(level * self._share(each)))
        return possible

    def plan(self, index: int) -> Plan:
        # The first starts are short, so that an easy cell is done in milliseconds.
        effort = min(self._full_effort, 400 * (1 + index) * max(1, index / 6) ** 1.5 * max(1, self._effort))
        usable = self._usable(index)
        if index < len(self._given):
            self._parents[index] = self._given_lineages[index]
            name = next(iter(self._strategies)) if all(each.is_paper for each in usable) else "resume"
            return Plan(index, name, effort, self._record if index else -np.inf, parent=self._given[index])
        is_plain = index == 0 or (index < _PLAIN_STARTS and self._wants_plain_starts)
        if not usable or (is_plain and "fresh" in self._strategies):
            return Plan(index, "fresh", effort)
        chosen = min(usable, key=lambda each: (self._work[each.name] + effort) / self._share(each))
        if index == self.paper_index:
            chosen = next((each for each in usable if each.is_paper), chosen)
        if chosen.length:
            effort = chosen.length * self._full_effort
        elif chosen.refines:
            # A walk gains most in its first steps, and shorter ones leave time for more parents.
            effort *= 0.6
        self._work[chosen.name] += int(effort)
        parent = None
        if chosen.refines:
            lineage = self._parents[index] = self._choose_parent()
            lineage.tries += 1
            parent = lineage.candidate
        entry = self._lineages[-1].candidate.promise if len(self._lineages) == _ELITE else -np.inf
        symmetric = [
            lineage.candidate.orbits for lineage in self._lineages if lineage.candidate.orbits is not None
        ]
        return Plan(index, chosen.name, effort, self._record, entry, parent, symmetric)

    def absorb(self, plan: Plan, candidate: Candidate | None, steps: float) -> None:
        """Learn from a finished start that took the work of so many `steps`."""
        lineage = self._parents.pop(plan.index, None)
        # A strategy that gives up at once is charged all the same, or it would be chosen for ever.
        self._work[plan.strategy] += int(max(steps, plan.effort / 2) - plan.effort)
        self._gains[plan.strategy] *= 0.85
        if candidate is None:
            return
        if candidate.score > self._record + 2 * self._problem.scales.scatter:
            self._record_index = plan.index
        self._record = max(self._record, candidate.score)
        if lineage is None:
            self._finds[plan.strategy] = sorted([*self._finds[plan.strategy], candidate.promise])[-2:]
        if any(abs(other.candidate.promise - candidate.promise) < self._same for other in self._lineages):
            return
        if lineage is None:
            self._lineages.append(_Lineage(candidate))
        elif candidate.promise > lineage.candidate.promise:
            self._gains[plan.strategy] += 1 if candidate.score >= self._record else 0.3
            lineage.candidate = replace(candidate, orbits=lineage.candidate.orbits)
            lineage.tries = 0
            if lineage not in self._lineages:
                self._lineages.append(lineage)
        self._lineages.sort(key=lambda each: -each.candidate.promise)
        del self._lineages[_ELITE:]
