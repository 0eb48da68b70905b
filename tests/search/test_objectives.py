from itertools import combinations

import numpy as np
import pytest

from grassview import InputError, Packing, Search, chordal_distance, construct, min_angle_deg, optimize


def line_energy(lines):
    return sum(1 / np.linalg.norm(u - sign * v) for u, v in combinations(lines, 2) for sign in (1, -1))


def test_thirty_lines_have_the_energy_that_dirgen_finds_and_agree_on_any_number_of_threads():
    result, other = (optimize(3, 1, 30, objective="energy", agree=3, starts=99, jobs=jobs) for jobs in (1, 3))
    assert result.value == pytest.approx(line_energy(result.packing.bases[:, 0]), abs=1e-9)
    assert result.value == pytest.approx(764.4323, abs=5e-5)
    assert (result.stopped, result.packing, result.starts) == ("agreed", other.packing, other.starts)
    assert 3 <= result.starts < 20


def test_equidistant_planes_have_the_least_possible_energy():
    result = optimize(4, 2, 10, objective="energy", starts=40, jobs=1)
    assert result.value == pytest.approx(
        sum(1 / chordal_distance(*pair) for pair in combinations(result.packing, 2))
    )
    assert (result.stopped, result.value) == ("bound", pytest.approx(45 / np.sqrt(10 / 9), abs=1e-10))


def test_an_energy_is_shown_falling_and_its_target_is_a_ceiling():
    search = Search(3, 1, 40, objective="energy", target=1400, starts=9, jobs=1, watch="first")
    *_, last = search
    values = [each.value for each in last.descent]
    assert search.objective.lower_is_better and search.result.stopped == "target"
    assert np.all(np.diff(values) < 1e-9) and values[-1] < 1400 < values[0]
    assert values[0] == pytest.approx(line_energy(last.descent[0].packing.bases[:, 0]))


@pytest.mark.parametrize("objective", ["distance", "energy"])
def test_the_rest_of_the_icosahedron_is_found_around_three_of_its_axes(objective):
    kept = construct("icosahedron").take([4, 0, 2])
    packing = optimize(3, 1, 6, keep=kept, objective=objective, starts=8, jobs=1).packing
    assert packing.take(range(3)) == kept
    assert min_angle_deg(packing) == pytest.approx(63.4349, abs=1e-3)


@pytest.mark.parametrize(
    "name", ["fresh", "annealing", "hopping", "reheating", "reinsertion", "simmering", "paper"]
)
def test_no_strategy_moves_kept_members(name):
    """They are put back in the end, so had they moved, the kernels' value would not be the packing's."""
    kept = Packing.random(5, 3, 9, 0)
    search = Search(5, 3, 13, keep=kept, strategies=[name], starts=8, effort=0.05, jobs=1)
    outcomes = [each for snapshot in search for each in snapshot.outcomes if each.strategy == name]
    assert outcomes
    for outcome in outcomes:
        packing = outcome.packing
        assert packing.take(range(9)) == kept
        least = min(chordal_distance(packing[i], packing[j]) for j in range(9, 13) for i in range(j))
        assert outcome.value == pytest.approx(least**2, abs=1e-9)


@pytest.mark.parametrize(("objective", "value"), [("distance", 1), ("energy", 5 * np.sqrt(2))])
def test_kept_members_that_coincide_do_not_hold_the_rest_back(objective, value):
    result = optimize(3, 1, 4, keep=[[0, 0, 1], [0, 0, 1]], objective=objective, starts=3, jobs=1)
    assert result.value == pytest.approx(value, abs=1e-8)


def test_three_shells_beat_chengs_published_score():
    labels = np.array(["a", "b", "c"] * 10)
    result = optimize(3, 1, 30, subsets=labels, starts=12, jobs=1)
    shells = [min_angle_deg(result.packing.bases[labels == label]) for label in "abc"]
    assert np.degrees(result.value) == pytest.approx((np.mean(shells) + min_angle_deg(result.packing)) / 2)
    assert np.degrees(result.value) > 34.167


@pytest.mark.parametrize("objective", ["distance", "energy"])
def test_the_weight_trades_the_spread_within_subsets_for_that_of_all(objective):
    def angles(within):
        settings = {"subsets": [0] * 6 + [1] * 6, "within": within, "starts": 6, "jobs": 1}
        packing = optimize(3, 1, 12, objective=objective, **settings).packing
        return min(min_angle_deg(packing.bases[:6]), min_angle_deg(packing.bases[6:])), min_angle_deg(packing)

    (own, whole), (own_neglected, whole_favoured) = angles(1), angles(0)
    assert own == pytest.approx(63.4349, abs=1e-3) and own_neglected < 50
    assert whole_favoured > whole


def test_the_energy_of_subsets_with_kept_members():
    kept = Packing.random(3, 1, 5, 1)
    labels = np.array([0] * 8 + [1] * 4)
    result = optimize(3, 1, 12, objective="energy", keep=kept, subsets=labels, within=0.25, starts=3, jobs=1)
    lines = result.packing.bases[:, 0]
    own = np.mean([(12 / 8) ** 2 * line_energy(lines[:8]), (12 / 4) ** 2 * line_energy(lines[8:])])
    assert result.value == pytest.approx(0.25 * own + 0.75 * line_energy(lines))


def test_an_energy_under_a_group_keeps_it():
    turn = np.eye(3)[[1, 2, 0]]
    lines = optimize(3, 1, 12, objective="energy", group=turn, starts=3, jobs=1).packing.bases[:, 0]
    assert np.abs(lines @ turn @ lines.T).max(axis=1) == pytest.approx(1, abs=1e-12)
    assert line_energy(lines) < 109


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"objective": "beauty"}, "choose from distance, energy"),
        ({"keep": np.eye(4)}, r"must lie in G\(3,1\)"),
        ({"keep": np.ones((5, 3))}, "between 1 and 4"),
        ({"keep": np.zeros((1, 3))}, "rank 0"),
        ({"subsets": [0, 1]}, "a label for each of the 5"),
        ({"subsets": [0, 0, 1, 1, 1], "within": 1.5}, "within must be at most 1"),
        ({"subsets": [0, 0, 1, 1, 1], "start": np.eye(3)}, "all 5 subspaces"),
        ({"keep": np.eye(3), "group": np.eye(3)}, "cannot be combined"),
        ({"keep": np.eye(3), "strategies": ["symmetric"]}, "cannot keep subspaces fixed"),
        ({"objective": "energy", "strategies": ["paper"]}, "needs the objective distance"),
        ({"strategies": ["exchange"]}, "two subsets"),
    ],
)
def test_terms_that_do_not_fit_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        Search(3, 1, 5, **settings)
