"""What holds in R^m holds in C^m, with the unitary group in place of the orthogonal one."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import subspace_angles
from scipy.stats import unitary_group

import grassview as gv
from grassview.base.arrays import adjoint
from grassview.geometry.bloch import bloch_points, from_bloch_point

SPACES = [(2, 1), (5, 1), (4, 2), (7, 3), (5, 3)]


@pytest.fixture(params=SPACES, ids=str)
def packing(request, rng):
    return gv.Packing.random(*request.param, 9, rng, field="complex")


@pytest.mark.parametrize("metric", gv.Metric)
def test_distances_ignore_unitary_maps_bases_and_phases(packing, metric, rng):
    m, n, N = packing.space
    mixes = rng.standard_normal((N, n, n)) + 1j * rng.standard_normal((N, n, n))
    phases = np.exp(1j * rng.uniform(0, 7, (N, 1, 1)))
    turned = packing.bases @ unitary_group.rvs(m, random_state=rng)
    table = gv.squared_distances(packing, metric)
    for same in (turned, mixes @ packing.bases, phases * packing.bases, packing.complement()):
        assert_allclose(gv.squared_distances(same, metric), table, atol=1e-12)
        assert gv.least_squared_distance(same, metric) == pytest.approx(table[np.triu_indices(N, 1)].min())
        assert gv.largest_correlation(turned) == pytest.approx(gv.largest_correlation(packing))


def test_angles_agree_with_scipy_and_pair_the_vectors(packing):
    P, Q = packing.bases[:2]
    angles = gv.principal_angles(P, Q)
    assert_allclose(angles, subspace_angles(P.T, Q.T)[::-1], atol=1e-7)
    U, V = gv.principal_vectors(P, Q)
    assert_allclose(U @ adjoint(V), np.diag(np.cos(angles)), atol=1e-12)
    assert_allclose(gv.projection_matrix(P) @ U.T, U.T, atol=1e-12)
    overlap = np.vdot(gv.plucker_coordinates(P), gv.plucker_coordinates(Q))
    assert abs(overlap) == pytest.approx(np.cos(angles).prod())


@pytest.mark.parametrize("share", [1e-7, 0.3, 1])
def test_a_geodesic_shares_out_the_angles(packing, share):
    P, Q = packing.bases[:2]
    angles = gv.principal_angles(P, Q)
    between = gv.geodesic(P, Q, share)
    assert_allclose(between @ adjoint(between), np.eye(packing.n), atol=1e-12)
    assert_allclose(gv.principal_angles(P, between), share * angles, atol=1e-12)
    assert_allclose(gv.principal_angles(between, Q), (1 - share) * angles, atol=1e-12)
    assert_allclose(gv.geodesic(P, between, 0), P, atol=1e-12)


def test_complements_are_perpendicular(packing):
    assert_allclose(packing.bases @ adjoint(packing.complement().bases), 0, atol=1e-14)


def test_the_embedding_keeps_distances_on_a_sphere(packing):
    points = gv.embed(packing)
    assert (points.shape, points.dtype) == ((9, packing.m**2 - 1), float)
    assert_allclose(np.linalg.norm(points, axis=1), packing.grassmannian.embedding_radius)
    assert_allclose(((points[:, None] - points) ** 2).sum(axis=2), gv.squared_distances(packing), atol=1e-12)


def test_the_field_is_part_of_a_packing():
    real = gv.Packing(np.eye(3))
    lifted = gv.Packing(np.eye(3), "complex")
    assert (real.field, lifted.field, lifted.bases.dtype) == ("real", "complex", np.complex128)
    assert real != lifted == pickle.loads(pickle.dumps(lifted))
    assert lifted.take([0, 1]).field == lifted.replace(0, [1, 1j, 0]).field == "complex"
    with pytest.raises(gv.InputError, match="real numbers"):
        gv.Packing(lifted.bases, "real")
    with pytest.raises(gv.InputError, match="has rank 1, not 2"):
        gv.Packing([[[1, 1j, 0], [1j, -1, 0]], np.eye(3)[:2]])


@pytest.mark.parametrize("scale", [1.5e308, 1e-320])
def test_the_size_of_a_generator_does_not_matter(scale):
    lines = gv.Packing([[complex(scale, scale), 0], [0, 1]])
    assert_allclose(lines[0], [[(1 + 1j) / 2**0.5, 0]])


def test_the_bloch_sphere_doubles_angles(rng):
    lines = gv.Packing([[1, 0], [0, 1j], *gv.Space(2, 1, "complex").random_generators(6, rng)[:, 0]])
    points = bloch_points(lines.bases[:, 0])
    assert_allclose(points @ points.T, 1 - 2 * gv.squared_distances(lines), atol=1e-12)
    assert_allclose(
        gv.chordal_distance(gv.Packing(list(map(from_bloch_point, points))), lines), 0, atol=1e-12
    )
