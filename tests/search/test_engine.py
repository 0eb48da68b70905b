import threading

import numpy as np
import pytest
from threadpoolctl import threadpool_info

from grassview import (
    InputError,
    Packing,
    Search,
    construct,
    least_squared_distance,
    min_angle_deg,
    optimize,
    projection_matrix,
    resize,
)
from grassview.geometry import Space, bounds
from grassview.search import engine
from grassview.search.free_points import free_points
from grassview.search.state import DescentState


@pytest.fixture(autouse=True)
def no_thread_is_left():
    yield
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("search-")]


@pytest.mark.parametrize(
    ("cell", "value"), [((4, 2, 10), 10 / 9), ((4, 2, 18), 1), ((7, 1, 28), 8 / 9), ((5, 3, 9), 27 / 20)]
)
def test_it_reaches_the_bound_to_twelve_digits(cell, value):
    result = optimize(*cell, starts=200)
    assert (result.stopped, result.packing.space) == ("bound", cell)
    assert result.value == least_squared_distance(result.packing) == pytest.approx(value, abs=1e-12)


def test_sixteen_lines_are_polished_to_the_pentakis_dodecahedron():
    result = optimize(3, 1, 16, starts=5)
    assert (result.stopped, result.starts) == ("starts", 5)
    assert min_angle_deg(result.packing) == pytest.approx(37.3774, abs=5e-5)
    assert result.value == pytest.approx((10 - 2 * np.sqrt(5)) / 15, abs=1e-12)


@pytest.mark.parametrize("metric", ["chordal", "geodesic", "max-angle"])
def test_lines_that_can_be_perpendicular_are(metric):
    assert min_angle_deg(optimize(6, 1, 4, metric=metric, starts=5).packing) == pytest.approx(90, abs=1e-9)


@pytest.mark.parametrize(
    ("cell", "metric", "value"),
    [
        ((4, 2, 3), "geodesic", 5 * np.pi**2 / 18),
        ((4, 2, 2), "geodesic", np.pi**2 / 2),
        ((4, 2, 6), "max-angle", np.pi**2 / 4),
        ((3, 2, 6), "geodesic", np.arctan(2) ** 2),
    ],
)
def test_the_other_metrics(cell, metric, value):
    assert optimize(*cell, metric=metric, starts=12).value == pytest.approx(value, abs=1e-10)


def test_a_seed_and_a_count_of_starts_repeat_on_any_number_of_threads():
    settings = [{"jobs": 1}, {"jobs": 2}, {"jobs": 5}, {"jobs": 2, "watch": True, "isolated": True}]
    results = [optimize(5, 2, 20, starts=24, seed=3, effort=0.2, **each) for each in settings]
    assert len({result.packing for result in results}) == 1
    assert optimize(5, 2, 20, starts=24, seed=4, effort=0.2).packing != results[0].packing


def test_it_stops_at_a_target_and_at_the_time():
    assert optimize(3, 1, 30, target=0.19, starts=500).stopped == "target"
    assert optimize(3, 1, 30, metric="geodesic", target=0.21, starts=500).value >= 0.21
    assert optimize(7, 2, 40, seconds=0.05).stopped == "seconds"


def test_a_large_search_that_is_cut_short_keeps_its_unfinished_descent():
    search = Search(3, 1, 1000, jobs=1, watch=True)
    for snapshot in search:
        if snapshot.descent[-1].step > 150:
            search.stop()
    assert search.result.stopped == "interrupted"
    assert min_angle_deg(search.result.packing) > 2


def test_snapshots_stream_with_one_blas_thread_and_end_with_the_result():
    search, bests, outcomes = Search(5, 2, 24, starts=30, effort=0.3, watch=True), [], []
    for snapshot in search:
        if not bests and search.result is None:
            assert {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"} == {1}
        bests += [snapshot.best_value] * bool(outcomes)
        outcomes += snapshot.outcomes
    assert bests == sorted(bests)
    assert snapshot.best is search.result.packing
    assert len({outcome.strategy for outcome in outcomes}) > 4
    frame = snapshot.descent[len(snapshot.descent) // 2]
    assert frame.value == pytest.approx(least_squared_distance(frame.packing), abs=0.02)


def test_a_paused_search_moves_one_frame_for_each_step():
    search = Search(3, 1, 20, jobs=2, watch=True)
    search.pause()
    stream = iter(search)
    for frames in (1, 2, 3):
        assert len(next(stream).descent) == frames
        held = next(stream)
        assert (len(held.descent), held.seconds, held.starts) == (frames, 0, 0)
        search.step()
    search.resume()
    assert any(snapshot.starts > 2 for snapshot in stream)
    stream.close()


def test_a_start_is_never_made_worse_and_coincident_subspaces_part():
    best = construct("lines-7-64")
    assert optimize(7, 1, 64, start=best, starts=2).value >= least_squared_distance(best) - 1e-15
    assert optimize(3, 1, 3, start=Packing(np.ones((3, 3))), starts=1).value == pytest.approx(1)


def test_growing_fills_the_deepest_holes():
    assert min_angle_deg(resize(construct("icosahedron"), 7)) == pytest.approx(37.3774, abs=1e-3)
    thirty = optimize(3, 1, 30, starts=1).packing
    grown = resize(thirty, 45).bases[:, 0]
    assert np.array_equal(grown[:30], thirty.bases[:, 0])
    samples = Packing.random(3, 1, 5000, 0).bases[:, 0]
    for count in range(30, 45):
        deepest_sample = np.abs(samples @ grown[:count].T).max(axis=1).min()
        assert np.abs(grown[:count] @ grown[count]).max() <= deepest_sample + 1e-4


def test_resizing_leaves_large_subspaces_as_they_are():
    packing = Packing.random(5, 3, 6, 0)
    assert resize(packing, 8).take(range(6)) == packing
    assert all(any(np.array_equal(left, given) for given in packing) for left in resize(packing, 4))


def test_shrinking_takes_the_most_crowded_and_a_start_may_have_any_size():
    six = construct("icosahedron")
    assert min_angle_deg(resize(six.take(range(5)), 6)) == pytest.approx(63.4349, abs=1e-3)
    crowded = Packing(np.concatenate([six.bases, six.bases[:1] + 0.05]))
    assert min_angle_deg(resize(crowded, 6)) > 55
    assert optimize(3, 1, 40, start=six, starts=2).value > 0.15
    assert optimize(4, 2, 6, start=construct("cube-octahedral-48"), starts=9).packing.N == 6


def test_the_papers_28_planes_under_a_seven_cycle():
    turn = np.eye(8)[[0, 2, 3, 4, 5, 6, 7, 1]]
    result = optimize(8, 2, 28, group=turn, starts=300)
    assert result.value == pytest.approx(14 / 9, abs=1e-9)
    before, after = projection_matrix(result.packing), projection_matrix(result.packing.bases @ turn)
    assert np.abs(before[:, None] - after).max(axis=(2, 3)).min(axis=1).max() < 1e-9


def test_a_search_that_cannot_afford_a_descent_begins_none(monkeypatch):
    monkeypatch.delattr(DescentState, "descend")
    orthogonal = optimize(600, 300, 2, seconds=60)
    assert (orthogonal.value, orthogonal.stopped) == (pytest.approx(300), "bound")
    crowded = optimize(400, 150, 3, seconds=0.01)
    assert (crowded.packing.N, crowded.starts, crowded.stopped) == (3, 0, "seconds")


def test_without_starts_optimize_always_has_a_time_limit(monkeypatch):
    monkeypatch.setattr(engine, "DEFAULT_SECONDS", 0.05)
    assert optimize(7, 2, 40, seconds=None, jobs=1).stopped == "seconds"
    with pytest.raises(InputError, match="may never end"):
        optimize(7, 2, 40, seconds=np.inf)


def test_a_bound_computed_meanwhile_does_not_change_a_seeded_search(monkeypatch):
    monkeypatch.setattr(bounds, "_computed", {})
    bounds.remember(Space(3, 1), 101, 0.001)
    assert optimize(3, 1, 101, starts=1, strategies=["fresh"]).stopped == "starts"


def test_free_points_beat_antipodal_ones_as_in_table_one():
    *_, (points, degrees) = free_points(14, starts=30)
    assert points.shape == (14, 3)
    assert degrees == pytest.approx(55.6706, abs=5e-5)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"seconds": 0}, "seconds must be positive"),
        ({"seed": -1}, "seed"),
        ({"metric": "taxicab"}, "unknown metric"),
        ({"strategies": ["luck"]}, "no strategy 'luck'"),
        ({"start": Packing(np.eye(4))}, r"G\(4,1\), not in G\(3,1\)"),
        ({"group": np.eye(3)[[1, 2, 0]]}, "found no 5 distinct subspaces"),
    ],
)
def test_bad_settings_are_refused_before_the_search(settings, message):
    with pytest.raises(InputError, match=message):
        Search(3, 1, 5, **settings)


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_real_descent_that_passes_its_target_is_finished(jobs):
    result = optimize(8, 3, 20, target=1.9, jobs=jobs)
    assert (result.stopped, result.starts) == ("target", 1) and result.seconds > 0
    assert result.value == pytest.approx(75 / 38, abs=1e-12)


def test_a_target_out_of_reach_does_not_spoil_the_result():
    assert optimize(3, 1, 16, target=0.38, starts=12).value == pytest.approx((10 - 2 * np.sqrt(5)) / 15)


def test_watching_does_not_change_what_an_easy_search_finds():
    search = Search(5, 2, 12, target=1.29, starts=6, jobs=1)
    watched = [snapshot.best for snapshot in search][-1]
    assert watched == optimize(5, 2, 12, target=1.29, starts=6, jobs=1).packing
