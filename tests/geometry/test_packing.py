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
        ([[1, 0], ["i", 1]], "complex or real numbers"),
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


@pytest.mark.parametrize(
    ("generators", "message"),
    [
        (1.0, r"shape \(2, 4\), not \(\)"),
        ([1, 2, 3, 4], r"not \(4,\)"),
        (np.eye(4)[:2] * (1 + 1j), "real numbers"),
        ([[1, 0, 0, 0], [2, 0, 0, 0]], "subspace 3 has rank 1"),
    ],
)
def test_replace_neither_broadcasts_nor_drops_imaginary_parts(generators, message):
    with pytest.raises(InputError, match=message):
        Packing.random(4, 2, 3, 0).replace(2, generators)


def test_replace_changes_just_one_subspace():
    lines = Packing(np.eye(3))
    assert_allclose(lines.replace(-1, [0, 3, 4]).bases[:, 0], [[1, 0, 0], [0, 1, 0], [0, 0.6, 0.8]])
    with pytest.raises(InputError, match="real numbers"):
        lines.replace(0, 1j * np.ones(3))
    with pytest.raises(InputError, match=r"not \(\)"):
        lines.replace(0, 1)


def test_take_reads_a_mask_as_a_mask():
    lines = Packing(np.eye(3))
    assert lines.take([True, False, True]) == lines.take([0, -1]) == Packing(np.eye(3)[::2])
    with pytest.raises(InputError, match="one is 3"):
        lines.take([0, 3])
