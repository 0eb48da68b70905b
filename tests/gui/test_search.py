from itertools import pairwise

import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import Qt

from grassview import Metric, Search, atlas_packing, least_squared_distance, squared_distances
from grassview.base.errors import Cancelled
from grassview.catalog.library import Library
from grassview.gui.commands.playback import LONGEST_TICK
from grassview.render.descent.timeline import MOST_SPEED, Motion


def search(user, until=None, **settings):
    """Press Optimize with no time limit, so that a slow machine only takes longer."""
    user.bench.searching.configure(seconds=0, **settings)
    user.press("optimize")
    if until is not None:
        user.wait(lambda: until(user.document.progress))
        user.press("optimize")
    user.wait()


def record(user, monkeypatch, look):
    """What `look` sees in each frame that the view's picture really paints."""
    canvas = getattr(user.view, "heat_map", user.view.figure)
    frames, paint = [], canvas.paint
    monkeypatch.setattr(canvas, "paint", lambda *given: (paint(*given), frames.append(look(canvas))))
    return frames


def apart(first, second):
    """The greatest distance that any subspace lies from its counterpart."""
    return np.sqrt(np.maximum(first.n - ((first.bases @ second.bases.mT) ** 2).sum(axis=(1, 2)), 0)).max()


@pytest.mark.parametrize(
    ("cell", "view"), [((3, 1, 24), "lines"), ((4, 2, 21), "binocular"), ((5, 2, 24), "distances")]
)
def test_a_search_is_one_descent_and_then_glides_and_nothing_jumps(user, monkeypatch, cell, view):
    user.choose(*cell)
    user.press(f"view-{view}")
    document, caption = user.document, user.window.views.caption
    packings = [document.packing]
    document.packing_changed.connect(lambda: packings.append(document.packing))
    frames = record(user, monkeypatch, lambda _: (document.moment, caption.doing.text(), caption.isVisible()))
    search(user, until=lambda progress: progress.starts >= 25 and not progress.playing)
    assert (document.workspace, document.view, document.title) == ("optimize", view, "Search result")
    assert max(map(apart, packings, packings[1:])) <= 1.3 * MOST_SPEED * LONGEST_TICK
    steps = [moment.step for moment, _, _ in frames if moment and moment.motion is Motion.DESCENT]
    assert len(steps) > 15 and steps == sorted(steps)
    for moment, words, visible in frames:
        if moment is not None and moment.motion is not Motion.HOLD:
            assert visible and words.lower().startswith(moment.motion)
    assert least_squared_distance(document.packing) == pytest.approx(document.progress.best_value, abs=1e-12)


def test_points_arcs_and_figures_of_a_frame_are_of_one_packing(user, monkeypatch):
    user.choose(3, 1, 40)
    caption = user.window.views.caption

    def look(canvas):
        scene = canvas.sketches[0].scene
        return scene.dots[0].points, scene.strokes[-1], caption.figure.text(), user.document.moment

    frames = record(user, monkeypatch, look)
    search(user, until=lambda progress: progress.starts >= 10)
    watched = [frame for frame in frames if frame[3] is not None]
    assert len(watched) > 15
    for points, arcs, figure, _ in watched:
        angles = np.degrees(np.arccos((points @ points.T)[np.triu_indices(80, 1)].clip(-1, 1)))
        assert float(figure.rstrip("°")) == pytest.approx(angles.min(), abs=1e-3)
        ends = arcs.paths[:, [0, -1]]
        assert (ends @ points.T).max(axis=2).min() > 1 - 1e-9
        lengths = np.degrees(np.arccos(np.sum(ends[:, 0] * ends[:, 1], axis=1).clip(-1, 1)))
        # A point has three neighbours on average among the 120 nearest pairs of points, and six among 240.
        assert lengths.max() <= np.sort(angles)[240]
    assert np.ptp(watched[-1][1].width) > 0.5


def test_dots_on_the_two_spheres_move_little_even_as_they_fan_out(user, monkeypatch):
    user.choose(4, 2, 18)
    user.press("workspace-optimize")
    user.wait()

    def look(canvas):
        return user.document.packing, np.concatenate([sketch.marks.places for sketch in canvas.sketches])

    packings = [user.document.packing]
    user.document.packing_changed.connect(lambda: packings.append(user.document.packing))
    frames = record(user, monkeypatch, look)
    search(user)
    user.wait(lambda: user.view.figure.settled == 1)
    order = {id(packing): place for place, packing in enumerate(packings)}
    allowed = 2 * MOST_SPEED * LONGEST_TICK * user.view.figure.sketches[0].radius + 4
    for (first, before), (second, after) in pairwise(frames):
        ticks = max(1, order[id(second)] - order[id(first)])
        assert np.linalg.norm(after - before, axis=1).max() <= ticks * allowed


def test_optimize_reaches_the_bound_plots_it_and_can_be_scrubbed(user):
    user.choose(4, 2, 10)
    assert user.document.view == "binocular"
    search(user)
    plot, result, scrubber = user.side.convergence, user.document.packing, user.window.playback_bar.scrubber
    plot.refresh()
    assert "Reached the bound" in user.side.status.text()
    assert least_squared_distance(result) == pytest.approx(10 / 9, abs=1e-12)
    assert plot.plot.marks["bound"].value() == pytest.approx(10 / 9)
    assert plot.plot.marks["paper"].value() == 1.1111
    assert plot.plot.marks["descent"].getData()[1][-1] == pytest.approx(10 / 9, abs=1e-6)
    pixels = user.pixels(plot.plot)
    assert plot.plot.height() > 300 and (pixels[..., 2] - pixels[..., 0] > 100).sum() > 200
    scrubber.setValue(round(100 * user.bench.playback.timeline.descent_begins) + 1)
    assert least_squared_distance(user.document.packing) < 0.7
    scrubber.setValue(scrubber.maximum())
    user.wait()
    assert user.document.packing is result


def test_lines_are_plotted_in_degrees_and_a_far_bound_is_a_marker_at_the_edge(user):
    user.choose(3, 1, 20)
    user.bench.searching.configure(seconds=0)
    user.press("improve")
    user.wait(lambda: user.document.progress.starts > 2)
    user.press("optimize")
    user.wait()
    panel = user.side.convergence
    panel.refresh()
    low, high = panel.plot.viewRange()[1]
    curve = panel.plot.marks["descent"].getData()[1]
    assert curve[-1] == pytest.approx(32.7, abs=0.1) and np.ptp(curve) > 0.6 * (high - low)
    assert not panel.plot.marks["bound"].isVisible() and "▲" in panel.legend.text()
    assert low < panel.plot.marks["bound above"].getData()[1][0] < high


def test_optima_are_counted_and_can_be_visited(user, qtbot):
    user.choose(3, 1, 30)
    search(
        user, until=lambda progress: len(progress.optima) > 1 and progress.optima[0].count > 1, method="fresh"
    )
    document, listed = user.document, user.side.optima
    best, progress = document.packing, document.progress
    assert listed.topLevelItem(0).text(1) == f"{progress.optima[0].count} of {progress.starts} starts"
    assert sum(each.count for each in progress.optima) <= progress.starts
    rows = [listed.topLevelItem(place) for place in range(listed.topLevelItemCount())]
    assert len({row.text(0).split()[1] for row in rows}) == len(rows)
    assert all(row.text(2).startswith("order") for row in rows)
    packings = [best]
    document.packing_changed.connect(lambda: packings.append(document.packing))
    user.drag(listed.viewport(), listed.visualItemRect(rows[1]).center().toTuple())
    user.wait()
    assert document.measured.value == pytest.approx(progress.optima[1].value, abs=1e-5)
    user.wait(user.window.isActiveWindow)
    qtbot.keyClick(user.window, Qt.Key.Key_Escape)
    user.wait()
    assert document.packing is best
    assert max(map(apart, packings, packings[1:])) <= 1.3 * MOST_SPEED * LONGEST_TICK


def test_step_slow_motion_pause_replay_and_stop(user, qtbot):
    document = user.document
    user.bench.searching.configure(seconds=0)
    steps = []
    for _ in range(3):
        user.press("step")
        user.wait(lambda: document.moment.step not in (None, *steps) and not document.progress.playing)
        steps.append(document.moment.step)
        # A step ends on one of the optimizer's own iterates.
        assert dict(document.progress.descent)[steps[-1]] == pytest.approx(document.measured.value, abs=1e-9)
    user.press("slow")
    times = [document.playhead]
    document.playhead_moved.connect(lambda: times.append(document.playhead))
    user.press("pause")
    user.wait(lambda: len(times) > 5)
    assert 0 < np.diff(times).max() < LONGEST_TICK / 4
    user.press("pause")
    held = document.packing
    qtbot.wait(300)
    assert document.packing is held
    user.press("slow")
    user.press("optimize")
    user.wait()
    result = document.packing
    assert not document.progress.running and not document.live
    user.press("replay")
    user.wait(lambda: document.moment and document.moment.motion is Motion.DESCENT)
    user.wait()
    assert document.packing is result


def test_a_replay_after_an_edit_glides_back_to_the_edit(user):
    user.choose(3, 1, 6)
    search(user)
    user.press("tidy")
    user.wait()
    packings = [user.document.packing]
    user.document.packing_changed.connect(lambda: packings.append(user.document.packing))
    user.press("replay")
    user.wait()
    assert len(packings) > 30 and packings[-1] is packings[0]
    assert max(map(apart, packings, packings[1:])) <= 1.3 * MOST_SPEED * LONGEST_TICK


def test_the_descent_is_saved_as_a_movie(user, tmp_path):
    user.choose(3, 1, 6)
    search(user)
    user.save("save-descent", tmp_path / "descent.gif")
    movie = Image.open(tmp_path / "descent.gif")
    first = np.asarray(movie.convert("L"), int)
    movie.seek(movie.n_frames - 1)
    assert movie.n_frames > 60 and np.abs(np.asarray(movie.convert("L")) - first).mean() > 3


def test_while_the_optimizer_compiles_a_bar_shows_and_the_points_move(user, monkeypatch):
    def compile_slowly(search, cancel, progress=None):
        progress(0.4)
        cancel.wait()
        raise Cancelled

    monkeypatch.setattr(Search, "warm_up", compile_slowly)
    user.press("optimize")
    document, bar = user.document, user.window.views.caption.bar
    user.wait(lambda: document.moment.purpose == "where the descent ended")
    assert bar.isVisible() and bar.value() == 40
    assert np.degrees(document.measured.least_angle) > 33
    user.press("optimize")
    assert not bar.isVisible() and document.title == "From the atlas"


def test_the_papers_method_shares_a_plot_with_ours(user):
    user.choose(3, 1, 6)
    for method in ("paper", "fresh"):
        search(user, method=method)
    user.side.convergence.refresh()
    marks = user.side.convergence.plot.marks
    assert marks["compared"].getData()[0][-1] > marks["descent"].getData()[0][-1]


def test_comparing_keeps_a_whole_descent_of_each_method(user):
    search(user, until=lambda progress: progress.starts >= 12, method="both")
    progress = user.document.progress
    assert not progress.by_paper and min(progress.descent[-1][1], progress.compared[-1][1]) > 0.32
    assert progress.compared[-1][0] > progress.descent[-1][0]


def test_showing_only_the_best_leaves_out_the_descent(user):
    user.choose(3, 1, 7)
    motions = set()
    user.document.packing_changed.connect(
        lambda: user.document.moment and motions.add(user.document.moment.motion)
    )
    user.press("best_only")
    search(user)
    assert Motion.GLIDE in motions and Motion.DESCENT not in motions


def test_a_prescribed_group_still_permutes_the_result(user):
    user.choose(3, 1, 9)
    search(user, until=lambda progress: progress.starts > 3, group="(1,2,3)")
    lines = user.document.packing.bases[:, 0]
    assert np.abs(np.roll(lines, 1, axis=1) @ lines.T).max(axis=1) == pytest.approx(1)
    assert squared_distances(user.document.packing)[np.triu_indices(9, 1)].min() > 0.3


def test_changing_the_packing_mid_search_keeps_its_best_for_undo(user):
    user.bench.searching.configure(seconds=0)
    user.press("optimize")
    user.wait(lambda: user.document.progress.starts)
    value = user.document.progress.best_value
    user.construction("prism-10")
    assert not user.document.progress.running
    user.press("undo")
    assert user.document.title == "Search result" and user.document.measured.value >= value - 1e-6


def test_quitting_mid_search_asks_and_ends_every_thread(user):
    user.bench.searching.configure(seconds=0)
    user.press("optimize")
    user.wait(lambda: user.document.progress.starts)
    asked = user.answer("Discard")
    assert user.window.close()
    assert "unsaved" in asked[0]


def test_the_best_of_a_killed_search_is_offered_back(user, private_home):
    user.bench.searching.configure(seconds=0)
    user.press("optimize")
    user.wait(lambda: list(private_home.glob("recovery/[!.]*.json")))
    user.press("pause")
    # To a later run, a copy without its lock is just what a kill leaves.
    (private_home / "recovery/left.json").write_bytes(
        next(private_home.glob("recovery/[!.]*.json")).read_bytes()
    )
    asked = user.answer("Restore")
    user.bench.opening.offer_recovery()
    user.wait(lambda: user.document.title == "Recovered")
    assert "did not close properly" in asked[0] and user.document.packing.space == (3, 1, 16)


def test_a_result_that_the_atlas_lacks_goes_to_the_library(user):
    user.bench.editing.open_cell(20, 2, 8, Metric.CHORDAL)
    user.wait()
    user.press("improve")
    user.wait()
    assert Library.of_user().cells() == [(20, 2, 8)]
    assert atlas_packing(20, 2, 8) == user.document.packing


def test_insert_remove_and_metric_are_undoable(user):
    start = user.document.packing
    user.press("insert")
    user.wait()
    assert (user.document.packing.N, user.document.selection) == (17, (16,))
    user.press("remove")
    user.wait()
    assert user.document.packing == start
    user.bench.editing.set_metric(Metric.GEODESIC)
    user.press("undo")
    assert (user.document.metric, user.window.header.metric_box.currentData()) == (Metric.CHORDAL, "chordal")


def test_a_bad_group_is_explained_and_changes_nothing(user):
    before, seen = user.document.packing, user.answer("OK")
    user.press("workspace-optimize")
    user.side.group.setText("(1,9)")
    user.press("optimize")
    user.wait(lambda: seen)
    assert (
        "coordinate 9" in seen[0] and user.document.packing is before and not user.document.progress.running
    )
