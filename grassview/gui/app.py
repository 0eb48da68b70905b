"""Starting the application, from the command line or from Python."""

import gc
import os
import signal
import sys
import threading
import time
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QEventLoop, QObject, Qt, QTimer, qInstallMessageHandler
from PySide6.QtWidgets import QApplication

from grassview.base.atomic import atomic_path, check_writable
from grassview.base.errors import InputError
from grassview.base.heap import share_one_heap

if TYPE_CHECKING:
    from grassview.gui.window import Window

# Windows opened from Python, which nothing else keeps alive.
_windows: set["Window"] = set()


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
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_ShareOpenGLContexts)
    app = QApplication(["grassview"])
    app.setStyle("Fusion")
    return app


class _Housekeeping(QObject):
    """Keeps the interpreter from stalling or crashing a window for as long as it is open.

    Automatic garbage collection could destroy a widget on a worker thread, so a timer collects instead.
    And workers are made to hand over the GIL sooner than Python's default of 5 ms.
    """

    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        self._ticks = self._modules = 0
        self._before = gc.isenabled(), sys.getswitchinterval()
        gc.disable()
        sys.setswitchinterval(0.0005)
        self._timer = QTimer(self, interval=250)
        self._timer.timeout.connect(self._collect)
        self._timer.start()
        window.closed.connect(self._restore)

    def _collect(self) -> None:
        """What imports have made is frozen: it never dies, and walking it would take a noticeable moment."""
        self._ticks += 1
        imported, self._modules = len(sys.modules) > self._modules, len(sys.modules)
        gc.collect(1 if imported or self._ticks % 40 else 2)
        if imported:
            gc.freeze()

    def _restore(self) -> None:
        self._timer.stop()
        gc.unfreeze()
        sys.setswitchinterval(self._before[1])
        if self._before[0]:
            gc.enable()


def open_window(interactive: bool = True) -> "Window":
    application()
    from grassview.gui.warming import warm
    from grassview.gui.window import Window

    window = Window(interactive)
    _Housekeeping(window)
    _windows.add(window)
    window.closed.connect(lambda: _windows.discard(window))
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
        idle = idle + 1 if set(window.bench.tasks.keys) <= set(ignoring) else 0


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
        settle(window, ignoring=("search", "coverage"))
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


def show_tour(data: Any, *, color: str | None = None, block: bool | None = None) -> "Window":
    """Open the tour on a (rows, columns) numpy array, or a pandas or polars frame.

    `color` names the column to colour by. In IPython the window opens beside the prompt; elsewhere the
    call returns when it is closed. `block` overrides that.
    """
    from grassview.data.dataset import prepare
    from grassview.data.table import Role
    from grassview.files.tables import as_table

    table = as_table(data)
    if color is not None:
        table.column(color)
    if len(table.names(Role.MEASUREMENT)) < 2:
        prepare(table)  # raises the error that names the cause
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    application()
    if shell is not None and not block and getattr(shell, "active_eventloop", None) is None:
        shell.enable_gui("qt")
    window = open_window()
    window.bench.opening.tour(table, colour=color)
    if block or (block is None and shell is None):
        loop = QEventLoop()
        window.closed.connect(loop.quit)
        loop.exec()
    return window
