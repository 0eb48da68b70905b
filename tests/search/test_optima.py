import pytest

from grassview import Search, least_squared_distance
from grassview.search.optima import tally


def test_starts_are_counted_by_the_optimum_that_they_reach():
    optima, outcomes = (), []
    for snapshot in Search(3, 1, 30, starts=30, jobs=1, strategies=["fresh"]):
        optima = tally(optima, snapshot.outcomes)
        outcomes += snapshot.outcomes
    values = [each.value for each in optima]
    assert len(optima) > 1 and values == sorted(values, reverse=True)
    assert sum(each.count for each in optima) == sum(each.optimum is not None for each in outcomes)
    best = optima[0].outcome.polished()
    assert optima[0].count == sum(abs((each.optimum or 0) - values[0]) < 1e-6 for each in outcomes)
    assert max(each.count for each in optima) > 1
    assert least_squared_distance(best) == pytest.approx(values[0], abs=1e-6)
    assert tally((), outcomes, lower_is_better=True)[0].value == min(values)
