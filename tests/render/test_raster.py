import numpy as np
import pytest
from numpy.testing import assert_allclose

from grassview.base.errors import InputError
from grassview.render.palette import DARK_BACKGROUND, LIGHT_BACKGROUND, category_palette, channels
from grassview.render.raster import Rasteriser, thumbnails, warm_up
from grassview.render.scene import Scene, default_slice
from grassview.render.viewport import Viewport
from grassview.tour.targets import grand_targets

XY, SIZE = np.eye(2, 3), (100, 80)


def scene_at(pixels, codes=None, depth=0, **changes):
    """Points at the given pixels of a 100 × 80 picture."""
    view = Viewport(extent=40)
    points = np.c_[view.from_pixels(pixels, SIZE), np.broadcast_to(depth, len(pixels))]
    return Scene.of(points, codes).but(**{"view": view, "point_size": 6, "opacity": 0.8} | changes)


def ink(scene, ratio=1):
    return 255.0 - channels(Rasteriser().picture(scene, XY, SIZE, ratio))[..., 0]


@pytest.mark.parametrize(("diameter", "ratio"), [(3, 1), (7.5, 1), (7, 2), (40, 1.5)])
def test_a_disc_has_its_area_and_a_subpixel_centre(diameter, ratio):
    for place in [(50.0, 40.0), (43.3, 37.8), (31.9, 44.55)]:
        cover = ink(scene_at([place], point_size=diameter, opacity=1), ratio) / 255
        y, x = np.indices(cover.shape) + 0.5
        assert cover.sum() == pytest.approx(np.pi * (diameter * ratio / 2) ** 2, rel=0.05)
        assert_allclose(
            [np.average(x, weights=cover), np.average(y, weights=cover)], np.multiply(place, ratio), atol=0.1
        )
        assert (
            np.hypot(x - place[0] * ratio, y - place[1] * ratio)[cover > 0].max() < diameter * ratio / 2 + 0.6
        )


@pytest.mark.parametrize("diameter", [1, 2, 9])
def test_edges_clip_as_a_crop_would_and_wild_points_are_skipped(diameter, rng):
    scene = scene_at(rng.integers(-80, 480, (900, 2)) / 4 + 1 / 16, point_size=diameter, edge_marks=False)
    larger = Rasteriser().picture(scene.but(view=Viewport(extent=60)), XY, (140, 120))
    wild = np.vstack([scene.points, [[np.nan, 0, 0], [np.inf, 0, 0], [0, -1e30, 0]]])
    picture = Rasteriser().picture(scene.but(points=wild, codes=np.zeros(903)), XY, SIZE)
    assert np.array_equal(picture, larger[20:100, 20:120])


def test_the_order_of_rows_does_not_matter_and_frames_leave_no_trace(rng):
    scene, rasteriser = Scene.of(rng.normal(size=(70_001, 3)), np.arange(70_001) // 24_000), Rasteriser()
    first = rasteriser.picture(scene, XY, SIZE)
    rasteriser.picture(scene.but(point_size=5), XY[::-1], SIZE)
    backwards = scene.but(points=scene.points[::-1], codes=scene.codes[::-1])
    assert np.array_equal(rasteriser.picture(backwards, XY, SIZE), first)


@pytest.mark.parametrize(("background", "sign"), [(LIGHT_BACKGROUND, -1), (DARK_BACKGROUND, 1)])
def test_piles_do_not_saturate(background, sign):
    counts = [0, 1, 10, 100, 1000, 100_000]
    scene = scene_at(
        np.repeat([(k + 0.5, 0.5) for k in range(6)], counts, axis=0), point_size=1, background=background
    )
    pixels = Rasteriser().picture(scene, XY, SIZE)[0, :6]
    assert pixels[0] == background
    assert (sign * np.diff(channels(pixels).sum(axis=1, dtype=int)) > 15).all()


def test_colours_hiding_selection_and_slice():
    scene = scene_at([(20, 40), (50, 40), (80, 40)], [0, 2, 0], depth=[0, 0, 5], opacity=1)
    assert list(Rasteriser().picture(scene, XY, SIZE)[40, [20, 50]]) == list(category_palette(3)[[0, 2]])

    def strong(**changes):
        return list(np.digitize(ink(scene.but(**changes))[40, [20, 50, 80]], [1, 128]))

    assert strong(hidden=frozenset({2})) == [2, 0, 2]
    assert strong(selected=np.array([False, True, False])) == [1, 2, 1]
    assert strong(selected=np.zeros(3, bool)) == [2, 2, 2]
    assert strong(slice=4.9) == [2, 2, 1] and strong(slice=5.1) == [2, 2, 2]


def test_lasso_and_hover_see_only_what_is_shown():
    scene, rasteriser = scene_at([(10, 10), (30, 30), (10, 50), (50, 10)], [0, 0, 0, 1]), Rasteriser()
    ell = [(0, 0), (60, 0), (60, 20), (20, 20), (20, 60), (0, 60)]
    for corners in (ell, ell[::-1], ell * 2):
        assert list(rasteriser.rows_inside(scene, XY, SIZE, corners)) == [True, False, True, True]
    assert not rasteriser.rows_inside(scene, XY, SIZE, []).any()
    assert [rasteriser.nearest_row(scene, XY, SIZE, at) for at in [(33, 28), (50, 12), (90, 70)]] == [
        1,
        3,
        None,
    ]
    hidden = scene.but(hidden=frozenset({1}))
    assert rasteriser.nearest_row(hidden, XY, SIZE, (50, 12)) is None
    assert not rasteriser.rows_inside(hidden, XY, SIZE, ell)[3]


def test_deep_zoom_keeps_the_point_under_the_mouse():
    scene = scene_at([(70.5, 20.5), (70.502, 20.5)])
    scene = scene.but(view=scene.view.zoomed(10_000, (70.5, 20.5), SIZE).panned((-30, 10), SIZE))
    assert list(ink(scene)[30, [40, 50, 60]] > 100) == [True, False, True]


@pytest.mark.parametrize("m", [2, 4, 40])
def test_defaults_fit_the_data(m, rng):
    scene, planes = Scene.of(1e6 * rng.normal(size=(400, m))), grand_targets(m, 20, seed=5)
    heights = np.abs(planes[:, 1] @ scene.points.T) / scene.view.extent
    assert np.mean(heights > 1) < 0.015 and np.median(heights.max(axis=1)) > 0.9
    fitted = scene.fitted(planes[0])
    places = fitted.view.to_pixels(fitted.projected(planes[0]), (100, 100))
    assert places.min() > 0 and places.max() < 100 and np.ptp(places, axis=0).max() > 85
    if m > 2:
        apart = np.linalg.norm(scene.points[:, 2:], axis=1)
        assert np.mean(apart < default_slice(scene.points)) == pytest.approx(0.1, abs=0.05)


def test_thumbnails(rng):
    warm_up()
    pictures = thumbnails(Scene.of(rng.normal(size=(30_000, 4))), grand_targets(4, 3), 40, 2)
    assert pictures.shape == (3, 80, 80) and (pictures[:, 35:45, 35:45] != LIGHT_BACKGROUND).mean() > 0.9


def test_wrong_shapes_never_reach_a_kernel():
    scene = scene_at([(1, 1), (2, 2)])
    for change in (
        {"codes": [0]},
        {"selected": [True]},
        {"palette": [0]},
        {"opacity": 0},
        {"point_size": 1e9},
    ):
        with pytest.raises(InputError, match="must"):
            scene.but(**change)
    with pytest.raises(InputError, match=r"shape \(2, 3\)"):
        Rasteriser().picture(scene, np.eye(2), SIZE)
    with pytest.raises(InputError, match="uint32"):
        Rasteriser().draw(np.zeros((4, 4), np.uint8), scene, XY)
