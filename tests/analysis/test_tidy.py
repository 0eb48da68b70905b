import numpy as np
import pytest

from grassview.analysis.tidy import natural_frame, tidy
from grassview.catalog.constructions import construct
from grassview.geometry import Packing, projection_matrix


@pytest.mark.parametrize("name", ["octahedral-18", "orthoplex-70", "icosahedron", "cube", "lines-6-22"])
def test_it_finds_coordinates_as_simple_as_the_papers(name, disguise):
    assert len(np.unique(np.abs(tidy(disguise(construct(name))).bases).round(9))) <= 3


def test_the_main_axis_stands_upright(disguise):
    assert np.allclose(tidy(disguise(construct("hexakis-bi-antiprism")))[0], [0, 0, 1])


@pytest.mark.parametrize("space", [(3, 1, 8), (3, 2, 5), (6, 2, 2), (7, 3, 9)])
def test_it_is_only_a_rotation(space):
    packing = Packing.random(*space, seed=0)
    frame = natural_frame(packing)
    assert np.linalg.det(frame) == pytest.approx(1)
    assert np.allclose(projection_matrix(tidy(packing).bases), projection_matrix(packing.bases @ frame.T))
