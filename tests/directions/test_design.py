import numpy as np
import pytest

from grassview import InputError, construct
from grassview.directions.design import design_gradients, plan_design
from grassview.directions.score import score_gradients
from grassview.directions.table import GradientTable

QUICK = {"starts": 6, "jobs": 1}
OLD = GradientTable([[0, 0, 0], [0.7071, 0, -0.7071], [0, 1, 0], [0.6, 0, 0.8]], [5, 995, 1005, 3000])


def test_each_objective_wins_at_its_own_measure():
    by_energy = score_gradients(design_gradients({1000: 30}, **QUICK)).combined
    by_angle = score_gradients(design_gradients({1000: 30}, objective="angle", **QUICK)).combined
    # MRtrix's dirgen reaches 764.4323.
    assert by_energy.energy < 764.43235 < by_angle.energy
    assert by_angle.min_angle_deg > by_energy.min_angle_deg + 0.5
    assert by_energy.asymmetry < 0.005


def test_several_shells_are_spread_within_and_between_and_repeat():
    table = design_gradients([(3000, 10), (1000, 10), (2000, 10)], b0=3, objective="angle", **QUICK)
    score = score_gradients(table)
    assert table.b_values[:5].tolist() == [0, 1000, 2000, 3000, 1000]
    assert np.flatnonzero(table.is_b0).tolist() == [0, 11, 22]
    assert score.cheng_score_deg > 33
    assert not score.warnings
    assert design_gradients({1000: 10, 2000: 10, 3000: 10}, b0=3, objective="angle", **QUICK) == table


def test_kept_rows_come_first_to_the_last_digit():
    table = design_gradients({1000: 9, 2000: 6}, b0=2, keep=OLD, **QUICK)
    assert table.take(range(4)) == OLD
    assert table.describe() == "9 at b = 1000, 6 at b = 2000, 1 at b = 3000 and 2 at b = 0"
    assert score_gradients(table).combined.min_angle_deg > 15


def test_the_missing_line_of_the_icosahedron_is_found():
    five = GradientTable(construct("icosahedron").bases[:5, 0], [1] * 5, "unknown")
    table = design_gradients({700: 6}, keep=five, **QUICK)
    assert score_gradients(table).shells[0].min_angle_deg == pytest.approx(63.4349, abs=1e-3)


@pytest.mark.parametrize(
    ("shells", "keep", "message"),
    [
        ({}, None, "needs a shell"),
        ({1000: 1}, None, "at least 2"),
        ({1000: 6, 1020: 6}, None, "would be read as one shell"),
        ({5: 6, 1000: 6}, None, "would count as b = 0"),
        ({1000: 10**9}, None, "above the limit"),
        ({1000: 1}, OLD, "has 2 directions at b = 1000"),
        ({1000: 2}, OLD, "already has all"),
        ({1000: 9}, GradientTable(np.eye(3), [0.5, 1, 1], "relative"), "--b-max"),
    ],
)
def test_an_impossible_request_is_named(shells, keep, message):
    with pytest.raises(InputError, match=message):
        plan_design(shells, keep=keep)
