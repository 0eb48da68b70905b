import numpy as np
import pytest

from grassview.search.engine import Search
from grassview.tour.coverage import coverage
from grassview.tour.cycle import shortest_cycle
from grassview.tour.path import TourPath
from grassview.tour.targets import grand_targets, little_targets, packed_targets, still_targets, widen


def test_gaps_in_three_dimensions_match_their_formulas():
    """The cosine between a random normal and a fixed one is uniform, and d_c is the sine."""
    result = coverage(TourPath(little_targets(3)))
    assert result.at(0) == pytest.approx((np.sqrt(1 - 0.01**2),) * 2, abs=1e-3)
    assert (np.diff(result.gaps) <= 0).all() and result.at(99) == result.at(result.distances[-1])
    # Normals that sweep a great circle leave the gap |cos| to its pole.
    angles = np.arange(4) * np.pi / 4
    circle = [[[np.cos(a), np.sin(a), 0], [0, 0, 1]] for a in angles]
    assert coverage(TourPath(circle)).gaps[-1] == pytest.approx(0.99, abs=3e-3)


def test_columns_that_are_off_do_not_count():
    planes = grand_targets(4, 4)
    wide = TourPath(widen(planes, [True, False, True, True, True]))
    assert coverage(wide, 2000).gaps == pytest.approx(coverage(TourPath(planes), 2000).gaps, abs=1e-5)
    assert coverage(TourPath(still_targets())).at(1) == (0, 0)


def test_fifty_packed_planes_cover_better_than_a_random_tour():
    packing = Search(4, 2, 50, seed=0, starts=2).run().packing
    path = TourPath(packed_targets(packing, shortest_cycle(packing, prove=False).order))
    packed, random = coverage(path).at(path.length)
    assert packed < 0.59 < 0.65 < random
