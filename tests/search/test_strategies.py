import numpy as np
import pytest

from grassview import InputError, Packing, Search, optimize, squared_distances
from grassview.search.kernels.orthoplex import padded, roll
from grassview.search.kernels.workspace import aligned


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


def test_a_tournament_that_is_cut_short_still_gives_a_good_packing():
    search = Search(7, 2, 42, strategies=["tournament"], effort=100, jobs=1, watch=True)
    for snapshot in search:
        if snapshot.best_value > 1.33:
            search.stop()
    assert (search.result.starts, search.result.stopped) == (1, "interrupted") and search.result.value > 1.33


def test_simmering_melts_a_poor_packing_into_the_best():
    stuck = Packing(np.tile(np.eye(3), (5, 1)))
    result = optimize(3, 1, 15, start=stuck, strategies=["simmering"], starts=8, jobs=1)
    assert result.value == pytest.approx(np.sin(np.radians(38.1349)) ** 2, abs=1e-5)
