import subprocess
import sys

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QAbstractButton, QToolButton

from grassview.gui.app import open_window


def visible_actions(user):
    keys = {action: key for key, action in user.bench.actions.items()}
    return {
        keys.get(each.defaultAction()) for each in user.window.findChildren(QToolButton) if each.isVisible()
    }


def test_each_workspace_has_only_its_own_controls_and_gives_its_picture_half_the_window(user, penguins):
    assert user.document.workspace == "tour"
    own = {"tour": {"play", "review"}, "explore": {"insert", "labels"}, "optimize": {"step", "improve"}}
    for workspace, keys in own.items():
        user.press(f"workspace-{workspace}")
        user.wait()
        assert visible_actions(user) & set().union(*own.values()) == keys
        assert "workspace-optimize" in visible_actions(user)
        picture = user.view.figure
        assert user.window.size().toTuple() == (1366, 768)
        assert picture.width() * picture.height() >= 1366 * 768 / 2


@pytest.mark.parametrize("workspace", ["explore", "optimize", "tour"])
def test_full_screen_shows_the_picture_alone(user, penguins, qtbot, workspace):
    user.press(f"workspace-{workspace}")
    user.press("full-screen")
    user.wait(lambda: user.view.height() == user.window.height())
    assert user.view.width() == user.window.width()
    assert not any(each.isVisible() for each in user.window.findChildren(QAbstractButton))
    user.window.activateWindow()
    user.wait(user.window.isActiveWindow)
    qtbot.keyClick(user.window, Qt.Key.Key_Escape)
    assert user.window.menuBar().isVisible() and user.side.isVisible()


def test_the_controls_read_as_a_phrase_and_take_typed_words(user, qtbot):
    header = user.window.header
    assert [box.text() for box in (header.N, header.n, header.m)] == ["16", "lines", "3"]
    header.n.selectAll()
    qtbot.keyClicks(header.n, "planes")
    qtbot.keyClick(header.n, Qt.Key.Key_Return)
    user.wait()
    assert user.document.packing.space == (3, 2, 16) and "= 2" in header.symbols.text()


def test_the_inspector_opens_with_a_sentence_and_no_two_rows_read_the_same(user):
    inspector = user.side
    assert (
        inspector.sentence.text()
        == "Any two of these lines are at least 37.38° apart, which equals the best known."
    )
    assert not any(value.isVisible() for value in inspector.values.values())
    user.choose(3, 1, 6)
    assert inspector.sentence.text().endswith("63.43° apart, which is the best possible.")
    nearly = user.document.packing.bases + 2e-5 * np.random.default_rng(0).standard_normal((6, 1, 3))
    user.document.edit(type(user.document.packing)(nearly), "nudge")
    user.wait()
    rows = inspector.values["Angles"].text().splitlines()
    assert len(rows) == len(set(rows)) > 2 and rows[0].startswith("63.43")


def test_toggles_plain_buttons_and_disabled_buttons_look_different(user):
    user.construction("prism-10")
    whole = user.pixels(user.window)

    def pixels(button):
        x, y = button.mapTo(user.window, button.rect().topLeft()).toTuple()
        return whole[y : y + button.height(), x : x + button.width()]

    buttons = {each.defaultAction(): each for each in user.view.findChildren(QToolButton)}
    off, disabled, plain = (pixels(buttons[user.bench.actions[key]]) for key in ("by_orbit", "swap", "solve"))
    assert max(off.min(), plain.min()) < 80 < 130 < disabled.min()
    # A plain button has a face and an edge, and a switch has neither.
    assert np.median(plain) == 255 > np.median(off) and plain[0].mean() < off[0].mean() - 10


def test_every_shortcut_can_be_typed_on_a_mac_keyboard(user):
    def on_a_mac(keys):
        last = keys.toString(QKeySequence.SequenceFormat.PortableText).rpartition("+")[2]
        return last not in ("Ins", "Del", "Home", "End") and not (last[:1] == "F" and last[1:].isdigit())

    keyed = [action for action in user.bench.actions.values() if action.shortcuts()]
    assert len(keyed) > 25 and all(any(map(on_a_mac, action.shortcuts())) for action in keyed)


def test_saving_leaves_the_mark_while_work_lives_only_in_the_undo_history(user, tmp_path):
    document = user.document
    for key in ("insert", "tidy"):
        user.press(key)
        user.wait()
    work = document.packing
    user.construction("prism-10")
    for key, name in (("save-packing", "p.json"), ("save", "s.grassview")):
        user.save(key, tmp_path / name)
        assert user.window.isWindowModified() and "undo history" in user.window.statusBar().currentMessage()
    asked = user.answer("Show it")
    assert not user.window.close()
    assert "17 lines" in asked[0] and document.packing is work
    user.save("save-packing", tmp_path / "work.json")
    assert not user.window.isWindowModified() and user.window.close()


def test_a_failed_autosave_is_said(user, private_home):
    (private_home / "recovery").write_text("a file where the folder should be")
    user.press("insert")
    user.wait(lambda: "cannot be kept for recovery" in user.window.statusBar().currentMessage())


def test_the_settings_of_release_1_are_heeded(qapp, private_home):
    (private_home / "settings.ini").write_text(
        "[General]\nrecent=/data/a.csv, /data/b.npy\ntheme=dark\n\n"
        "[layout]\nbottom=shown\nleft=shown\nright=hidden\n"
        "middle=@ByteArray(\\0\\0\\0\\xff\\0\\0\\0\\x1\\0\\0\\0\\x2"
        "\\0\\0\\x2\\b\\0\\0\\0\\xbe\\0\\0\\0\\0\\x1\\x1\\0\\0\\0\\x2\\0)\n"
    )
    window = open_window()
    window.menuBar().recent.aboutToShow.emit()
    assert [each.text() for each in window.menuBar().recent.actions()] == ["/data/a.csv", "/data/b.npy"]
    assert window.bench.document.theme.dark and not window.side_panel("explore").isVisible()
    window.close()


TWO_WINDOWS = """
import gc, sys, numpy as np, grassview
from grassview.gui.app import settle
state = lambda: (gc.isenabled(), sys.getswitchinterval())
before = state()
first, second = (grassview.show_tour(np.random.rand(30, width), block=False) for width in (3, 5))
during = state()
first.close()
settle(second, ignoring=("warm", "coverage", "bound"))
assert state() == during != before and second.bench.touring.tour.width == 5
second.close()
assert state() == before
"""


def test_two_tour_windows_share_the_process_and_leave_it_as_it_was():
    done = subprocess.run([sys.executable, "-c", TWO_WINDOWS], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
