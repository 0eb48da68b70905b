import numpy as np
import pytest
from numpy.testing import assert_allclose

from grassview import Metric, Packing, least_squared_distance, squared_distances
from grassview.search.kernels.energy import KEEP, clear_multipliers, evaluate
from grassview.search.kernels.frames import retract
from grassview.search.kernels.pattern import potential
from grassview.search.orbits import balanced_sums, direct_sum, random_orbits
from grassview.search.swarm import Swarm
from grassview.search.warmup import warm_up

SEVEN = (1, 7, 1, 1, 0)
CELLS = [(3, 1, 11), (4, 2, 9), (7, 3, 10), (9, 4, 5), (4, 2, 85)]


@pytest.fixture(autouse=True, scope="module")
def compiled():
    warm_up(rival=True)


def check_gradient(swarm, function, rng):
    gradient, spare = swarm.work[0], swarm.work[1]
    function(swarm.x, gradient)
    direction = rng.standard_normal(len(swarm.x))
    values = []
    for step in (1e-6, -1e-6):
        moved = swarm.x + step * direction
        retract(moved, swarm.field.moving, swarm.field.n, swarm.field.m)
        values.append(function(moved, spare))
    assert (values[0] - values[1]) / 2e-6 == pytest.approx(gradient @ direction, rel=2e-5)


def energy(swarm):
    clear_multipliers(swarm.field, swarm.count)
    return lambda x, gradient: evaluate(swarm.field, x, gradient, 3.0, KEEP)[0]


@pytest.mark.parametrize("metric", Metric)
@pytest.mark.parametrize("cell", CELLS)
class TestAgainstPlainGeometry:
    def test_energy_and_its_gradient(self, cell, metric, rng):
        packing = Packing.random(*cell, rng)
        pairs = squared_distances(packing, metric)[np.triu_indices(packing.N, 1)]
        swarm, t = Swarm(packing.bases, metric), np.quantile(pairs, 0.2) + 0.01
        swarm.place(packing.bases, t)
        expected = 1.5 * np.sum(np.maximum(t - pairs, 0) ** 2) - t
        assert energy(swarm)(swarm.x, swarm.work[0]) == pytest.approx(expected)
        check_gradient(swarm, energy(swarm), rng)

    def test_the_papers_potential_and_its_gradient(self, cell, metric, rng):
        packing = Packing.random(*cell, rng)
        distances = np.sqrt(squared_distances(packing, metric)[np.triu_indices(packing.N, 1)])
        swarm, offset = Swarm(packing.bases, metric), distances.min() / 2

        def function(x, gradient):
            return potential(swarm.field, swarm.count, x, gradient, offset)[0]

        assert function(swarm.x, swarm.work[0]) == pytest.approx(np.sum(1 / (distances - offset)))
        check_gradient(swarm, function, rng)


def test_gradient_for_points_on_a_sphere(rng):
    swarm = Swarm(rng.standard_normal((13, 1, 3)), "points")
    check_gradient(swarm, energy(swarm), rng)


@pytest.mark.parametrize("count", [21, 23])
def test_a_symmetric_swarm_has_the_energy_of_the_whole_packing(count, rng):
    action, seed = direct_sum(SEVEN, balanced_sums(SEVEN, 6, False)[0]), np.zeros(1, np.uint64)
    bases, orbits = next(filter(None, (random_orbits(action, 2, count, seed) for _ in range(200))))
    bound, free = Swarm(bases, Metric.CHORDAL, orbits), Swarm(bases, Metric.CHORDAL)
    assert bound.free == 3 + count % 7
    assert_allclose(bound.bases(), free.bases(), atol=1e-12)
    assert energy(bound)(bound.x, bound.work[0]) == pytest.approx(energy(free)(free.x, free.work[0]))
    if count == 21:
        check_gradient(bound, energy(bound), rng)


def test_slicing_a_descent_does_not_change_it():
    ends = []
    for stride in (1, 7, 300):
        swarm = Swarm(Packing.random(5, 2, 12, 0).bases, Metric.CHORDAL)
        swarm.begin_descent(0.2, 1e-3)
        while swarm.progress["steps"] < 300:
            swarm.descend(min(swarm.progress["steps"] + stride, 300))
        ends.append(swarm.bases())
    assert all(np.array_equal(ends[0], end) for end in ends)
    assert swarm.least == pytest.approx(least_squared_distance(Packing(ends[0])), abs=1e-14)
