import numpy as np
import pytest
from numpy.testing import assert_allclose

from grassview.base.errors import InputError
from grassview.geometry import Metric, Packing, squared_distances


def test_it_is_immutable_and_owns_its_numbers():
    source = np.eye(3)
    packing = Packing(source)
    source[0] = 7
    assert packing[0].tolist() == [[1, 0, 0]]
    with pytest.raises(ValueError, match="read-only"):
        packing.bases[0] = 0


def test_orthonormal_bases_keep_every_digit():
    packing = Packing.random(7, 3, 20, 0)
    assert Packing(packing.bases) == packing


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_the_scale_of_a_vector_does_not_matter(scale):
    assert_allclose(Packing([[3 * scale, 4 * scale], [0, 1]])[0], [[0.6, 0.8]])


@pytest.mark.parametrize(
    ("generators", "message"),
    [
        ([[[1, 0, 0], [0, 1, 0]], [[1, 1, 0], [2, 2, 0]]], "subspace 2 has rank 1, not 2"),
        ([[1, 0], [0, 0]], "subspace 2 has rank 0"),
        ([[1, 0], [0, np.nan]], "coordinate 2 of vector 1 of subspace 2 is NaN"),
        ([[1, 0], [1j, 1]], "real numbers"),
        ([[1, 0], [1]], "one shape"),
        ([1, 2, 3], r"shape \(N, n, m\)"),
        ([[1, 0, 0]], "N must be at least 2"),
        (np.ones((2, 3, 3)), "n must be between"),
    ],
)
def test_bad_generators_are_named(generators, message):
    with pytest.raises(InputError, match=message):
        Packing(generators)


@pytest.mark.parametrize("metric", Metric)
def test_complements_keep_their_distances(metric):
    packing = Packing.random(7, 2, 6, 0)
    assert packing.complement().space == (7, 5, 6)
    assert_allclose(squared_distances(packing.complement(), metric), squared_distances(packing, metric))
