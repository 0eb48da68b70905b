import gc
import os
import sys
import threading

import numpy as np
import pytest

if sys.platform == "linux" and not os.getenv("DISPLAY"):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtCore import QEvent, QPointF, Qt, QTimer
from PySide6.QtGui import QImage, QMouseEvent
from PySide6.QtWidgets import QApplication, QMessageBox, QToolButton

from grassview.gui.app import application, open_window, settle
from grassview.search import helpers

LEFT, NONE = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


@pytest.fixture(scope="session")
def qapp():
    return application()


class User:
    """Works a real window with the mouse and keyboard."""

    def __init__(self, qtbot, window, monkeypatch):
        self.qtbot, self.window, self.bench, self.document = (
            qtbot,
            window,
            window.bench,
            window.bench.document,
        )
        self._monkeypatch = monkeypatch

    @property
    def view(self):
        return self.window.views.page.view

    @property
    def side(self):
        return self.window.side_panel(self.document.workspace)

    def choose(self, m, n, N):
        header = self.window.header
        for box, value in ((header.m, m), (header.n, n), (header.N, N)):
            box.setValue(value)
            self.wait()
        assert self.document.packing.space == (m, n, N)

    def wait(self, condition=None):
        if condition is None:
            settle(self.window, ignoring=("warm", "coverage", "bound"), calm=2)
        else:
            self.qtbot.waitUntil(lambda: bool(condition()), timeout=120_000)

    def construction(self, name, view=""):
        self.bench.editing.open_construction(name, view=view)
        self.wait()

    def open(self, path):
        self.bench.opening.open(path)
        self.wait()

    def press(self, key):
        """Click the action's button, or choose it from the menu if none is showing."""
        action = self.bench.actions[key]
        assert action.isEnabled()
        buttons = [
            each
            for each in self.window.findChildren(QToolButton)
            if each.defaultAction() is action and each.isVisible()
        ]
        if buttons:
            self.qtbot.mouseClick(buttons[0], LEFT)
        else:
            action.trigger()

    def save(self, key, path):
        self._monkeypatch.setattr(self.bench.prompts, "file_to_save", lambda *_: path)
        self.press(key)
        self.wait()

    def mouse(self, widget, kind, place, button=LEFT, modifiers=NONE):
        at = QPointF(*place)
        held = Qt.MouseButton.NoButton if kind == "ButtonRelease" else button
        cause = Qt.MouseButton.NoButton if kind == "Move" else button
        event = QMouseEvent(
            getattr(QEvent.Type, f"Mouse{kind}"), at, widget.mapToGlobal(at), cause, held, modifiers
        )
        QApplication.sendEvent(widget, event)

    def hover(self, widget, place):
        self.mouse(widget, "Move", place, Qt.MouseButton.NoButton)

    def drag(self, widget, *places, **how):
        """With one place, a click."""
        self.mouse(widget, "ButtonPress", places[0], **how)
        for place in places[1:]:
            self.mouse(widget, "Move", place, **how)
        self.mouse(widget, "ButtonRelease", places[-1], **how)

    @staticmethod
    def pixels(widget):
        image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGBA8888)
        return np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), -1, 4)[..., :3].astype(int)

    def answer(self, button_text):
        """Click a button of the next message box, and return a list that will hold the box's text."""
        seen = []

        def look():
            box = next((each for each in self.window.findChildren(QMessageBox) if each.isVisible()), None)
            if box is None:
                QTimer.singleShot(10, self.window, look)
            else:
                seen.append(box.text() + box.detailedText())
                next(each for each in box.buttons() if each.text().replace("&", "") == button_text).click()

        QTimer.singleShot(0, self.window, look)
        return seen


@pytest.fixture
def user(qtbot, monkeypatch):
    # At their usual low priority, the search's processes would starve beside other tests.
    monkeypatch.setattr(helpers, "give_way", threading.Event())
    window = open_window()
    window.resize(1366, 768)
    window.activateWindow()
    qtbot.waitExposed(window)
    user = User(qtbot, window, monkeypatch)
    user.wait()
    yield user
    unread = [box.text() for box in window.findChildren(QMessageBox) if box.isVisible()]
    window.close_anyway()
    for thread in threading.enumerate():
        if thread.name.startswith("task-"):
            thread.join(60)
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    assert unread == []
    assert [
        thread.name for thread in threading.enumerate() if thread.name.startswith(("task-", "search-"))
    ] == []


@pytest.fixture
def penguins(user):
    user.press("sample-penguins")
    user.wait(lambda: user.document.touring.current)
    user.wait()
    return user.document.touring.current
