import numpy as np
import pytest

from grassview.analysis.cage import Cage
from grassview.analysis.contacts import centre_rattlers, contact_pairs, rattlers
from grassview.catalog.constructions import construct
from grassview.geometry import Metric, Packing, chordal_distance, least_squared_distance


@pytest.mark.parametrize(
    ("name", "contacts", "loose"),
    [
        ("pentagonal-antiprism", 10, 0),
        ("hexakis-bi-antiprism", 18, 1),
        ("pentakis-dodecahedron", 30, 0),
        ("lines-3-55", 60, 15),
        ("prism-10", 45, 0),
        ("octahedral-18", 144, 0),
        ("simplex-7-3", 378, 0),
    ],
)
@pytest.mark.parametrize("noise", [0, 3e-7])
def test_counts(name, contacts, loose, noise, disguise):
    packing = disguise(construct(name), noise)
    assert contact_pairs(packing).shape == (contacts, 2)
    assert len(rattlers(packing)) == len(rattlers(packing.complement())) == loose


def test_a_line_that_leans_on_its_cage_still_rattles_and_is_centred():
    packing = construct("hexakis-bi-antiprism")
    wall = packing[4][0]
    tilt = np.arccos(wall[2]) - np.sqrt(least_squared_distance(packing, "geodesic"))
    leaning = packing.replace(0, [*(np.sin(tilt) * wall[:2] / np.linalg.norm(wall[:2])), np.cos(tilt)])
    assert [0, 4] in contact_pairs(leaning).tolist()
    assert rattlers(leaning).tolist() == [0]
    centred = centre_rattlers(leaning)
    assert chordal_distance(centred[0], [0, 0, 1]) < 1e-9
    assert np.array_equal(centred.bases[1:], leaning.bases[1:])


def test_lines_between_opposite_neighbours_escape_sideways():
    angles = np.arange(4) * np.pi / 4
    flat = np.column_stack([np.cos(angles), np.sin(angles), np.zeros(4)])
    assert len(rattlers(Packing(flat[:, :2]))) == 0
    assert len(rattlers(Packing(flat))) == 4


def test_a_line_that_only_rattlers_hold_is_a_rattler():
    # A chain with free ends. Its middle comes first, and seems held until the ends have been tried.
    angles = np.radians([20, 10, 30, 0, 40])
    assert rattlers(np.column_stack([np.cos(angles), np.sin(angles)])).tolist() == [0, 1, 2, 3, 4]


def test_rattlers_depend_on_the_metric():
    assert len(rattlers(construct("geodesic-3"), "geodesic")) == 0
    assert len(rattlers(construct("geodesic-3"), "chordal")) == 3


@pytest.mark.parametrize("metric", Metric)
def test_centring_never_lowers_the_value(metric):
    packing = Packing.random(5, 3, 3, seed=2)
    before = least_squared_distance(packing, metric)
    assert least_squared_distance(centre_rattlers(packing, metric), metric) > before


@pytest.mark.parametrize("metric", Metric)
def test_gradients_agree_with_differences(metric, rng):
    bases = Packing.random(5, 2, 4, rng).bases
    cage = Cage(bases[0], bases[1:], metric)
    x = rng.standard_normal(6) / 5
    slopes = [(cage._walls(x + h)[0] - cage._walls(x - h)[0]) / 2e-6 for h in 1e-6 * np.eye(6)]
    assert np.allclose(cage._walls(x)[1], np.transpose(slopes), atol=1e-6)


def test_perpendicular_lines_cannot_get_farther_apart():
    assert len(rattlers(construct("octahedron"))) == len(rattlers(construct("square"))) == 0
