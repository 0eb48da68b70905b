import numpy as np
import polars as pl
import pytest
from matplotlib.path import Path
from PIL import Image
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from grassview import chordal_distance, least_squared_distance
from grassview.data.table import Role
from grassview.gui.dialogs.table_preview import TablePreview
from grassview.render.palette import channels


def table(tmp_path, width, rows=120):
    values = np.random.default_rng(0).normal(size=(rows, width))
    pl.DataFrame(values, schema=[f"v{k}" for k in range(width)]).write_csv(tmp_path / "t.csv")
    return tmp_path / "t.csv"


def painted(user, code):
    colour = channels(user.document.touring.current.scene.palette[code])
    return (np.abs(user.pixels(user.view.canvas)[90:] - colour).max(axis=2) < 45).sum()


def places(user):
    tour = user.document.touring.current
    return tour.scene.view.to_pixels(tour.scene.projected(tour.player.frame), user.view.canvas.extent)


def test_penguins_play_at_once_on_the_atlas_planes_with_the_binocular_spheres(user, penguins):
    assert user.document.view == "tour" and penguins.player.playing
    assert user.document.packing.space == (4, 2, 50) and "proven shortest" in user.view.place.text()
    assert all(painted(user, code) > 500 for code in range(3))
    before = user.pixels(user.view.canvas), user.pixels(user.view.spheres)
    distance = penguins.player.distance
    user.wait(lambda: penguins.player.distance > distance + 0.1)
    assert not np.array_equal(user.pixels(user.view.canvas), before[0])
    assert not np.array_equal(user.pixels(user.view.spheres), before[1])


def test_pause_scrub_step_and_copy_the_basis(user, penguins):
    player, scrubber = penguins.player, user.view.scrubber
    user.press("play")
    assert not player.moving
    user.drag(scrubber, (scrubber.width() / 2, 10))
    assert player.distance == pytest.approx(player.path.length / 2)
    plane = player.plane
    for key, expected in (("next-plane", plane + 1), ("previous-plane", plane)):
        user.press(key)
        user.wait(lambda: not player.moving)
        assert chordal_distance(player.frame, player.path.planes[expected]) < 1e-9
    user.press("copy-basis")
    name, x, y = QApplication.clipboard().text().splitlines()[1].split("\t")
    assert (name, [float(x), float(y)]) == ("bill_length_mm", pytest.approx(player.frame[:, 0], abs=1e-5))


def test_lasso_persists_and_is_exported(user, penguins, tmp_path):
    user.press("play")
    canvas, middle = user.view.canvas, user.view.canvas.width() / 2
    expected = places(user)[:, 0] > middle
    user.drag(canvas, (middle, 1), (2000, 1), (2000, 2000), (middle, 2000))
    user.press("play")
    user.press("next-plane")
    user.wait(lambda: not penguins.player.moving)
    assert np.array_equal(penguins.scene.selected, expected) and user.document.unsaved
    user.save("export-rows", tmp_path / "rows.csv")
    assert np.array_equal(pl.read_csv(tmp_path / "rows.csv")["selected"], expected)
    user.press("deselect")
    assert penguins.scene.selected is None


def test_legend_dial_hover_zoom_and_pan(user, penguins, qtbot):
    user.press("play")
    canvas = user.view.canvas
    canvas.repaint()
    user.drag(canvas, canvas.legend.boxes[1].center().toTuple())
    assert painted(user, 1) == 0 < painted(user, 0)
    spoke, centre = canvas.dial.spokes[-1], np.array(canvas.dial.centre.toTuple())
    user.drag(canvas, centre + spoke.tip, centre + np.array([0.6, -0.3]) * canvas.dial.radius)
    assert penguins.player.frame[:, spoke.column] == pytest.approx([0.6, 0.3])
    assert canvas.text_at(QPointF(*places(user)[0])).startswith("Row 1\nspecies: Adelie")
    before = places(user)
    user.drag(canvas, (300, 50), (320, 60), button=Qt.MouseButton.RightButton)
    assert np.allclose(places(user) - before, (20, 10))
    qtbot.keyClick(canvas, Qt.Key.Key_Plus)
    assert np.ptp(places(user)[:, 0]) == pytest.approx(1.2 * np.ptp(before[:, 0]))


def test_the_keys_alone_brush_rows(user, penguins, qtbot):
    canvas, Key = user.view.canvas, Qt.Key
    user.wait(lambda: canvas.rasteriser)
    user.press("brush")
    assert not penguins.player.playing and user.window.focusWidget() is canvas

    def under_brush():
        return Path([point.toTuple() for point in canvas.brush.outline()]).contains_points(places(user))

    penguins.player.seek(1.0)
    for key in (Key.Key_Plus, Key.Key_Left, Key.Key_Left, Key.Key_Return):
        qtbot.keyClick(canvas, key)
    first = under_brush()
    assert canvas.brush.centre.x() == pytest.approx(canvas.width() / 2 - 1.2 * 36)
    assert first.any() and np.array_equal(penguins.scene.selected, first)
    qtbot.keyClick(canvas, Key.Key_Down)
    qtbot.keyClick(canvas, Key.Key_Return, Qt.KeyboardModifier.ShiftModifier)
    assert np.array_equal(penguins.scene.selected, first | under_brush())
    qtbot.keyClick(canvas, Key.Key_Return, Qt.KeyboardModifier.ControlModifier)
    user.press("deselect")
    assert not penguins.brushing and np.array_equal(penguins.scene.selected, first & ~under_brush())
    user.press("deselect")
    assert penguins.scene.selected is None


def test_removing_rows_from_no_selection_selects_none(user, penguins):
    user.wait(lambda: user.view.canvas.rasteriser)
    corners = (300, 1), (2000, 1), (2000, 2000), (300, 2000)
    user.drag(user.view.canvas, *corners, modifiers=Qt.KeyboardModifier.ControlModifier)
    assert penguins.scene.selected is None


def test_the_keys_alone_steer_an_axis_and_hide_a_class(user, penguins, qtbot):
    user.press("next-axis")
    user.press("next-axis")
    before = penguins.player.frame[:, 1].copy()
    inwards = Qt.Key.Key_Down if before[1] > 0 else Qt.Key.Key_Up
    qtbot.keyClick(user.view.canvas, inwards)
    assert penguins.player.frame[:, 1] == pytest.approx(before - [0, np.copysign(0.04, before[1])])
    for answer, hidden in (("Hide Chinstrap", {1}), ("Show Chinstrap", set())):
        user.answer(answer)
        user.press("choose-class")
        assert penguins.scene.hidden == hidden


def test_the_thumbnails_rank_glide_select_and_refine(user, penguins):
    user.side.setCurrentWidget(user.side.thumbnails)
    sheet = user.side.thumbnails.sheet
    user.wait(lambda: sheet.count() == 50 and penguins.ranking)
    user.press("ranked")
    best = int(penguins.ranking.values.argmax())
    assert sheet.item(0).text().startswith(f"{best + 1} ")
    user.drag(sheet.viewport(), sheet.visualItemRect(sheet.item(0)).center().toTuple())
    user.wait(lambda: not penguins.player.moving)
    assert (penguins.player.plane, user.document.selection) == (best, (best,))
    user.press("refine")
    user.wait(lambda: "climbs" in user.window.statusBar().currentMessage() and not penguins.player.moving)
    assert not penguins.player.on_path
    user.wait(lambda: "random tour" in user.view.coverage.text())


def test_columns_switch_while_playing_down_to_a_still(user, penguins):
    columns = user.side.data.columns
    for place, space in ((0, (3, 1, 50)), (1, (3, 1, 50))):
        columns.item(place).setCheckState(Qt.CheckState.Unchecked)
        user.wait(lambda place=place: np.abs(penguins.player.frame[:, place]).max() < 1e-9)
        assert user.document.packing.space == space
    user.wait(lambda: "only this one view" in user.view.place.text())
    columns.item(2).setCheckState(Qt.CheckState.Unchecked)
    assert columns.item(2).checkState() == Qt.CheckState.Checked


@pytest.mark.parametrize("kind", ["contact", "grand", "little", "local"])
def test_other_kinds_of_tour(user, penguins, kind):
    user.construction("octahedral-18", view="tour")
    user.wait(lambda: penguins.route.packing is user.document.packing)
    user.bench.touring.set_kind(kind)
    user.wait(lambda: penguins.route.kind == kind and penguins.player.on_path)
    assert len(penguins.player.path) == {"contact": 18, "grand": 100, "little": 6, "local": 40}[kind]


def test_better_packings_are_adopted_without_a_jump(user, tmp_path):
    user.bench.opening.open(table(tmp_path, 18))
    user.wait(lambda: user.document.touring.current)
    tour, frames = user.document.touring.current, []
    first = least_squared_distance(tour.route.packing)
    tour.player.speed = 2
    user.document.touring.moved.connect(lambda: frames.append(tour.player.frame))
    user.wait(lambda: least_squared_distance(tour.route.packing) > first + 0.2 and tour.player.on_path)
    # A tick is at most 0.1 s.
    assert np.linalg.norm(np.diff(frames, axis=0), axis=(1, 2)).max() <= 0.2 + 1e-6


def test_dropping_and_pasting(user, tmp_path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(table(tmp_path, 3))])
    how = Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    QApplication.sendEvent(user.window, QDragEnterEvent(QPointF(9, 9), *how))
    QApplication.sendEvent(user.window, QDropEvent(QPointF(9, 9), *how))
    user.wait(lambda: user.document.touring.current)
    assert user.document.touring.current.dataset.names == ("v0", "v1", "v2")
    QApplication.clipboard().setText("<b>x</b>\ty\n1.5\t2.5\n3.1\t4.2\n0.2\t7.7\n")
    user.press("paste")
    user.wait(lambda: user.document.touring.current.width == 2)
    assert user.side.data.columns.item(0).text() == "<b>x</b>"
    assert "&lt;b&gt;x" in user.side.data.columns.item(0).toolTip()


def test_wide_data_is_offered_components(user, tmp_path):
    user.open(table(tmp_path, 80))
    dialog = user.window.findChild(TablePreview)
    assert "principal components" in dialog.notes.toPlainText()
    dialog.tour_button.click()
    user.wait(lambda: user.document.touring.current)
    assert user.document.touring.current.width == 10


def test_the_preview_corrects_roles_and_missing_codes(user, tmp_path):
    (tmp_path / "t.csv").write_text("a,b,c\n1.5,2.5,3.3\n-999,1.2,0.4\n0.3,7.1,2.2\n4.4,0.6,1.9\n")
    user.open(tmp_path / "t.csv")
    user.press("review")
    dialog = user.window.findChild(TablePreview)
    dialog.set_option("missing", ("-999",))
    user.wait()
    dialog.grid.selectRow(2)
    dialog.role_buttons[Role.IGNORED].click()
    dialog.tour_button.click()
    user.wait()
    assert user.document.touring.current.dataset.names == ("a", "b")
    assert user.side.data.summary.text().startswith("3 of 4 rows")


def test_exports_and_a_saved_path(user, penguins, tmp_path):
    user.bench.touring.set_planes(3)
    user.wait()
    user.side.data.slice.setValue(20)
    user.view.speed.setValue(9)
    for key, name in (("export-movie", "m.gif"), ("export-view", "s.svg"), ("export-path", "p.rds")):
        user.save(key, tmp_path / name)
    assert Image.open(tmp_path / "m.gif").n_frames > 10
    assert "Gentoo" in (tmp_path / "s.svg").read_text()
    planes = penguins.route.path.planes
    user.open(tmp_path / "p.rds")
    assert penguins.route.kind == "saved" and np.allclose(penguins.route.path.planes, planes)
