from collections import Counter

import numpy as np
import pytest

from grassview import Packing, Search, least_squared_distance, optimize

CASES = {
    "lines": ((3, 1, 16), {}),
    "at the bound at once": ((3, 1, 6), {}),
    "geodesic": ((4, 2, 7), {"metric": "geodesic"}),
    "complements": ((5, 3, 8), {"metric": "max-angle"}),
    "a start": ((3, 1, 12), {"start": Packing.random(3, 1, 12, 0)}),
    "a group": ((3, 1, 15), {"group": np.eye(3)[[1, 2, 0]]}),
    "annealing": ((3, 1, 14), {"strategies": ["annealing"]}),
    "the paper": ((3, 1, 7), {"strategies": ["paper"]}),
}


@pytest.mark.parametrize(("cell", "settings"), CASES.values(), ids=CASES)
def test_the_first_descent_goes_from_scatter_to_a_local_optimum(cell, settings):
    search = Search(*cell, starts=4, jobs=1, watch="first", **settings)
    snapshots = list(search)
    descent, metric = snapshots[-1].descent, search.result.metric
    assert snapshots[-1].descent_done and 20 < len(descent) <= 300
    assert all(each.descent == descent[: len(each.descent)] for each in snapshots)
    assert descent[0].step == 0 and np.all(np.diff([each.step for each in descent]) > 0)
    assert descent[0].value < 0.7 * descent[-1].value
    for each in (descent[0], descent[-1]):
        assert each.value == pytest.approx(least_squared_distance(each.packing, metric), abs=1e-9)
    if "group" not in settings:
        further = optimize(*cell, metric=metric, start=descent[-1].packing, starts=1)
        assert further.value == pytest.approx(descent[-1].value, abs=1e-5)
    assert search.result.packing == optimize(*cell, starts=4, jobs=1, **settings).packing


def test_both_methods_first_descents_come_even_if_ours_ends_the_search():
    *_, last = Search(3, 1, 6, strategies=["fresh", "paper"], starts=50, jobs=1, watch="first")
    assert last.rival_done and last.rival[0].step == 0
    assert last.rival[-1].value == pytest.approx(0.8, abs=1e-3)
    assert last.rival[-1].step > 10 * last.descent[-1].step


def test_outcomes_say_which_local_optimum_they_reached():
    search = Search(3, 1, 16, starts=30, effort=0.1, jobs=1)
    outcomes = [each for snapshot in search for each in snapshot.outcomes if each.optimum is not None]
    for each in outcomes:
        assert each.value == pytest.approx(least_squared_distance(each.packing))
        assert least_squared_distance(each.polished()) == pytest.approx(each.optimum, abs=2 * each.tolerance)
    assert Counter(round(each.optimum, 3) for each in outcomes)[round(search.result.value, 3)] > 3
