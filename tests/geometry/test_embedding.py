import numpy as np
import pytest
from scipy.spatial.distance import cdist

from grassview.catalog.constructions import construct
from grassview.geometry import Packing, squared_distances
from grassview.geometry.embedding import embed, principal_components


@pytest.mark.parametrize("space", [(2, 1, 5), (4, 2, 30), (7, 5, 6)])
def test_the_embedding_is_an_isometry_into_a_sphere(space):
    packing = Packing.random(*space, seed=0)
    points, components = embed(packing), principal_components(packing)
    assert points.shape == (packing.N, packing.grassmannian.embedding_dimension)
    assert np.allclose(np.linalg.norm(points, axis=1), packing.grassmannian.embedding_radius)
    for cloud in (points, components.points):
        assert np.allclose(cdist(cloud, cloud, "sqeuclidean"), squared_distances(packing))
    assert np.allclose(components.points.var(axis=0), components.variances)
    assert (np.diff(components.variances) <= 0).all()


@pytest.mark.parametrize(
    ("name", "dimension"), [("prism-10", 9), ("octahedral-18", 9), ("icosahedral-6", 5), ("orthoplex-70", 35)]
)
def test_least_dimension(name, dimension):
    assert principal_components(construct(name)).dimension == dimension
