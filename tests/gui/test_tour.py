import time

import numpy as np
import polars as pl
import pytest
from matplotlib.path import Path
from PIL import Image
from PySide6.QtCore import QEvent, QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QColor, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QColorDialog, QInputDialog, QMessageBox

from grassview import Tour, chordal_distance, least_squared_distance, show_tour
from grassview.data.table import Role
from grassview.files.tables import as_table
from grassview.gui.app import settle
from grassview.gui.dialogs.table_preview import TablePreview
from grassview.gui.tour.session import capture_tour, restore_tour
from grassview.render import raster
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
    user.bench.touring.routing.set_kind(kind)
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
    user.bench.touring.routing.set_planes(3)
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


def pick(user, box, key):
    box.activated.emit(box.findData(key))
    user.wait()


def test_the_penguins_fill_their_canvas(user, penguins):
    user.press("play")
    spans = []
    for distance in np.linspace(0, penguins.player.path.length, 40):
        penguins.player.seek(distance)
        spans.append(np.ptp(places(user), axis=0).max())
    assert np.median(spans) > 0.85 * user.view.canvas.height()
    width = np.ptp(places(user)[:, 0])
    user.press("stretch")
    assert np.ptp(places(user)[:, 0]) > 1.1 * width


def test_densities_and_an_orbited_cloud(user, penguins):
    canvas = user.view.canvas
    user.wait(lambda: canvas.rasteriser)
    user.press("play")
    user.press("dimension-1")
    user.wait(lambda: "shortest" in user.view.place.text() and "lines" in user.view.place.text())
    user.wait(lambda: not penguins.player.moving)
    assert user.document.packing.space == (4, 1, 50) and not user.view.spheres.isVisible()
    middle = canvas.width() / 2
    user.drag(canvas, (middle, 300), (2000, 300), (2000, 2000), (middle, 2000))
    assert np.array_equal(penguins.scene.selected, penguins.dataset.points @ penguins.player.frame[0] > 0)
    user.press("dimension-3")
    user.wait(lambda: penguins.player.frame.shape == (3, 4))
    yaw, selected = penguins.scene.view.yaw, penguins.scene.selected
    user.drag(canvas, (500, 300), (575, 300), (575, 300))
    assert penguins.scene.view.yaw == pytest.approx(yaw + 0.5) and penguins.scene.selected is selected
    user.bench.touring.drag_axis(2, (0.3, -0.2))
    assert penguins.scene.facing(penguins.player.frame)[:2, 2] == pytest.approx([0.3, -0.2], abs=0.03)


def test_a_lasso_beside_the_tour_is_named_and_exported(user, penguins, tmp_path, monkeypatch):
    pick(user, user.side.data.more.across, "flipper_length_mm")
    side = user.view.side
    user.wait(lambda: side.isVisible() and side.rasteriser)
    assert penguins.shown.side.names == ("flipper_length_mm", "body_mass_g")
    middle = side.width() / 2 + 1
    user.drag(side, (middle, 0), (2000, 0), (2000, 2000), (middle, 2000))
    flippers = penguins.dataset.table.column("flipper_length_mm").values[penguins.dataset.rows]
    assert np.array_equal(penguins.scene.selected, flippers > (172 + 231) / 2)
    monkeypatch.setattr(QInputDialog, "getText", lambda *_: ("long", True))
    user.press("name-selection")
    user.wait()
    assert user.side.data.colour.currentText() == "selection" and user.document.touring.unsaved
    pick(user, user.side.data.scaling, "range")
    assert user.document.touring.unsaved and user.view.side.isVisible()
    user.save("export-rows", tmp_path / "rows.csv")
    assert np.array_equal(pl.read_csv(tmp_path / "rows.csv")["selection"].is_not_null(), flippers > 201.5)
    user.save("export-page", tmp_path / "tour.html")
    (box,) = [each for each in user.window.findChildren(QMessageBox) if each.isVisible()]
    assert "342 rows of these columns and no others" in box.text()
    box.close()
    assert '"long"' in (tmp_path / "tour.html").read_text(encoding="utf-8")


def test_a_legend_of_hundreds_scrolls_is_searched_and_takes_colours(user, rng, qtbot, monkeypatch):
    columns = {name: rng.normal(size=900) for name in "abc"} | {
        "type": [f"cell {k % 300}" for k in range(900)]
    }
    user.bench.tables.tour(as_table(columns))
    user.wait(lambda: user.document.touring.current)
    tour, canvas = user.document.touring.current, user.view.canvas
    legend = canvas.legend

    def listed():
        canvas.repaint()
        return [legend.names[code] for code in legend.boxes]

    first = listed()
    assert first[0] == "cell 0" and 10 < len(first) < 50
    qtbot.keyClick(canvas, Qt.Key.Key_PageDown)
    assert listed()[0] == f"cell {len(first)}"
    qtbot.keyClicks(legend.search, "L 299")
    assert listed() == ["cell 299"]
    qtbot.keyClick(legend.search, Qt.Key.Key_Return)
    assert np.flatnonzero(tour.scene.shown).tolist() == [299, 599, 899]
    monkeypatch.setattr(QColorDialog, "getColor", lambda *_: QColor("#123456"))
    user.drag(canvas, next(iter(legend.boxes.values())).center().toTuple(), button=Qt.MouseButton.RightButton)
    user.wait()
    assert tour.scene.palette[tour.scene.codes[299]] == 0xFF123456 and tour.scene.shown.sum() == 3


def test_what_is_new_is_kept_in_a_session(user, tmp_path):
    user.press("sample-4-cube")
    user.wait(lambda: user.document.touring.current)
    tour, more = user.document.touring.current, user.side.data.more
    assert len(tour.scene.lines) == 32
    user.press("play")
    (tmp_path / "edges.csv").write_text("a,b\n1,2\n3,16\n")
    styling = user.bench.touring.styling
    styling.read_lines(tmp_path / "edges.csv")
    styling.colour_class("x4 = +1", "#ff0000")
    user.press("sage")
    for box, key in ((more.dimension, 3), (more.hold, 1), (more.across, "x3")):
        pick(user, box, key)
    user.wait(lambda: not tour.player.moving)
    user.drag(user.view.canvas, (400, 200), (450, 230))
    assert tour.player.frame[0] == pytest.approx([0, 1, 0, 0]) and tour.scene.lines.tolist() == [
        [0, 1],
        [2, 15],
    ]
    before = user.pixels(user.view.canvas), user.pixels(user.view.side)
    user.save("save", tmp_path / "s.grassview")
    user.open(tmp_path / "s.grassview")
    assert user.document.touring.current is not tour and more.hold.currentText() == "x2"
    assert np.array_equal(user.pixels(user.view.canvas), before[0])
    assert np.array_equal(user.pixels(user.view.side), before[1])


def test_classes_that_an_old_session_pooled_and_hid_stay_hidden(user, rng):
    kinds = np.r_[np.repeat(np.arange(11, 30), 3), np.arange(11)]
    user.bench.tables.tour(
        as_table({"a": rng.normal(size=68), "b": rng.normal(size=68), "type": [f"k{k}" for k in kinds]})
    )
    user.wait(lambda: user.document.touring.current)
    tour = user.document.touring.current
    state, arrays = capture_tour(tour)
    del state["style"]
    restored = restore_tour(tour.dataset.table, state | {"colour": "type", "hidden": [0, 19]}, arrays)
    assert np.array_equal(restored.scene.shown, kinds > 11)


def test_python_and_the_window_share_the_selection_and_the_frame(qapp, rng):
    data = rng.normal(size=(60, 4))
    data[0, 0] = np.nan
    show_tour(data, color=np.arange(60) % 2, dimension=3, block=False).close_anyway()
    tour = Tour(data, color=np.arange(60) % 2, kind="grand")
    window = tour.show(block=False)
    touring = window.bench.touring
    assert touring.tour.colouring.categories == ("0", "1") and tour.show() is window
    tour.selection = [5]
    tour.frame = np.eye(2, 4)
    assert np.flatnonzero(touring.tour.scene.selected).tolist() == [4]
    assert np.array_equal(touring.tour.player.frame, np.eye(2, 4)) and not touring.tour.player.playing
    touring.styling.select_rows(np.arange(59) < 2)
    touring.steer(lambda player: player.seek(2.0))
    frame = touring.tour.player.frame
    assert tour.selection.tolist() == [1, 2]
    touring.styling.name_selection("pair")
    settle(window, ignoring=("warm", "coverage", "bound"))
    window.close_anyway()
    assert np.array_equal(tour.frame, frame) and tour.labels()[:4] == ["", "pair", "pair", ""]


def test_a_window_from_python_can_be_asked_whether_it_was_closed(qapp, rng):
    """Programs written for the first release may wait for it in this way."""
    window = show_tour(rng.normal(size=(60, 4)), block=False)
    settle(window, ignoring=("warm", "coverage", "bound"))
    window.close()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not window.isVisible()


def test_reset_view_undoes_the_orbit_of_a_cloud(user, penguins):
    user.press("dimension-3")
    user.wait(lambda: penguins.player.frame.shape == (3, 4))
    first = penguins.scene.view
    user.drag(user.view.canvas, (500, 300), (575, 340))
    assert penguins.scene.view != first
    user.press("reset-view")
    assert penguins.scene.view == first


def test_the_slider_shows_the_share_that_a_new_slice_has(user, penguins):
    slider = user.side.data.slice
    user.press("slice")
    first = slider.value(), penguins.scene.slice
    slider.setValue(40)
    assert penguins.scene.slice > first[1]
    user.press("slice")
    user.press("slice")
    assert (slider.value(), penguins.scene.slice) == first


def test_thumbnails_never_show_a_look_that_was_taken_back(user, penguins, monkeypatch):
    thumbnails = user.side.thumbnails
    user.side.setCurrentWidget(thumbnails)
    user.wait(lambda: thumbnails.sheet.count() == 50)

    def first_picture():
        user.wait()
        return thumbnails.sheet.item(0).icon().pixmap(76).toImage()

    before = first_picture()
    draw = raster.thumbnails
    monkeypatch.setattr(raster, "thumbnails", lambda *arguments: time.sleep(0.4) or draw(*arguments))
    for _ in range(2):
        user.bench.touring.styling.toggle_class(0)
        thumbnails.hide()
        thumbnails.show()
    assert first_picture() == before
