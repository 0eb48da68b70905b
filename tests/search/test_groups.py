import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import block_diag
from scipy.spatial.transform import Rotation

from grassview import (
    InputError,
    Metric,
    Search,
    automorphism_group,
    least_squared_distance,
    min_angle_deg,
    optimize,
    projection_matrix,
)
from grassview.search.groups import build, prescribed_group, random_recipe
from grassview.search.orbits import balanced_sums, direct_sum, random_orbits
from grassview.search.reduction import ReducedProblem
from grassview.search.state import DescentState


@pytest.mark.parametrize("order", [2, 8, 12, 18, 21, 24, 27, 32, 36, 48, 56, 60, 80, 120])
def test_recipes_give_groups_with_orthogonal_representations(order, rng):
    for recipe in {random_recipe(order, rng) for _ in range(12)}:
        group = build(recipe)
        a, b, c = rng.integers(order, size=(3, 300))
        table = group.table
        assert len(group) == order
        assert np.array_equal(table[table[a, b], c], table[a, table[b, c]])
        for mask in group.subgroups:
            assert mask[table[np.ix_(mask, mask)]].all()
        for counts in balanced_sums(recipe, 8, False):
            matrices = direct_sum(recipe, counts).elements
            assert_allclose(matrices[a] @ matrices[b], matrices[table[a, b]], atol=1e-8)
            assert_allclose(matrices @ matrices.mT, np.broadcast_to(np.eye(8), matrices.shape), atol=1e-8)


def test_generators_are_closed_into_a_group():
    group, elements = prescribed_group([np.eye(3)[[1, 2, 0]], np.diag([-1, 1, 1])], 3)
    assert len(group) == 24
    assert_allclose(elements[:, None] @ elements, elements[group.table], atol=1e-12)


@pytest.mark.parametrize(
    ("generators", "message"),
    [
        ([[np.cos(1), np.sin(1)], [-np.sin(1), np.cos(1)]], "infinite"),
        ([[1, 1], [0, 1]], "generator 1 of the group is not an orthogonal"),
        (np.eye(3), "2 × 2"),
    ],
)
def test_bad_generators(generators, message):
    with pytest.raises(InputError, match=message):
        prescribed_group(generators, 2)


def heisenberg_in_14_dimensions():
    shift = np.kron(np.roll(np.eye(7), 1, 0), np.eye(2))
    turns = Rotation.from_rotvec(np.outer(np.arange(7), [0, 0, 2 * np.pi / 7])).as_matrix()[:, :2, :2]
    return [shift, block_diag(*turns)]


def test_a_short_orbit_is_judged_as_the_symmetric_packing_that_it_is():
    """The planes that this group's stabilizers fix would be farther apart if they left them."""
    search = Search(14, 2, 49, group=heisenberg_in_14_dimensions(), starts=12, jobs=1)
    for outcome in [outcome for snapshot in search for outcome in snapshot.outcomes]:
        assert outcome.value == pytest.approx(least_squared_distance(outcome.packing), abs=1e-9)
    assert (search.result.stopped, search.result.value) == ("bound", pytest.approx(7 / 4))


def test_a_prescribed_symmetry_is_restored_even_after_a_long_step(rng):
    generators = heisenberg_in_14_dimensions()
    problem = ReducedProblem(14, 2, 49, Metric.CHORDAL, group=generators).problem
    seed = np.zeros(1, np.uint64)
    bases, orbits = next(filter(None, (random_orbits(problem.symmetry, 2, 49, seed) for _ in range(200))))
    state = DescentState(problem, bases + 0.1 * rng.standard_normal(bases.shape), orbits=orbits)
    projections = projection_matrix(state.bases())
    for turn in generators:
        overlaps = np.einsum("iab,jab->ij", turn.T @ projections @ turn, projections)
        assert_allclose(overlaps.max(axis=1), 2, atol=1e-10)


def test_under_a_group_every_orbit_may_be_short():
    """An axis, and four rings of seven lines in the mirrors."""
    result = optimize(3, 1, 29, group=Rotation.create_group("D7").as_matrix(), starts=120, jobs=1)
    assert min_angle_deg(result.packing) == pytest.approx(27.5244, abs=5e-5)
    assert automorphism_group(result.packing).order == 28
