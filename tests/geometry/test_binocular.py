import numpy as np
import pytest
from numpy.testing import assert_allclose

from grassview.geometry import (
    Packing,
    binocular_code,
    chordal_distance,
    from_binocular_code,
    geodesic_distance,
    principal_angles,
    projection_matrix,
)


@pytest.mark.parametrize("seed", range(20))
def test_the_papers_equations(seed):
    packing = Packing.random(4, 2, 2, seed)
    phi, psi = (np.arccos(side[0] @ side[1]) for side in binocular_code(packing))
    if phi + psi > np.pi:
        phi, psi = np.pi - phi, np.pi - psi
    assert_allclose(principal_angles(*packing), [abs(psi - phi) / 2, (psi + phi) / 2], atol=1e-12)
    assert chordal_distance(*packing) ** 2 == pytest.approx(1 - np.cos(psi) * np.cos(phi))
    assert geodesic_distance(*packing) ** 2 == pytest.approx((psi**2 + phi**2) / 2)


def test_planes_survive_the_round_trip_with_either_sign():
    packing = Packing.random(4, 2, 50, 0)
    left, right = binocular_code(packing)
    for sign in (1, -1):
        planes = from_binocular_code(sign * left, sign * right)
        assert_allclose(projection_matrix(planes), projection_matrix(packing), atol=1e-14)


@pytest.mark.parametrize("offset", [0, 1e-12, 1e-6, 1])
def test_codes_survive_the_round_trip_where_the_papers_formula_degenerates(offset):
    left = np.array([2, 3, 6]) / 7
    right = -left + offset * np.array([1, 0, 0])
    right /= np.linalg.norm(right)
    assert_allclose(binocular_code(from_binocular_code(left, right)), [left, right], atol=1e-14)


def test_equal_points_give_the_plane_of_one_and_that_quaternion():
    assert chordal_distance(from_binocular_code([0, 1, 0], [0, 1, 0]), np.eye(4)[[0, 2]]) < 1e-15
