import numpy as np
import pytest

from grassview import Metric, Packing, atlas_packing, construct, least_squared_distance, rattlers
from grassview.analysis.forces import follow_forces
from grassview.analysis.measurement import measure


def test_a_symmetric_packing_loads_all_its_contacts_alike():
    measured = measure(construct("icosahedron"), Metric.CHORDAL)
    assert len(measured.pairs) == 15 and measured.forces == pytest.approx(np.ones(15))


@pytest.mark.parametrize("moving", [False, True])
def test_at_an_optimum_the_forces_nearly_balance_and_rattlers_bear_none(moving):
    packing = atlas_packing(3, 1, 40)
    measured = measure(packing, Metric.CHORDAL, moving)
    lines, net, load = packing.bases[:, 0], np.zeros((40, 3)), np.zeros(40)
    for pair, force in zip(measured.pairs, measured.forces, strict=True):
        for own, other in (pair, pair[::-1]):
            cosine = lines[own] @ lines[other]
            net[own] += (
                force * np.sign(cosine) * (lines[other] - cosine * lines[own]) / np.sqrt(1 - cosine**2)
            )
            load[own] += force
    loose = rattlers(packing)
    assert len(loose) and load[loose].max() < 0.3
    assert np.linalg.norm(net, axis=1).mean() < 0.05 * load.mean()


@pytest.mark.parametrize(
    ("cell", "metric"), [((3, 1, 16), "chordal"), ((4, 2, 12), "geodesic"), ((5, 4, 12), "chordal")]
)
def test_following_the_forces_comes_near_the_best_packing(cell, metric):
    *_, last = follow_forces(Packing.random(*cell, 0), Metric(metric))
    best = least_squared_distance(atlas_packing(*cell, metric), metric)
    assert least_squared_distance(last, metric) > 0.88 * best
