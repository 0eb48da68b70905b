"""Opening the tour's window from Python."""

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QEventLoop

from grassview.gui.app import application, open_window

if TYPE_CHECKING:
    from grassview.gui.window import Window


def show_window(prepare: Callable[["Window"], object], block: bool | None) -> "Window":
    """Open a window and `prepare` it. Except in IPython, this waits for it to close."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    application()
    if shell is not None and not block and getattr(shell, "active_eventloop", None) is None:
        shell.enable_gui("qt")
    window = open_window()
    prepare(window)
    if block or (block is None and shell is None):
        loop = QEventLoop()
        window.closed.connect(loop.quit)
        loop.exec()
    return window
