import numpy as np
import pytest
from numpy.testing import assert_allclose

from grassview.catalog.atlas import atlas_packing
from grassview.geometry import Packing, least_squared_distance, squared_distances
from grassview.tour.cycle import shortest_cycle
from grassview.tour.indices import Index
from grassview.tour.plan import Plan
from grassview.tour.player import Player


@pytest.mark.parametrize(("m", "d"), [(3, 1), (5, 1), (3, 2), (5, 2), (4, 3), (5, 3), (7, 3)])
def test_packed_planes_of_any_dimension_are_the_atlas_in_its_shortest_cycle(m, d):
    planes = Packing(Plan.of(m, dimension=d, count=9).route().path.planes)
    assert planes.space == (m, d, 9)
    assert least_squared_distance(planes) == pytest.approx(least_squared_distance(atlas_packing(m, d, 9)))
    length = np.sqrt(squared_distances(planes)[np.arange(9), np.roll(np.arange(9), 1)]).sum()
    assert length == pytest.approx(shortest_cycle(planes).length)


def test_the_first_route_says_what_is_left_to_do():
    routes = [Plan.of(m, dimension=d).first_route() for m, d in [(6, 2), (6, 1), (40, 2)]]
    assert [(route.ordered, route.needs_search) for route in routes] == [
        (True, False),
        (False, False),
        (False, True),
    ]


@pytest.mark.parametrize("kind", ["packed", "grand", "little", "local"])
@pytest.mark.parametrize(
    ("on", "d"), [([1, 1, 0, 1, 1, 1], 2), ([1, 1, 0, 1, 1, 1], 3), ([0, 1, 0, 1, 0, 1], 2)]
)
def test_a_held_axis_stays_to_the_right_lap_after_lap_while_the_rest_move(kind, on, d):
    player = Player(Plan(np.array(on, bool), d, kind, count=6, held=3).route().path)
    frames = np.array([player.advance(player.path.length / 23) for _ in range(60)])
    assert_allclose(frames[:, 0], np.tile(np.eye(6)[3], (60, 1)), atol=1e-9)
    assert (
        np.abs(frames[..., ~np.array(on, bool)]).max() < 1e-12 and np.ptp(frames[:, 1:], axis=0).max() > 0.2
    )


def test_climbing_and_coverage_leave_a_held_axis_alone(rng):
    classes = np.arange(200) % 2
    plan = Plan.of(5, held=0, count=20)
    path = plan.route().path
    climb = plan.climb(
        Index("lda", rng.normal(size=(200, 5)) + 9 * np.eye(5)[4] * classes[:, None], classes), path.planes[0]
    )
    assert_allclose(np.abs(climb.frames[-1]), np.eye(5)[[0, 4]], atol=0.15)
    assert plan.coverage(path).gaps[-1] < 0.6 < plan.but(held=None).coverage(path).gaps[-1]
