import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import betaincinv
from scipy.stats import unitary_group

from grassview import Metric, Packing, least_squared_distance, projection_matrix, squared_distances
from grassview.search.groups import cyclic_recipe, unitary_forms
from grassview.search.objectives.distance import LeastDistance, PointDistance
from grassview.search.objectives.energy import Energy
from grassview.search.objectives.paper_potential import PaperPotential
from grassview.search.objectives.subset_distances import SubsetDistances
from grassview.search.orbits import balanced_sums, direct_sum, random_orbits
from grassview.search.problem import Problem, Subsets
from grassview.search.scales import beta_quantile
from grassview.search.state import DescentState

CELLS = [(3, 1, 11), (4, 2, 9), (7, 3, 10), (9, 4, 5), (4, 2, 85)]


def state_of(packing, objective, metric=Metric.CHORDAL, score=None, orbits=None, **terms):
    space = packing.grassmannian
    problem = Problem(space, packing.N, objective(space, metric), **terms)
    return DescentState(problem, packing.bases, score, orbits)


def pair_distances(packing, metric=Metric.CHORDAL):
    return squared_distances(packing, metric)[np.triu_indices(packing.N, 1)]


def check_gradient(state, rho, rng):
    state.evaluate(rho)
    gradient = state.work[0].copy()
    origin = state.x.copy()
    direction = rng.standard_normal(len(origin))
    values = []
    for step in (1e-6, -1e-6):
        state.x[:] = origin + step * direction
        state.retract()
        values.append(state.evaluate(rho)[0])
    assert (values[0] - values[1]) / 2e-6 == pytest.approx(gradient @ direction, rel=2e-5)


@pytest.mark.parametrize("cell", CELLS)
class TestAgainstPlainGeometry:
    @pytest.mark.parametrize("field", ["real", "complex"])
    @pytest.mark.parametrize("metric", Metric)
    def test_the_least_distance(self, cell, metric, field, rng):
        packing = Packing.random(*cell, rng, field=field)
        pairs = pair_distances(packing, metric if packing.n > 1 else Metric.CHORDAL)
        t = np.quantile(pairs, 0.2) + 0.01
        state = state_of(packing, LeastDistance, metric, score=t)
        f, score, _, _ = state.evaluate(3.0)
        assert f == pytest.approx(1.5 * np.sum(np.maximum(t - pairs, 0) ** 2) - t)
        assert score == pytest.approx(pairs.min())
        check_gradient(state, 3.0, rng)

    @pytest.mark.parametrize("metric", Metric)
    def test_the_papers_potential(self, cell, metric, rng):
        packing = Packing.random(*cell, rng)
        distances = np.sqrt(pair_distances(packing, metric if packing.n > 1 else Metric.CHORDAL))
        state = state_of(packing, PaperPotential, metric)
        offset = distances.min() / 2
        assert state.evaluate(offset)[0] == pytest.approx(np.sum(1 / (distances - offset)))
        assert state.evaluate(1.01 * distances.min())[0] == np.inf
        check_gradient(state, offset, rng)

    @pytest.mark.parametrize("objective", [Energy, SubsetDistances])
    def test_objectives_with_subsets(self, cell, objective, rng):
        packing = Packing.random(*cell, rng)
        labels = np.sort(np.arange(packing.N) % 3)
        labels[[0, -1]] = labels[[-1, 0]]
        state = state_of(packing, objective, subsets=Subsets(labels, 0.7))
        assert state.evaluate(3.0)[1] == pytest.approx(state.problem.score(packing.bases))
        check_gradient(state, 3.0, rng)


@pytest.mark.parametrize(
    ("cell", "field", "projected"),
    [
        ((8, 3, 9), "real", True),
        ((9, 3, 9), "real", False),
        ((8, 2, 9), "complex", True),
        ((9, 2, 9), "complex", False),
        ((19, 3, 5), "complex", False),
    ],
)
def test_projection_matrices_serve_only_small_spaces_and_both_ways_agree(cell, field, projected, rng):
    packing = Packing.random(*cell, rng, field=field)
    state = state_of(packing, LeastDistance, score=np.median(pair_distances(packing)))
    assert state.workspace.projected == projected
    assert state.evaluate(3.0)[1] == pytest.approx(least_squared_distance(packing), abs=1e-13)
    check_gradient(state, 3.0, rng)


@pytest.mark.parametrize("objective", [Energy, SubsetDistances])
def test_other_objectives_of_complex_lines(objective, rng):
    packing = Packing.random(3, 1, 11, rng, field="complex")
    state = state_of(packing, objective, subsets=Subsets(np.arange(11) // 4, 0.7))
    assert state.evaluate(3.0)[1] == pytest.approx(state.problem.score(packing.bases))
    check_gradient(state, 3.0, rng)


@pytest.mark.parametrize("metric", [Metric.GEODESIC, Metric.MAX_ANGLE])
@pytest.mark.parametrize("n", [2, 3])
def test_near_a_right_angle_a_complex_distance_is_smooth_and_its_score_is_true(n, metric, rng):
    cosines = np.array([0.002, 0.5, 0.8][:n])
    tilted = np.hstack([np.diag(cosines), np.diag(np.sqrt(1 - cosines**2))])
    mixing, turn = (unitary_group.rvs(size, random_state=rng) for size in (n, 2 * n))
    packing = Packing(np.stack([np.eye(n, 2 * n), mixing @ tilted]) @ turn)
    distance = least_squared_distance(packing, metric)
    state = state_of(packing, LeastDistance, metric, score=distance + 0.5)
    assert state.evaluate(2.0)[1] == pytest.approx(distance, abs=1e-12)
    check_gradient(state, 2.0, rng)


def test_subsets_in_an_angular_metric(rng):
    packing = Packing.random(4, 2, 30, rng)
    state = state_of(packing, SubsetDistances, Metric.GEODESIC, subsets=Subsets(np.arange(30) // 15, 0.5))
    assert state.evaluate(3.0)[1] == pytest.approx(state.problem.score(packing.bases))
    check_gradient(state, 3.0, rng)


def test_gradient_for_points_on_a_sphere(rng):
    check_gradient(state_of(Packing.random(3, 1, 13, rng), PointDistance), 3.0, rng)


@pytest.mark.parametrize("objective", [LeastDistance, Energy])
@pytest.mark.parametrize("count", [21, 23])
def test_a_symmetric_state_is_judged_as_the_whole_packing(count, objective):
    seven = cyclic_recipe(7)
    representation = direct_sum(seven, balanced_sums(seven, 6, False)[0])
    seed = np.zeros(1, np.uint64)
    bases, orbits = next(filter(None, (random_orbits(representation, 2, count, seed) for _ in range(200))))
    bound = state_of(Packing(bases), objective, orbits=orbits)
    free = state_of(Packing(bases), objective)
    assert bound.free == 3 + count % 7
    assert_allclose(bound.bases(), free.bases(), atol=1e-12)
    assert bound.evaluate(3.0) == pytest.approx(free.evaluate(3.0))
    if count == 21:
        check_gradient(bound, 3.0, np.random.default_rng(0))


@pytest.mark.parametrize(
    ("recipe", "count"),
    [
        (unitary_forms(cyclic_recipe(7))[0], 23),
        (unitary_forms(cyclic_recipe(6))[1], 15),
        (unitary_forms(cyclic_recipe(1))[0]._replace(heisenberg=(3,)), 21),
    ],
)
def test_the_same_under_unitary_and_antiunitary_groups(recipe, count):
    representation = direct_sum(recipe, balanced_sums(recipe, 6, False)[0])
    seed = np.zeros(1, np.uint64)
    bases, orbits = next(filter(None, (random_orbits(representation, 2, count, seed) for _ in range(200))))
    bound = state_of(Packing(bases), LeastDistance, orbits=orbits)
    free = state_of(Packing(bases), LeastDistance)
    assert bound.free < count / 2 and len(orbits.stabilizers)
    assert_allclose(projection_matrix(bound.bases()), projection_matrix(bases), atol=1e-9)
    assert bound.evaluate(3.0) == pytest.approx(free.evaluate(3.0))


@pytest.mark.parametrize("objective", [Energy, LeastDistance])
def test_slicing_a_descent_does_not_change_it(objective):
    ends = []
    for stride in (1, 7, 60):
        state = state_of(Packing.random(5, 2, 12, 0), objective)
        state.begin_descent(0.2, 1e-3)
        while state.steps < 60:
            state.descend(min(state.steps + stride, 60))
        ends.append(state.bases())
    assert all(np.array_equal(ends[0], end) for end in ends)
    if objective is LeastDistance:
        assert state.score == pytest.approx(least_squared_distance(Packing(ends[0])), abs=1e-14)


@pytest.mark.parametrize(("a", "b"), [(0.5, 0.5), (1, 0.5), (511.5, 0.5), (4, 4), (1e5, 1e5)])
def test_the_beta_quantile_is_scipys(a, b):
    for probability in (4e-4, 0.05, 0.5):
        assert beta_quantile(a, b, probability) == pytest.approx(betaincinv(a, b, probability), rel=3e-4)
