import numpy as np
import pytest

from grassview import Metric, atlas_packing, least_squared_distance
from grassview.catalog.library import Library


def choose(user, m, n, N):
    for box, value in zip(
        (user.window.space.m, user.window.space.n, user.window.space.N), (m, n, N), strict=True
    ):
        box.setValue(value)
        user.wait()
    assert user.document.packing.space == (m, n, N)


def test_optimize_reaches_the_bound_plots_it_and_can_be_scrubbed(user):
    choose(user, 4, 2, 10)
    assert user.document.view == "binocular"
    user.press("optimize")
    user.wait()
    panel, result = user.window.convergence, user.document.packing
    panel.refresh()
    assert "Reached the bound" in panel.status.text()
    assert least_squared_distance(result) == pytest.approx(10 / 9, abs=1e-12)
    assert panel.descent.marks["bound"].value() == pytest.approx(10 / 9)
    assert panel.descent.marks["paper"].value() == 1.1111
    assert panel.descent.marks["current"].getData()[1][-1] == pytest.approx(10 / 9, abs=1e-6)
    assert len(panel.spread.marks["starts"].getData()[0]) >= 1
    pixels = user.pixels(panel.gap)
    assert (pixels[..., 2] - pixels[..., 0] > 100).sum() > 40
    panel.scrubber.setValue(0)
    assert least_squared_distance(user.document.packing) < 0.9
    panel.scrubber.setValue(panel.scrubber.maximum())
    assert user.document.packing is result


def test_step_slow_motion_pause_and_stop(user, qtbot):
    progress = user.document.progress
    for frames in (1, 2, 3):
        before = user.pixels(user.view.figure)
        user.press("step")
        user.wait(lambda frames=frames: len(progress.descent) == frames)
        user.wait(lambda: user.document.packing is progress.descent[-1].packing)
        assert not np.array_equal(user.pixels(user.view.figure), before)
    user.window.space.slow.setValue(3)
    user.press("pause")
    user.wait(lambda: len(progress.descent) > 8)
    assert "Fresh starts" in progress.status
    user.press("pause")
    qtbot.wait(400)
    held = user.document.packing
    qtbot.wait(300)
    assert user.document.packing is held
    user.press("optimize")
    user.wait()
    assert not user.bench.searching.running and not user.document.live


def test_the_papers_method_shares_a_plot_with_ours(user):
    choose(user, 3, 1, 6)
    for method in ("paper", "fresh"):
        user.bench.searching.configure(method=method)
        user.press("optimize")
        user.wait()
    marks = user.window.convergence.descent.marks
    user.wait(lambda: len(marks["rival"].getData()[0]))
    assert marks["rival"].getData()[0][-1] > marks["current"].getData()[0][-1]


def test_comparing_keeps_a_whole_descent_of_each_method(user):
    user.bench.searching.configure(method="both", seconds=0)
    user.press("optimize")
    progress = user.document.progress
    user.wait(lambda: progress.method == "paper" and progress.descent[-1].value > 0.33)
    user.press("optimize")
    user.wait()
    assert progress.method == "portfolio" and progress.rival[-1].value > 0.32
    assert progress.descent[-1].value == pytest.approx(progress.best_value, abs=1e-7)


def test_changing_the_packing_mid_search_keeps_its_best_for_undo(user):
    user.bench.searching.configure(seconds=0)
    user.press("optimize")
    user.wait(lambda: user.document.progress.outcomes)
    best = user.bench.searching.best
    user.construction("prism-10")
    assert not user.bench.searching.running
    user.press("undo")
    assert user.document.packing is best


def test_quitting_mid_search_asks_and_ends_every_thread(user):
    user.bench.searching.configure(seconds=0)
    user.press("optimize")
    user.wait(lambda: user.document.progress.outcomes)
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
    assert (user.document.metric, user.window.space.metric_box.currentText()) == (Metric.CHORDAL, "Chordal")


def test_a_bad_group_is_explained_and_changes_nothing(user):
    before, seen = user.document.packing, user.answer("OK")
    user.window.space.group.setText("(1,9)")
    user.press("optimize")
    user.wait(lambda: seen)
    assert "coordinate 9" in seen[0] and user.document.packing is before and not user.bench.searching.running
