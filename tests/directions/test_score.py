import math

import numpy as np
import pytest

from grassview import atlas_packing, construct
from grassview.directions import measures
from grassview.directions.score import score_gradients
from grassview.directions.table import GradientTable

ICOSAHEDRON = construct("icosahedron").bases[:, 0]


@pytest.mark.parametrize(
    ("b_values", "shells"),
    [
        ([5, 987, 1003, 1990, 2010], [995, 2000]),
        ([0, 100, 150, 200, 300], [100, 150, 200, 300]),
        ([0, 2950, 3000, 3050, 3200], [3000, 3200]),
        ([0, 1, 1, 2.5, 2.5], [1, 2.5]),
        ([0, 0.99e9, 0.995e9, 2e9, 2e9], [0.9925e9, 2e9]),
    ],
)
def test_b_values_group_into_shells_in_any_unit(b_values, shells):
    table = GradientTable(ICOSAHEDRON[:5], b_values)
    assert [shell.b for shell in table.shells] == shells
    assert table.is_b0.sum() == 1


def test_the_scores_of_the_axes_and_the_icosahedron():
    score = score_gradients(
        GradientTable([*ICOSAHEDRON, [0, 0, 0], *np.eye(3)], [2000] * 6 + [0] + [700] * 3)
    )
    axes, six = score.shells
    assert (score.b0, axes.b, axes.count, six.b, score.combined.count) == (1, 700, 3, 2000, 9)
    assert (axes.min_angle_deg, axes.energy) == pytest.approx((90, 3 * math.sqrt(2)))
    assert (axes.asymmetry, axes.condition) == (pytest.approx(3**-0.5), None)
    assert axes.hole_deg == pytest.approx(math.degrees(math.acos(3**-0.5)))
    assert (six.min_angle_deg, six.condition) == pytest.approx((math.degrees(math.atan(2)), 1))
    assert score.cheng_score_deg == pytest.approx(
        (90 + six.min_angle_deg) / 4 + score.combined.min_angle_deg / 2
    )
    assert six.standing() == "least angle equals the best known (63.43°); energy equals the least known"


def test_faults_are_named_with_their_rows():
    lines = atlas_packing(3, 1, 30).bases[:, 0]
    lines = lines * np.sign(lines[:, 2:] + 1e-9)
    lines[7] = lines[20] + [0.002, 0, 0]
    score = score_gradients(GradientTable([[0, 0, 0], *lines], [0] + [1000] * 30))
    assert score.shells[0].worst_pair == (8, 21)
    assert "rows 9 and 22 are near-duplicates" in score.warnings[0]
    assert "imbalanced" in score.warnings[1]
    assert "below the best known (27.00°)" in score.shells[0].standing()


def test_the_same_lines_on_two_shells():
    score = score_gradients(GradientTable([*ICOSAHEDRON, *-ICOSAHEDRON], [1000] * 6 + [2000] * 6))
    assert (score.combined.min_angle_deg, score.facts()["combined"]["energy"]) == (0, None)
    assert score.warnings[-1].startswith("between shells: rows 1 and 7")


def test_directions_in_a_plane_fit_nothing():
    angles = np.arange(8) * np.pi / 8
    score = score_gradients(GradientTable(np.c_[np.cos(angles), np.sin(angles), [0] * 8], [1000] * 8))
    assert (score.combined.condition, score.combined.hole_deg) == (math.inf, 90)
    assert "ill-conditioned" in score.warnings[-1]


def test_many_directions_are_measured_in_blocks_with_the_same_result(rng):
    points = rng.normal(size=(600, 3))
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    assert measures.energy(points) == pytest.approx(measures.pair_energies(points).sum() / 2)
    probes = rng.normal(size=(5000, 3))
    cosines = np.abs(probes @ points.T).max(axis=1) / np.linalg.norm(probes, axis=1)
    assert 0 < measures.largest_hole(points)[1] - np.degrees(np.arccos(cosines.min())) < 1.5


def test_new_b_values_do_not_turn_a_trace_image_into_b0():
    vectors = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 0], [0, 0, 0]]
    table = GradientTable(vectors, [5, 1000, 2000, 1000, 2000]).with_b_values([700, 3000])
    assert table.b_values.tolist() == [0, 700, 3000, 700, 3000]
