import numpy as np
import pytest

from grassview import Metric, atlas_packing, least_squared_distance, simplex_bound
from grassview.search.bath import Bath
from grassview.search.reduction import ReducedProblem
from grassview.search.shortlist import Shortlist
from grassview.search.strategies import all_strategies
from grassview.search.trial import NO_CUTOFF, Observer, Plan, Trial


def trial_of(cell, effort=1e9, index=0, **plan):
    return Trial(
        ReducedProblem(*cell, Metric.CHORDAL).problem, Plan(index, "", effort, **plan), 0, Observer()
    )


@pytest.mark.parametrize("cell", [(3, 1, 60), (5, 2, 30), (7, 2, 23)])
def test_two_quenches_are_alike_when_frozen_and_unlike_when_molten(cell):
    """Of 23 planes in R⁷ nearly all pairs touch, and of 60 lines few."""
    trial = trial_of(cell)
    bath = Bath(trial, trial.scatter(), 0.2)

    def likeness(heat):
        patterns = []
        for _ in range(3):
            bath.hold(heat, 400)
            bath.quench()
            patterns.append(bath.pattern())
        return patterns[1] @ patterns[2]

    assert likeness(0.6) < 0.3 and likeness(0.001) > 0.9


def test_simmering_finds_each_cells_own_freezing_point(monkeypatch):
    heats = []
    hold = Bath.hold
    monkeypatch.setattr(Bath, "hold", lambda bath, heat, steps: (heats.append(heat), hold(bath, heat, steps)))

    def settled_heat(cell):
        all_strategies()["wandering"].run(trial_of(cell, effort=30_000))
        return np.median(heats[-20:])

    assert settled_heat((8, 2, 26)) < 0.08 < 0.13 < settled_heat((6, 2, 29)) < 0.4


def test_a_hard_packing_survives_a_cool_soft_bath():
    best = atlas_packing(10, 2, 50, own=False)
    trial = trial_of(best.space)
    state = trial.place(best.bases, least_squared_distance(best))
    level = trial.settle(state.strict_copy(), 0.1)
    bath = Bath(trial, state, 0.25)
    bath.hold(0.02, 200)
    assert bath.quench() == pytest.approx(level, abs=5e-4)


def test_levels_rank_packings_as_their_optima_do():
    trial = trial_of((5, 2, 24))
    states = [trial.scatter() for _ in range(30)]
    levels = [trial.settle(state, 0.08) for state in states]
    optima = [trial.screen(state, 0.05, NO_CUTOFF, limit=2000) for state in states]
    assert np.corrcoef(levels, optima)[0, 1] > 0.8


def test_a_shortlist_relaxes_only_new_leaders(monkeypatch):
    trial = trial_of((3, 1, 8))
    relaxed = []
    monkeypatch.setattr(trial, "place", lambda bases, level: level)
    monkeypatch.setattr(trial, "relax", lambda level, softness: relaxed.append(level))
    state = trial_of((3, 1, 8)).scatter()
    shortlist = Shortlist(trial, 0.05)
    for batch in ([1, 5, 2], [5, 4], [3], [2], [3.5, 5]):
        for level in batch:
            shortlist.add(state, level)
        shortlist.end_batch()
    assert relaxed == [5, 4, 3, 3.5]


def test_optima_are_told_apart_more_finely_near_the_bound():
    cell = (13, 2, 40)
    near = trial_of(cell, record=simplex_bound(*cell) - 2e-5).resolution
    assert near == pytest.approx(1e-7) and trial_of(cell, record=1.5).resolution > 100 * near
