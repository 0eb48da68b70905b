import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import ortho_group

from grassview.base.errors import InputError
from grassview.geometry import (
    Packing,
    chordal_distance,
    geodesic,
    geodesic_distance,
    max_angle_distance,
    principal_angles,
    principal_vectors,
    projection_matrix,
)

e1, e2, e3, e4, e5 = np.eye(5)
DISTANCES = [chordal_distance, geodesic_distance, max_angle_distance]
SPACES = [(2, 1), (3, 1), (3, 2), (4, 2), (5, 3), (7, 3), (9, 7)]


def test_a_tiny_angle_beside_a_right_angle():
    assert_allclose(principal_angles([e1, e2], [e1 + 1e-10 * e3, e4]), [1e-10, np.pi / 2], rtol=1e-12)


def test_an_angle_just_short_of_a_right_angle():
    assert np.pi / 2 - principal_angles(e1, e2 + 1e-10 * e1)[0] == pytest.approx(1e-10, rel=1e-5, abs=0)


@pytest.mark.parametrize("distance", DISTANCES)
def test_close_and_opposite_lines(distance):
    assert distance(e1, e1 + 1e-8 * e2) == pytest.approx(1e-8, rel=1e-12, abs=0)
    assert distance(e1, -e1) == 0


@pytest.mark.parametrize(("P", "Q"), [([e1], [e2]), ([e1, e2], [e3, e4])])
def test_perpendicular_subspaces_have_one_chosen_geodesic(P, Q):
    length = np.sqrt(len(P)) * np.pi / 2
    middle = geodesic(P, Q, 0.5)
    assert geodesic_distance(P, Q) == pytest.approx(length)
    assert_allclose([geodesic_distance(P, middle), geodesic_distance(middle, Q)], length / 2)
    assert np.array_equal(middle, geodesic(P, Q, 0.5))


def test_subspaces_of_more_than_half_the_dimension():
    assert_allclose(principal_angles([e1, e2, e3], [e1, e2, e5]), [0, 0, np.pi / 2], atol=1e-15)


def test_deficient_rank_names_the_subspace():
    with pytest.raises(InputError, match="second subspace has rank 1, not 2"):
        principal_angles([e1, e2], [e3, 2 * e3])


def test_different_spaces_are_refused():
    with pytest.raises(InputError, match=r"G\(5,2\) and G\(5,1\)"):
        principal_angles([e1, e2], e3)


def test_principal_vectors_tell_two_tiny_angles_apart(rng):
    mixed = ortho_group.rvs(2, random_state=rng) @ [e1 + 1e-10 * e3, e2 + 1e-9 * e4]
    U, _ = principal_vectors([e1, e2], mixed)
    assert_allclose(np.abs(U), [e1, e2], atol=1e-5)


@pytest.mark.parametrize(("m", "n"), SPACES)
@pytest.mark.parametrize("seed", range(5))
class TestProperties:
    def test_angles_ignore_the_frame_and_the_basis(self, m, n, seed):
        rng = np.random.default_rng(seed)
        P, Q = Packing.random(m, n, 2, rng)
        turn = ortho_group.rvs(m, random_state=rng)
        moved = [rng.standard_normal((n, n)) @ basis @ turn for basis in (P, Q)]
        assert_allclose(principal_angles(*moved), principal_angles(P, Q), atol=1e-11)

    def test_triangle_inequality(self, m, n, seed):
        P, Q, R = Packing.random(m, n, 3, seed)
        for distance in DISTANCES:
            assert distance(P, R) <= distance(P, Q) + distance(Q, R) + 1e-14

    def test_chordal_distance_is_the_chord_between_projections(self, m, n, seed):
        P, Q = Packing.random(m, n, 2, seed)
        chord = np.linalg.norm(projection_matrix(P) - projection_matrix(Q))
        assert chordal_distance(P, Q) == pytest.approx(chord / np.sqrt(2))

    def test_principal_vectors_pair_up(self, m, n, seed):
        P, Q = Packing.random(m, n, 2, seed)
        U, V = principal_vectors(P, Q)
        assert_allclose(U @ V.T, np.diag(np.cos(principal_angles(P, Q))), atol=1e-13)
        assert_allclose([U.T @ U, V.T @ V], [P.T @ P, Q.T @ Q], atol=1e-13)

    def test_geodesic_has_even_speed_and_no_spin(self, m, n, seed):
        P, Q = Packing.random(m, n, 2, seed)
        frames = geodesic(P, Q, np.linspace(0, 1, 9))
        assert_allclose(frames[0], P, atol=1e-13)
        assert chordal_distance(frames[-1], Q) < 1e-13
        assert_allclose(frames @ frames.mT, np.broadcast_to(np.eye(n), (9, n, n)), atol=1e-13)
        steps = np.linalg.norm(principal_angles(frames[:-1], frames[1:]), axis=1)
        assert_allclose(steps, geodesic_distance(P, Q) / 8)
        products = frames[:-1] @ frames[1:].mT
        assert_allclose(products, products.mT, atol=1e-13)
