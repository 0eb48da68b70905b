"""Reading a file in the background."""

from collections.abc import Callable
from pathlib import Path

from grassview.gui.settings import remember_file
from grassview.gui.tasks import Task, Tasks


def load(
    tasks: Tasks, path: Path, work: Callable[[Task], object], done: Callable, failed: Callable | None = None
) -> None:
    """Only the latest file counts, and one that opens joins the recent files."""

    def finish(value: object) -> None:
        remember_file(str(path.resolve()))
        done(value)

    tasks.run("open", work, finish, label=f"Opening {path.name}", failed=failed)
