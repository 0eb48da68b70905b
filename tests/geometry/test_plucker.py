import numpy as np
import pytest

from grassview.base.errors import InputError
from grassview.geometry import principal_angles
from grassview.geometry.plucker import plucker_coordinates


def test_inner_product_is_the_product_of_the_cosines(rng):
    pair = rng.standard_normal((2, 3, 6))
    p, q = plucker_coordinates(pair)
    assert p.shape == (20,)
    assert abs(p @ q) == pytest.approx(np.cos(principal_angles(*pair)).prod())


def test_planes_lie_on_the_klein_quadric(rng):
    p = plucker_coordinates(rng.standard_normal((2, 4)))
    assert p[0] * p[5] - p[1] * p[4] + p[2] * p[3] == pytest.approx(0)


def test_too_many_coordinates_are_refused():
    with pytest.raises(InputError, match="too many"):
        plucker_coordinates(np.eye(30, 60))
