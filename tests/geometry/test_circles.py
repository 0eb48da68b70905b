import itertools

import numpy as np
import pytest

from grassview.base.errors import InputError
from grassview.catalog.constructions import construct
from grassview.geometry import Packing
from grassview.geometry.circles import far_pole, linked_circles


def test_the_points_lift_back_to_their_planes():
    packing = Packing.random(4, 2, 5, seed=0)
    points = linked_circles(packing, 12, pole=[1, 0, 0, 0])
    square = (points**2).sum(axis=2, keepdims=True)
    lifted = np.concatenate([square - 1, 2 * points], axis=2) / (square + 1)
    assert np.allclose(np.linalg.norm(lifted @ packing.bases.mT, axis=2), 1)


def test_every_two_rings_of_the_hexalink_are_linked():
    for a, b in itertools.combinations(linked_circles(construct("icosahedral-6"), 150), 2):
        gaps = a[:, None] - b
        steps = np.cross((np.roll(a, -1, axis=0) - a)[:, None], np.roll(b, -1, axis=0) - b)
        gauss = ((gaps * steps).sum(axis=2) / np.linalg.norm(gaps, axis=2) ** 3).sum() / (4 * np.pi)
        assert abs(gauss) == pytest.approx(1, abs=0.05)


def test_the_pole_is_farther_than_any_of_many_random_ones():
    packing = construct("octahedral-18")
    poles = np.vstack([far_pole(packing), Packing.random(4, 1, 2000, seed=0).bases[:, 0]])
    assert np.linalg.norm(packing.bases @ poles.T, axis=1).max(axis=0).argmin() == 0
    for last in (poles[0], -poles[0]):
        assert far_pole(packing, near=last) @ last > 0.999


def test_refusals():
    with pytest.raises(InputError, match=r"G\(3,1\)"):
        linked_circles(construct("cube"))
    with pytest.raises(InputError, match="plane 1"):
        linked_circles(construct("geodesic-3"), pole=[1, 0, 0, 0])
