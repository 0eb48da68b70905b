from pathlib import Path

import numpy as np
import pytest
from PySide6.QtWidgets import QDialog

from grassview import Packing
from grassview.directions.measures import energy
from grassview.directions.score import score_gradients
from grassview.directions.table import GradientTable
from grassview.files.gradients import read_gradients, write_gradients
from grassview.gui.directions.panel import DirectionsPanel
from grassview.render.spheres.shapes import subspace_colours

FIXTURES = Path(__file__).parent.parent / "files" / "gradients" / "fixtures"
B_VALUES = np.array([5, 995, 2000, 2000, 1005, 0, 2000, 1000, 2000, 2000, 1000, 2000])
VECTORS = (Packing.random(3, 1, 12, seed=1).bases[:, 0] * (B_VALUES > 5)[:, None]).round(4)
TABLE = GradientTable(VECTORS, B_VALUES, extra=np.c_[np.arange(12)])


@pytest.fixture
def opened(user, tmp_path):
    write_gradients(tmp_path / "scan.b", TABLE)
    user.open(tmp_path / "scan.b")
    return user


def table_of(user):
    return user.document.members.table


def dialog(user, action):
    user.press(action)
    return next(each for each in user.window.findChildren(QDialog) if each.isVisible())


def finish_search(user):
    user.wait(lambda: user.document.history.current.change == "search")
    user.wait()


def test_a_table_shows_its_shells_and_the_slider_cuts_it_short(opened):
    user = opened
    canvas = user.view.figure
    assert table_of(user) == TABLE and isinstance(user.side, DirectionsPanel) and user.side.isVisible()
    scene = canvas.scenes()[0]
    assert np.array_equal(scene.dots[0].colours, subspace_colours(2)[TABLE.shell_of])
    assert np.allclose(scene.dots[0].points, TABLE.directions[TABLE.weighted])
    for shell in score_gradients(TABLE).shells:
        assert f"{shell.min_angle_deg:.2f}°" in user.side.scores.text()
        to_hole = [np.abs(strokes.paths @ shell.hole) for strokes in scene.strokes]
        assert any(np.allclose(cosines, np.cos(np.radians(shell.hole_deg))) for cosines in to_hole)
        ends = TABLE.directions[shell.worst_pair[0]]
        assert any(np.allclose(strokes.paths[0, 0], ends) for strokes in scene.strokes)

    user.side.first.setValue(4)
    user.wait()
    assert canvas.scenes()[0].dots[0].owners.tolist() == [0, 1, 2, 3]
    assert "b = 2000 · 2 directions" in user.side.scores.text()
    user.bench.directions.show(first=1, shell=1)
    user.wait()
    assert user.pixels(canvas).size and not canvas.scenes()[0].dots

    user.press("undo")
    assert table_of(user) is None and user.side.isVisible() and not isinstance(user.side, DirectionsPanel)


def test_edits_change_only_their_own_rows(opened):
    user = opened
    user.bench.directions.show(shell=1)
    user.wait()
    canvas = user.view.figure
    user.pixels(canvas)
    marks = canvas.sketches[0].marks
    ring = 6 + int(marks.depths[6:].argmax())
    row = TABLE.weighted[marks.owners[ring]]
    user.drag(canvas, marks.places[ring], marks.places[ring] + 6, marks.places[ring] + 12)
    moved = table_of(user)
    assert np.flatnonzero((moved.vectors != TABLE.vectors).any(axis=1)).tolist() == [row]
    assert moved.directions[row] @ TABLE.directions[row] > 0.9
    user.press("remove")
    assert table_of(user) == TABLE.take(np.delete(np.arange(12), row))
    user.document.select(0)
    user.press("insert")
    user.wait()
    assert table_of(user).b_values[-1] == 995 and len(table_of(user).weighted) == 10


def test_design_adds_to_the_open_table_and_exports_it(opened, tmp_path):
    user = opened
    user.bench.searching.configure(seconds=2)
    design = dialog(user, "design-table")
    design.keep.setChecked(True)
    design.accept()
    assert design.isVisible() and "already has all" in design.problem.text()
    design.shells[0][1].setValue(8)
    design.add.click()
    design.shells[2][1].setValue(12)
    design.accept()
    finish_search(user)
    table = table_of(user)
    assert table.take(range(12)) == TABLE
    assert table.describe() == "8 at b = 1000, 6 at b = 2000, 12 at b = 3000 and 2 at b = 0"
    strongest = score_gradients(table).shells[2]
    assert strongest.min_angle_deg > 28 and strongest.asymmetry < 0.06
    assert user.document.workspace == "explore" and user.document.unsaved
    user.save("export-table", tmp_path / "new.b")
    assert read_gradients(tmp_path / "new.b") == table and not user.document.unsaved


def test_a_set_is_asked_for_and_so_is_b_max_before_an_export(user, tmp_path, monkeypatch):
    user.answer("Set 2: 10 rows")
    user.open(FIXTURES / "tensor99.dat")
    assert "--" not in user.side.notes.text() and "fraction" in user.side.notes.text()
    arrange = dialog(user, "arrange-table")
    arrange.count.setValue(6)
    arrange.b0.setValue(2)
    arrange.accept()
    user.wait()
    monkeypatch.setattr(user.bench.prompts, "file_to_save", lambda *_: tmp_path / "a.bvec")
    question = dialog(user, "export-table")
    question.boxes["b_max"].setValue(3000)
    question.accept()
    user.wait()
    assert np.loadtxt(tmp_path / "a.bval").tolist() == [0, 3000, 1500, 3000, 0, 3000, 1500, 3000]


def test_two_columns_are_a_question(user):
    user.answer("A gradient table")
    user.open(FIXTURES / "ico_azel.txt")
    assert np.degrees(user.document.measured.least_angle) == pytest.approx(63.4349, abs=1e-4)


def test_a_session_keeps_the_table_and_its_pins_exactly(opened, tmp_path):
    user = opened
    user.document.select(2, 7)
    user.press("pin")
    user.press("objective-distance")
    user.save("save", tmp_path / "s.grassview")
    user.press("objective-energy")
    user.construction("icosahedral-6")
    user.open(tmp_path / "s.grassview")
    assert (table_of(user), user.document.members.pinned, user.document.objective) == (
        TABLE,
        {2, 7},
        "distance",
    )


def test_pinned_planes_never_move_in_a_search_for_energy(user):
    document = user.document
    user.choose(4, 2, 7)
    user.press("randomize")
    user.wait()
    document.select(5, 2)
    user.press("pin")
    pinned = document.packing.bases[[2, 5]]
    drift = []
    document.packing_changed.connect(
        lambda: drift.append(np.abs(document.packing.bases[[2, 5]] - pinned).max())
    )
    user.bench.editing.begin_drag(2)
    user.bench.editing.drag(lambda packing: Packing.random(4, 2, 7, seed=0))
    user.bench.searching.configure(seconds=1)
    user.press("objective-energy")
    user.press("optimize")
    finish_search(user)
    assert len(drift) > 5 and max(drift) < 1e-12
    assert np.array_equal(document.packing.bases[[2, 5]], pinned)
    total = np.sum(document.measured.table[np.triu_indices(7, 1)] ** -0.5)
    assert document.progress.best_value == pytest.approx(total) and total < 20.5
    assert user.window.views.caption.figure.text() == f"{total:.4f}"
    values = [optimum.value for optimum in document.progress.optima]
    assert values == sorted(values)
    assert "bound" not in user.side.convergence.legend.text()
    user.press("pin")
    assert (document.selection, document.members.pinned) == ((2,), {5})


def test_lines_become_a_table_which_a_search_spreads_by_energy(user):
    user.choose(3, 1, 12)
    user.press("as-table")
    user.bench.searching.configure(seconds=1)
    user.press("optimize")
    finish_search(user)
    assert energy(table_of(user).directions) == pytest.approx(108.7912, abs=1e-4)
    assert score_gradients(table_of(user)).combined.asymmetry < 0.02
