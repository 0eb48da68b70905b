"""Opening the tour's window from Python."""

import sys
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QEventLoop

from grassview.gui.app import application, open_window

if TYPE_CHECKING:
    from grassview.gui.window import Window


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
    window.bench.tables.tour(table, colour=color)
    if block or (block is None and shell is None):
        loop = QEventLoop()
        window.closed.connect(loop.quit)
        loop.exec()
    return window
