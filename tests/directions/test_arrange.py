import itertools

import numpy as np
import pytest

from grassview import InputError, Packing, atlas_packing, construct
from grassview.directions import measures
from grassview.directions.arrange import arrange_gradients
from grassview.directions.signs import balanced_signs
from grassview.directions.table import GradientTable


def lines(count):
    return atlas_packing(3, 1, count).bases[:, 0]


def test_few_signs_are_the_best_of_all(rng):
    directions = lines(11)
    every = np.array(list(itertools.product([1, -1], repeat=11)))
    least = np.linalg.norm(every @ directions, axis=1).min()
    assert np.linalg.norm(balanced_signs(directions, rng) @ directions) == pytest.approx(least)


def test_the_atlas_sixty_become_balanced_with_usable_prefixes():
    arranged = arrange_gradients(GradientTable(lines(60), [1000] * 60)).directions
    assert measures.asymmetry(arranged) < 0.001
    # The limits are what MRtrix's dirorder gives its own 60 directions.
    for count, limit in ((20, 2.29), (30, 1.58), (45, 1.32)):
        assert measures.condition_numbers(arranged[:count])[4] < limit


def test_rows_are_only_moved_and_turned_and_every_prefix_has_its_shares():
    vectors = np.vstack([lines(10), lines(20), np.zeros((4, 3))])
    b_values = np.r_[990 + np.arange(10), [2000] * 20, 0, 5, 0, 1000]
    table = GradientTable(vectors, b_values, extra=np.c_[np.arange(34)])
    arranged = arrange_gradients(table)
    source = arranged.extra[:, 0].astype(int)
    assert sorted(source) == list(range(34))
    assert np.array_equal(np.abs(arranged.vectors), np.abs(vectors[source]))
    assert np.array_equal(arranged.b_values, b_values[source])
    assert (np.flatnonzero(arranged.is_b0).tolist(), source[-1]) == ([0, 11, 22], 33)
    assert np.abs(np.cumsum(arranged.shell_of == 0) - np.arange(1, 31) / 3).max() < 0.7
    assert all(measures.asymmetry(arranged.directions[shell.rows]) < 0.05 for shell in arranged.shells)
    assert arrange_gradients(table) == arranged
    assert arrange_gradients(table, keep_signs=True, keep_order=True) == table


@pytest.mark.parametrize("objective", ["energy", "angle"])
def test_the_best_six_are_found_among_others(rng, objective):
    vectors = np.vstack([Packing.random(3, 1, 30, seed=0).bases, construct("icosahedron").bases])[:, 0]
    table = GradientTable(rng.permutation(vectors), [1000] * 36)
    picked = arrange_gradients(table, count=6, objective=objective)
    assert measures.nearest_after(picked.directions)[1].min() == pytest.approx(63.4349, abs=1e-4)


def test_picking_is_in_proportion_and_cannot_add():
    table = GradientTable(np.vstack([lines(8), lines(16)]), [1000] * 8 + [2000] * 16)
    assert arrange_gradients(table, count=9, b0=1).describe() == "3 at b = 1000, 6 at b = 2000 and 1 at b = 0"
    with pytest.raises(InputError, match="25 directions from a table of 24"):
        arrange_gradients(table, count=25)
