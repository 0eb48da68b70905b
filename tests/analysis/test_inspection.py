import numpy as np
import pytest

from grassview.analysis.inspection import angle_sets, summarize
from grassview.catalog.constructions import construct
from grassview.geometry import Metric, Packing


@pytest.mark.parametrize(
    ("name", "properties"),
    [
        ("icosahedral-6", ["simplex", "equiangular", "tight frame"]),
        ("prism-10", ["simplex", "tight frame"]),
        ("octahedral-18", ["orthoplex", "tight frame"]),
        ("eisenstein-9", ["simplex", "equiangular", "equi-isoclinic", "tight frame"]),
        ("pentagonal-antiprism", ["simplex", "equiangular", "equi-isoclinic"]),
        ("hexakis-bi-antiprism", []),
    ],
)
def test_properties(name, properties, disguise):
    packing = disguise(construct(name))
    assert summarize(packing).properties == summarize(packing.complement()).properties == properties


def test_distances_and_gap():
    summary = summarize(construct("geodesic-3"))
    assert [summary.least[metric] for metric in Metric] == pytest.approx(
        [1.25, 5 * np.pi**2 / 18, np.pi**2 / 4]
    )
    assert (summary.bound.name, summary.gap) == ("simplex", pytest.approx(0.25))


def test_angle_sets(disguise):
    angles, counts = angle_sets(disguise(construct("octahedral-18"), 1e-9))
    assert np.allclose(np.degrees(angles), [[0, 90], [45, 45], [90, 90]], atol=1e-5)
    assert counts.tolist() == [72, 72, 9]
    assert len(angle_sets(construct("prism-10"))[1]) == 3


def test_close_angles_do_not_chain_into_one_set():
    assert len(angle_sets(Packing.random(3, 1, 300, seed=0), tolerance=1e-2)[1]) > 70
