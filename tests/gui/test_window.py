import re
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractSpinBox, QComboBox, QDialog, QSlider, QTextBrowser

from grassview import construct, read_packing, write_packing
from grassview.base.logs import log_path
from grassview.gui.app import open_window
from grassview.gui.dialogs.match_codes import MatchCodes
from grassview.gui.model.document import VIEWS
from grassview.gui.views.distances import HeatMap


def test_it_opens_on_a_packing_worth_looking_at_and_fits_a_small_screen(user):
    values = user.side.values
    assert [values[key].text() for key in ("Angle", "Group", "Name")] == [
        "37.377368°",
        "order 120",
        "*532, ±I60",
    ]
    user.press("sample-penguins")
    for key in VIEWS:
        user.wait()
        user.press(f"view-{key}")
    least = user.window.minimumSizeHint()
    assert least.width() <= 1366 and least.height() <= 700


def test_controls_have_accessible_names_and_shortcuts_are_distinct(user, penguins):
    for kind in (QAbstractSpinBox, QComboBox, QSlider):
        assert all(widget.accessibleName() for widget in user.window.findChildren(kind))
    keys = [key.toString() for action in user.bench.actions.values() for key in action.shortcuts()]
    assert len(keys) == len(set(keys)) > 25


def test_shortcuts_work(user, qtbot):
    user.wait(user.window.isActiveWindow)
    qtbot.keyClick(user.window, Qt.Key.Key_4, Qt.KeyboardModifier.ControlModifier)
    qtbot.keyClick(user.window, Qt.Key.Key_BracketRight)
    assert (user.document.view, user.document.selection) == ("distances", (0,))


def test_a_view_that_does_not_apply_says_why_and_offers_one_that_does(user):
    user.press("view-binocular")
    page = user.window.views.page
    assert "16 lines in R³" in page.reason.text()
    page.ways_on[0].click()
    assert user.document.view == "lines"


def test_the_keys_reach_every_panel_and_the_way_out_of_a_view_that_does_not_apply(user, qtbot):
    window = user.window
    user.press("panel-left")
    user.press("enter-left")
    assert window.header.N.isVisible() and window.focusWidget() is window.header.N
    for key, panel in (("enter-right", user.side), ("enter-bottom", window.playback_bar)):
        user.press(key)
        assert panel.isVisible() and panel.isAncestorOf(window.focusWidget())
    user.press("view-binocular")
    qtbot.keyClick(window.focusWidget(), Qt.Key.Key_Return)
    assert user.document.view == "lines"


def test_the_heat_map_marks_rattlers(user):
    user.bench.editing.open_construction("lines-3-55", view="distances")
    user.wait(lambda: len(user.document.marked_rattlers) == 15)
    heat = user.view.figure.findChild(HeatMap)
    square, pixels = heat.square(), user.pixels(heat)
    side = square.width() / 55

    def ringed(index):
        x, y = (round(edge + (index + 0.5) * side) for edge in (square.left(), square.top()))
        cell = pixels[y - 2 : y + 3, x - 2 : x + 3]
        return (cell[..., 0] - cell[..., 2]).max() > 40

    assert [index for index in range(55) if ringed(index)] == user.document.marked_rattlers


def test_the_heat_map_shows_each_distance_and_selects_pairs(user):
    user.construction("orthoplex-70")
    assert user.document.view == "distances"
    heat = user.view.figure.layout().itemAt(0).widget()
    square, pixels = heat.square(), user.pixels(heat)

    def at(i, j):
        return square.left() + (j + 0.5) * square.width() / 70, square.top() + (i + 0.5) * square.width() / 70

    x, y = at(0, far := int(user.document.measured.table[0].argmax()))
    assert pixels[int(y), int(x), 0] > 200 > pixels[int(y), int(x), 2]
    user.drag(heat, (x, y))
    assert set(user.document.selection) == {0, far}
    assert user.side.values["Between"].text() == "90° 90° 90° 90°"
    assert user.side.values["Group"].text() == "order 5,160,960"
    assert user.view.histogram.marks["bound"].value() == 2


def test_the_gallery_and_the_embedding(user):
    user.press("view-gallery")
    user.wait()
    entries = user.view.entries
    items = [entries.item(place) for place in range(entries.count())]
    headings = [entries.itemWidget(item).text() for item in items if entries.itemWidget(item)]
    assert headings[:2] == ["Lines in R³", "Planes in R⁴"]
    assert all(not item.icon().isNull() for item in items if item.text())
    entries.setCurrentItem(entries.findItems("18 ", Qt.MatchFlag.MatchStartsWith)[0])
    user.view.open_button.click()
    user.wait()
    assert (user.document.packing.N, user.document.view) == (18, "binocular")
    user.press("view-embedding")
    user.wait(lambda: user.view.figure.sketches)
    assert user.view.figure.sketches[0].scene.caption.startswith("9 of the 9 dimensions")
    user.press("toured")
    before = user.pixels(user.view.figure)
    user.wait(lambda: not np.array_equal(user.pixels(user.view.figure), before))


def test_a_click_in_the_atlas_opens_the_cell(user):
    user.press("view-atlas")
    user.wait()
    grid, model = user.view.grid, user.view.model
    index = model.index(model.sizes.index(12), model.dimensions.index(4))
    grid.scrollTo(index)
    user.drag(grid.viewport(), grid.visualRect(index).center().toTuple())
    user.wait()
    assert (user.document.packing.space, index.data()) == ((4, 1, 12), "60.000°")
    assert "G(4,1)" in user.view.plot.plotItem.titleLabel.text
    user.construction("prism-10", view="atlas")
    assert model.cell(grid.currentIndex()) == (4, 2, 10)


@pytest.mark.parametrize(
    "view", ["lines", "binocular", "circles", "distances", "embedding", "atlas", "convergence"]
)
def test_every_view_exports_on_white_even_in_the_dark_theme(user, tmp_path, view):
    user.press("theme-dark")
    shown = "" if view == "convergence" else view
    user.construction("lines-3-55" if view == "lines" else "icosahedral-6", view=shown)
    if view == "convergence":
        user.press("optimize")
    user.wait()
    assert user.pixels(user.window).mean() < 90
    for suffix in ("png", "svg", "pdf"):
        user.save(
            "export-convergence" if view == "convergence" else "export-view", tmp_path / f"view.{suffix}"
        )
    pixels = np.asarray(Image.open(tmp_path / "view.png").convert("L"))
    assert (pixels > 250).mean() > 0.3 and (pixels < 200).mean() > 0.003
    assert len(list(ElementTree.parse(tmp_path / "view.svg").iter())) > 40
    assert (tmp_path / "view.pdf").read_bytes().startswith(b"%PDF")
    assert user.document.theme.dark


def test_matching_two_codes_and_tidying(user):
    user.press("match")
    user.window.findChild(MatchCodes).accept()
    user.wait()
    assert user.document.measured.value == pytest.approx(6 / 5)
    user.press("tidy")
    user.wait()
    assert (
        user.document.measured.value == pytest.approx(6 / 5)
        and user.bench.actions["undo"].text() == "&Undo tidying"
    )


@pytest.mark.parametrize(
    ("key", "text"),
    [
        ("about", "Conway.*Palmer"),
        ("introduction", "A packing.*A binocular code.*A tour"),
        ("shortcuts", "F5"),
        ("prove", "Not proved.*short of"),
        ("generators", "Order 120"),
        ("certificate", "0.368524269"),
    ],
)
def test_dialogs_to_read(user, key, text):
    user.press(key)
    user.wait()
    assert re.search(text, user.window.findChild(QTextBrowser).toPlainText(), re.DOTALL)
    user.window.findChild(QDialog).reject()


def test_a_bad_file_gets_a_dialog_and_leaves_the_document_alone(user, tmp_path):
    np.save(tmp_path / "bad.npy", np.full((3, 1, 3), np.nan))
    before, seen = user.document.packing, user.answer("OK")
    user.open(tmp_path / "bad.npy")
    user.wait(lambda: seen)
    assert "NaN" in seen[0] and user.document.packing is before


def test_a_file_that_could_be_two_things_is_asked_about(user, tmp_path):
    np.savetxt(tmp_path / "vectors.txt", construct("icosahedron").bases[:, 0])
    asked = user.answer("A packing")
    user.open(tmp_path / "vectors.txt")
    assert "vectors.txt" in asked[0] and user.document.packing.space == (3, 1, 6)


def test_an_unexpected_error_shows_its_details_and_the_window_lives_on(user, caplog):
    seen = user.answer("Copy details")
    user.bench.tasks.run("doomed", lambda _: 1 / 0)
    user.wait(lambda: seen)
    assert (
        "Traceback" in seen[0]
        and str(log_path()) in seen[0]
        and "ZeroDivision" in caplog.text
        and user.window.isVisible()
    )


def test_unsaved_work_holds_the_window_until_it_is_saved(user, tmp_path):
    user.press("insert")
    user.wait()
    user.answer("Cancel")
    assert not user.window.close()
    seen = user.answer("OK")
    user.save("save-packing", tmp_path / "missing" / "p.npy")
    user.wait(lambda: seen)
    assert "does not exist" in seen[0] and user.document.unsaved
    user.save("save-packing", tmp_path / "p.json")
    assert read_packing(tmp_path / "p.json") == user.document.packing
    assert user.window.close()


def test_recent_files_layout_and_theme_are_remembered(user, tmp_path):
    write_packing(tmp_path / "a&b.npy", construct("cube"))
    user.open(tmp_path / "a&b.npy")
    for key in ("theme-dark", "panel-bottom", "quit"):
        user.press(key)
    again = open_window()
    again.menuBar().recent.aboutToShow.emit()
    assert again.menuBar().recent.actions()[0].text().endswith("a&&b.npy")
    assert again.bench.document.theme.dark and not again.panel_shown("bottom")
    again.close()


SCRIPT = """
import numpy as np, pandas as pd, grassview
from IPython.terminal.interactiveshell import TerminalInteractiveShell
shell = TerminalInteractiveShell.instance(simple_prompt=False)
shell.user_ns.update(grassview=grassview, frame=pd.DataFrame(np.random.rand(50, 4), columns=list("abcd")))
window = shell.run_cell("grassview.show_tour(frame, color='b')").result
from grassview.base.logs import log_path
from grassview.gui.app import settle
settle(window, ignoring=("warm", "coverage", "bound"))
print("RESULT", shell.active_eventloop, window.bench.document.touring.current.colouring.name)
window.close()
"""


def test_one_call_opens_the_tour_in_ipython_without_blocking(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT], capture_output=True, text=True, stdin=subprocess.DEVNULL
    )
    assert re.search(r"RESULT qt\d? b", done.stdout), done.stdout + done.stderr
    assert done.returncode == 0
