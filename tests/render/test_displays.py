"""The scale, the marks at the edge, densities, depth, lines and the sage transform."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from grassview.catalog.samples import sample_table
from grassview.data.dataset import prepare
from grassview.render import densities
from grassview.render.extent import default_extents
from grassview.render.palette import LIGHT_BACKGROUND, channels
from grassview.render.raster import Rasteriser
from grassview.render.sage import Sage
from grassview.render.scene import Scene
from grassview.render.viewport import Viewport
from grassview.tour.plan import Plan

SIZE = (100, 80)


def inked(scene, frame):
    return Rasteriser().picture(scene, frame, SIZE) != LIGHT_BACKGROUND


def test_the_penguins_fill_a_wide_canvas_through_the_lap():
    scene, size = Scene.of(prepare(sample_table("penguins")).points), (1060, 620)
    pixels = scene.view.to_pixels(scene.points @ Plan.of(4).route().path.lap(300).mT, size)
    assert np.median(np.ptp(pixels, axis=1).max(axis=1)) > 0.9 * size[1]
    assert ((pixels < 0) | (pixels > size)).any(axis=2).mean() < 0.01


@pytest.mark.parametrize(("rows", "outliers"), [(30, 1), (1000, 20), (50_000, 500)])
def test_a_few_outliers_do_not_set_the_scale(rng, rows, outliers):
    points = rng.normal(size=(rows, 5))
    extents = default_extents(points)
    points[:outliers] *= 1000
    assert default_extents(points) == pytest.approx(extents, rel=0.1)


@pytest.mark.parametrize(
    ("point", "pixel"),
    [((900, 10), (99, 30)), ((-900, 0), (0, 40)), ((-20, 900), (30, 0)), ((5, -1e30), (55, 79))],
)
def test_a_row_beyond_the_picture_is_marked_at_the_edge_and_can_be_read_there(point, pixel):
    scene = Scene.of([point]).but(view=Viewport(40))
    places = np.argwhere(inked(scene, np.eye(2)))[:, ::-1]
    assert len(places) > 10 and np.abs(places - pixel).max() < 9
    assert Rasteriser().nearest_row(scene, np.eye(2), SIZE, pixel) == 0
    assert not inked(scene.but(hidden=frozenset({0})), np.eye(2)).any()


def test_a_line_joins_its_rows_unless_one_is_hidden():
    scene = Scene.of([(-30, -20), (30, 20), (0, 1e9)], [0, 1, 0]).but(view=Viewport(40), edge_marks=False)
    joined = scene.but(lines=[(0, 1)])
    y, x = np.nonzero(inked(joined, np.eye(2)) & ~inked(scene, np.eye(2)))
    assert np.ptp(x) > 45 and np.abs((y + 0.5 - 40) + (x + 0.5 - 50) * 2 / 3).max() < 1.6
    assert not inked(joined.but(hidden=frozenset({1})), np.eye(2))[40, 50]


def test_densities_peak_at_their_classes_with_areas_in_proportion(rng):
    classes = np.repeat([0, 1], [3000, 1000])
    points = 0.3 * rng.normal(size=(4000, 3)) + np.outer(2 * classes - 1, [1, 0, 0])
    scene, rasteriser = Scene.of(points, classes, dimension=1), Rasteriser()
    rasteriser.places(scene, np.eye(1, 3), SIZE)
    large, small = rasteriser.curves(scene, np.eye(1, 3), SIZE)
    peaks = [densities.outline(curve, SIZE)[curve.heights.argmax()] for curve in (large, small)]
    assert_allclose(scene.view.from_pixels(peaks, SIZE)[:, 0], [-1, 1], atol=0.12)
    assert large.heights.sum() / small.heights.sum() == pytest.approx(3, rel=0.03)
    x, y = peaks[0].astype(int)
    assert inked(scene, np.eye(1, 3))[[y - 4, y + 4], x].tolist() == [False, True]


def test_near_points_are_larger_and_in_front_until_the_view_is_orbited():
    scene = Scene.of([(0, 20, 25), (0, 20, -25)], [0, 1]).but(view=Viewport(40), opacity=1)
    near, far = (inked(scene.but(hidden=frozenset({code})), np.eye(3))[:40].sum() for code in (1, 0))
    assert near > 2 * far
    for turn, code in [(0, 0), (np.pi, 1)]:
        picture = Rasteriser().picture(scene.but(view=scene.view.orbited(turn, 0)), np.eye(3), SIZE)
        assert np.abs(channels(picture[20, 50]).astype(int) - channels(scene.palette[code])).max() < 20


def test_sage_spreads_a_ball_evenly_over_the_disc(rng):
    directions = rng.normal(size=(20_000, 12))
    ball = directions / np.linalg.norm(directions, axis=1)[:, None] * rng.random((20_000, 1)) ** (1 / 12)
    xs, ys = ball.T[:2].astype(np.float32)
    Sage.of(ball).spread(xs, ys)
    assert_allclose(np.quantile(xs**2 + ys**2, [0.1, 0.5, 0.9]), [0.1, 0.5, 0.9], atol=0.015)


def test_white_points_show_on_white():
    scene = Scene.of([(0, 0)], palette=np.full(256, LIGHT_BACKGROUND)).but(opacity=1)
    assert channels(Rasteriser().picture(scene, np.eye(2), SIZE)[40, 50]).max() < 210
