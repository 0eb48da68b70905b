import numpy as np
import pytest
from numpy.testing import assert_allclose

from grassview.geometry import Metric, Packing, least_squared_distance, principal_angles, squared_distances


@pytest.mark.parametrize("metric", Metric)
@pytest.mark.parametrize("space", [(3, 1, 30), (4, 2, 40), (5, 3, 12), (8, 4, 3), (3, 2, 2)])
def test_tables_agree_with_single_pairs(space, metric):
    packing = Packing.random(*space, seed=1)
    expected = metric.squared(principal_angles(packing.bases[:, None], packing.bases[None]))
    assert_allclose(squared_distances(packing, metric), expected, atol=1e-13)
    least = expected[np.triu_indices(packing.N, 1)].min()
    assert least_squared_distance(packing, metric) == pytest.approx(least, abs=1e-13)


@pytest.mark.parametrize("metric", Metric)
def test_close_lines_keep_their_distance(metric):
    packing = Packing([[1, 0, 0], [1, 1e-8, 0], [0, 0, 1]])
    assert least_squared_distance(packing, metric) == pytest.approx(1e-16, rel=1e-9, abs=0)
