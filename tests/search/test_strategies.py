from dataclasses import replace

import numpy as np
import pytest

from grassview import InputError, Metric, Packing, Search, min_angle_deg, optimize, squared_distances
from grassview.search.bath import Bath
from grassview.search.kernels.orthoplex import padded, roll
from grassview.search.kernels.workspace import aligned
from grassview.search.reduction import ReducedProblem
from grassview.search.strategies import all_strategies
from grassview.search.strategies.annealing import cool
from grassview.search.trial import NO_CUTOFF, Observer, Plan, Trial


@pytest.mark.parametrize(("n", "count"), [(1, 2), (2, 9), (3, 7)])
def test_a_step_towards_the_orthoplex_goes_down_the_gradient_in_every_lane(n, count, rng):
    m, size, step = 2 * n, padded(n * (2 * n + 1)), 1e-7
    before = [Packing.random(m, n, count, rng) for _ in range(8)]
    x, velocity, points, pulls, products = (
        aligned(8 * length)
        for length in (*[count * n * m] * 2, *[padded(count) * size] * 2, count * padded(count))
    )
    x[:] = np.stack(before, axis=-1).ravel()
    roll(x, velocity, points, pulls, products, count, n, step, 1.0, 1)

    def misses(packing):
        return (m / 4 - squared_distances(packing)) * (1 - np.eye(count))

    for lane, packing in enumerate(before):
        assert np.allclose(products.reshape(count, -1, 8)[:, :count, lane], misses(packing))
        after = Packing(x.reshape(count, n, m, 8)[..., lane])
        fall = (np.square(misses(packing)).sum() - np.square(misses(after)).sum()) / 2
        assert fall == pytest.approx(4 * np.square(velocity[lane::8]).sum() / step, rel=1e-4)


@pytest.mark.parametrize(("m", "N"), [(4, 18), (6, 33), (6, 34)])
def test_complementary_pairs_reach_the_orthoplex_bound(m, N):
    result = optimize(m, m // 2, N, strategies=["orthoplex"], starts=20, jobs=1)
    assert (result.stopped, result.value) == ("bound", pytest.approx(m / 4, abs=1e-8))


@pytest.mark.parametrize("cell", [(5, 2, 16), (4, 2, 19), (18, 9, 4)])
def test_complementary_pairs_say_where_they_apply(cell):
    with pytest.raises(InputError, match="m = 2n ≤ 16 and N ≤"):
        optimize(*cell, strategies=["orthoplex"], starts=1, jobs=1)


def test_one_tournament_finds_the_63_lines_of_e7():
    result = optimize(7, 1, 63, strategies=["tournament"], starts=1, jobs=1)
    assert result.value == pytest.approx(0.75, abs=1e-9)
    assert optimize(7, 1, 63, strategies=["fresh"], starts=1, jobs=1).value < 0.72


def test_a_tournament_that_is_cut_short_still_gives_a_good_packing():
    search = Search(7, 2, 42, strategies=["tournament"], effort=100, jobs=1, watch=True)
    for snapshot in search:
        if snapshot.best_value > 1.33:
            search.stop()
    assert (search.result.starts, search.result.stopped) == (1, "interrupted") and search.result.value > 1.33


@pytest.fixture
def knock_out(monkeypatch):
    def disable(name):
        monkeypatch.setitem(all_strategies(), name, replace(all_strategies()[name], run=lambda trial: None))

    return disable


@pytest.fixture(scope="module")
def stuck():
    """A local optimum of 19 lines, well short of the best, 33.2115°."""
    ends = [optimize(3, 1, 19, start=Packing.random(3, 1, 19, seed), starts=1).packing for seed in range(8)]
    return min(ends, key=min_angle_deg)


@pytest.mark.parametrize("name", ["hopping", "reheating", "reinsertion", "simmering"])
def test_a_walk_leaves_a_local_optimum_for_the_best(name, stuck, knock_out):
    settings = {"start": stuck, "strategies": [name], "starts": 14, "jobs": 1}
    assert min_angle_deg(optimize(3, 1, 19, **settings).packing) == pytest.approx(33.2115, abs=1e-3)
    knock_out(name)
    assert min_angle_deg(optimize(3, 1, 19, **settings).packing) < 33.15


def test_exchanges_sort_out_subsets(knock_out):
    settings = {"subsets": np.arange(15) // 5, "jobs": 1}
    poor = min(
        (optimize(3, 1, 15, start=Packing.random(3, 1, 15, seed), starts=1, **settings) for seed in range(4)),
        key=lambda result: result.value,
    )
    settings |= {"start": poor.packing, "strategies": ["exchange"], "starts": 10}
    assert np.degrees(optimize(3, 1, 15, **settings).value) == pytest.approx(47.450, abs=1e-3)
    knock_out("exchange")
    assert np.degrees(optimize(3, 1, 15, **settings).value) < 47.3


@pytest.mark.parametrize(
    "name", ["fresh", "annealing", "neighbours", "symmetric", "symmetric-annealing", "wandering", "paper"]
)
def test_a_strategy_from_scratch_finds_the_seven_lines(name, knock_out):
    settings = {"strategies": [name], "starts": 25, "jobs": 1, "target": 2 / 3 - 1e-6}
    assert optimize(3, 1, 7, **settings).stopped in ("target", "bound")
    knock_out(name)
    assert optimize(3, 1, 7, **settings).stopped == "starts"


def test_resuming_descends_from_the_given_packing(knock_out):
    """The winner is polished in any case, so it is the start's own outcome that tells."""

    def outcomes():
        search = Search(3, 1, 6, start=Packing.random(3, 1, 6, 0), starts=1)
        return [(each.strategy, each.value) for snapshot in search for each in snapshot.outcomes]

    assert outcomes() == [("resume", pytest.approx(0.8, abs=1e-6))]
    knock_out("resume")
    assert outcomes() == []


def test_cooling_ends_in_better_basins_than_the_same_descents_without_it(monkeypatch):
    problem = ReducedProblem(5, 2, 30, Metric.CHORDAL).problem

    def optimum(index):
        trial = Trial(problem, Plan(index, "annealing", 4000), 0, Observer())
        state = trial.scatter()
        return trial.screen(state, cool(trial, state, 4000), NO_CUTOFF)

    cooled = [optimum(index) for index in range(24)]
    monkeypatch.setattr(Bath, "anneal", lambda *_: None)
    plain = [optimum(index) for index in range(24)]
    assert np.mean(cooled) > np.mean(plain) + 0.5 * np.std(plain)


@pytest.mark.parametrize(
    ("name", "is_its_own"),
    [
        ("symmetric", lambda state: state.free < state.problem.N),
        ("symmetric-annealing", lambda state: state.free < state.problem.N),
        ("neighbours", lambda state: state.problem.N != 20),
    ],
)
def test_a_strategy_begins_from_its_own_kind_of_packing(name, is_its_own):
    states = []
    observer = Observer()
    observer.placed = states.append
    trial = Trial(ReducedProblem(3, 1, 20, Metric.CHORDAL).problem, Plan(0, name, 1000), 0, observer)
    all_strategies()[name].run(trial)
    assert is_its_own(states[0])
    assert not is_its_own(states[-1]) and len(trial.best.bases) == 20
