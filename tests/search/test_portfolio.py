from collections import Counter

import numpy as np

from grassview import Metric
from grassview.search.portfolio import Portfolio
from grassview.search.problem import Candidate
from grassview.search.reduction import ReducedProblem
from grassview.search.settings import strategies_of


def shares(outcome, names=None, starts=400):
    problem = ReducedProblem(3, 1, 20, Metric.CHORDAL).problem
    portfolio = Portfolio(problem, strategies_of(names, problem), seed=0, effort=1.0, given=[])
    counts = Counter()
    for index in range(starts):
        plan = portfolio.plan(index)
        counts[plan.strategy] += 1
        value, steps = outcome(plan)
        portfolio.absorb(plan, value and Candidate(np.zeros(0), value, value), steps)
    return counts


def test_time_goes_to_the_strategy_that_pays():
    def favouring(name):
        return shares(lambda plan: (1 + (plan.strategy == name) + len(plan.strategy) / 100, plan.effort))

    assert favouring("symmetric")["symmetric"] > 2 * favouring("annealing")["symmetric"]


def test_a_strategy_that_gives_up_at_once_does_not_starve_the_rest():
    counts = shares(lambda plan: (None, 0) if plan.strategy == "symmetric" else (1, plan.effort))
    assert counts["symmetric"] < 150 and len(counts) == 11


def test_the_reserves_are_called_on_only_once_the_search_has_stopped_gaining():
    reserves = {"tournament", "simmering", "wandering"}
    assert not reserves & set(shares(lambda plan: (1 + plan.index, plan.effort)))
    assert not reserves & set(shares(lambda plan: (1, plan.effort), starts=9))
    barren = shares(lambda plan: (1, plan.effort))
    assert reserves < set(barren) and 150 < sum(barren[name] for name in reserves) < 250


def test_a_reserve_that_is_asked_for_by_name_runs_from_the_beginning():
    assert shares(lambda plan: (1 + plan.index, plan.effort), ["annealing", "simmering"], 20)["simmering"] > 1
