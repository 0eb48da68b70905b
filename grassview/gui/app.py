"""Starting the application, from the command line or from Python."""

import os
import signal
import sys
import threading
import time
from functools import cache
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING

from PySide6.QtCore import QEventLoop, Qt, QTimer, qInstallMessageHandler
from PySide6.QtWidgets import QApplication

from grassview.base.atomic import atomic_path, check_writable
from grassview.base.errors import InputError
from grassview.base.heap import share_one_heap
from grassview.base.logs import start_logging
from grassview.base.processes import core_count
from grassview.gui.housekeeping import Housekeeping

if TYPE_CHECKING:
    from grassview.gui.window import Window


def _has_display() -> bool:
    named = any(os.getenv(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    return named or sys.platform in ("win32", "darwin")


def application() -> QApplication:
    existing = QApplication.instance()
    if isinstance(existing, QApplication):
        return existing
    if not _has_display():
        raise InputError("there is no display to open a window on; --screenshot and the commands need none")
    share_one_heap()
    if core_count() <= 2:
        # Without a GPU, Mesa would draw on every core, and so take from the search the only one that it has.
        os.environ.setdefault("LP_NUM_THREADS", "0")
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_ShareOpenGLContexts)
    app = QApplication(["grassview"])
    app.setStyle("Fusion")
    return app


@cache
def _housekeeping() -> Housekeeping:
    return Housekeeping(application())


def open_window(interactive: bool = True) -> "Window":
    application()
    start_logging()
    from grassview.gui.warming import warm
    from grassview.gui.window import Window

    window = Window(interactive)
    _housekeeping().add(window)
    window.closed.connect(lambda: _housekeeping().remove(window))
    window.show()
    if interactive:
        QTimer.singleShot(
            400, window, lambda: window.bench.tasks.run("warm", lambda task: warm("search", task.cancel))
        )
    return window


def settle(window: "Window", ignoring: tuple[str, ...] = (), calm: int = 4, seconds: float = 120) -> None:
    """Run the event loop until the window has finished its work, apart from the tasks in `ignoring`.

    Panels refresh on short timers, so it must stay idle for `calm` twentieths of a second.
    """
    deadline, idle, loop = time.monotonic() + seconds, 0, QEventLoop()
    while idle < calm and time.monotonic() < deadline:
        QTimer.singleShot(50, loop.quit)
        loop.exec()
        playing = window.bench.document.progress.playing and "search" not in ignoring
        idle = idle + 1 if set(window.bench.tasks.keys) <= set(ignoring) and not playing else 0


def _screenshot(file: Path | None, target: Path) -> int:
    if target.suffix.lower() != ".png":
        raise InputError(f"a screenshot is saved as .png, not as {target.name}")
    check_writable(target)
    if not _has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    # The offscreen platform remarks on each thing that it cannot do for a window.
    qInstallMessageHandler(
        lambda _kind, _where, text: "does not support" in text or print(text, file=sys.stderr)
    )
    window = open_window(interactive=False)
    errors = window.bench.prompts.errors
    try:
        if file is not None:
            window.bench.opening.open(file)
        settle(window, ignoring=("search", "coverage", "bound"))
        if errors:
            raise errors[0]
        with atomic_path(target) as draft:
            if not window.grab().save(str(draft)):
                raise InputError(f"cannot write {target}")
    finally:
        window.close()
    return 0


def run(file: Path | None, screenshot: Path | None) -> int:
    """The `grassview` command without a subcommand."""
    if screenshot is not None:
        return _screenshot(file, screenshot)
    window = open_window()

    def report(_kind: type[BaseException], error: BaseException, _trace: TracebackType | None) -> None:
        # Not at once: the error may have come from the middle of painting.
        window.bench.tasks.deliver(lambda: window.bench.prompts.report(error))

    sys.excepthook = report
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window, window.close))
    if file is not None:
        window.bench.opening.open(file)
    window.bench.opening.offer_recovery()
    status = application().exec()
    if any(thread.name.startswith("task-") for thread in threading.enumerate()):
        # Some library is still in a call that cannot be cancelled, and everything of ours is saved.
        os._exit(status)
    return status
