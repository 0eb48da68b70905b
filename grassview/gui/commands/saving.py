"""Saving and exporting. Every write is atomic, and happens in the background."""

from collections.abc import Callable
from pathlib import Path

from grassview.files.packings import PackingRecord, write_record
from grassview.gui.commands.playback import Playback
from grassview.gui.commands.searching import SearchCommands
from grassview.gui.commands.session_state import capture
from grassview.gui.dialogs.prompts import Prompts
from grassview.gui.model.document import Document, is_real
from grassview.gui.model.history import Version
from grassview.gui.settings import remember_file
from grassview.gui.tasks import Task, Tasks

_PACKINGS = {
    ".json": "Packing with its metric and origin",
    ".npy": "NumPy array",
    ".txt": "Text",
    ".mat": "MATLAB",
}
_LAYOUTS = {"cohn": "Cohn's", "sloane": "Sloane's", "vectors": "Plain vectors"}
PICTURES = {".png": "PNG image", ".svg": "SVG drawing", ".pdf": "PDF document"}
MOVIES = {".mp4": "MP4 video", ".gif": "Animated GIF"}


class SaveCommands:
    def __init__(
        self,
        document: Document,
        tasks: Tasks,
        searching: SearchCommands,
        playback: Playback,
        prompts: Prompts,
    ) -> None:
        self._document = document
        self._tasks = tasks
        self._searching = searching
        self._playback = playback
        self._prompts = prompts

    def _subject(self) -> tuple[PackingRecord, Version | None]:
        """What is saved, and the version that it is, if any.

        That is an optimum that the user went to see, or else a running search's best, or else the current
        version: never a passing frame.
        """
        document = self._document
        if (visited := self._playback.visited) is not None:
            return PackingRecord(visited, document.metric, None, "A local optimum"), None
        if document.progress.running and (best := self._searching.best) is not None:
            return PackingRecord(best, document.metric, None, "The best of an unfinished search"), None
        document.end_driving()
        version = document.history.current
        return PackingRecord(version.packing, version.metric, version.seed, version.title), version

    def write(
        self,
        path: Path | None,
        work: Callable[[Path, Task], object],
        then: Callable[[], object] | None = None,
    ) -> None:
        def done(_: object) -> None:
            self._document.say(f"Saved {path}")
            if then is not None:
                then()

        if path is not None:
            label = f"Saving {path.name}"
            self._tasks.run(
                f"save {path}", lambda task: work(path, task), done, label=label, merge=True, vital=True
            )

    def _saved(self, path: Path) -> None:
        remember_file(str(path.resolve()))
        if (stranded := self._document.history.stranded) is not None:
            self._document.say(
                f"Saved {path}. Not saved, and only in the undo history: {describe(stranded)}."
            )

    def save_session(self, ask: bool = False, then: Callable[[], object] | None = None) -> None:
        document = self._document
        path = None if ask else document.session_path
        path = path or self._prompts.file_to_save(
            "Save the session", "session", {".grassview": "grassview session"}
        )
        if path is None:
            return
        record, version = self._subject()
        session = capture(document, record)
        tour_edits = document.touring.edits

        def work(path: Path, _: Task) -> None:
            from grassview.files.sessions import write_session

            write_session(path, session)

        def done() -> None:
            document.mark_saved(version, path, tour_edits)
            self._saved(path)
            if then is not None:
                then()

        self.write(path, work, done)

    def _stem(self) -> str:
        m, n, N = self._document.packing.space
        if is_real(self._document):
            return f"{m}-{n}-{N}"
        # The Game of Sloanes names its lines so.
        return f"{m}x{N}_lines" if n == 1 else f"{m}-{n}-{N}-complex"

    def save_packing(self) -> None:
        path = self._prompts.file_to_save("Save the packing", self._stem(), _PACKINGS)
        if path is None:
            return
        layout = None
        if path.suffix.lower() == ".txt" and is_real(self._document):
            layouts = [key for key in _LAYOUTS if key != "vectors" or self._document.packing.n == 1]
            place = self._prompts.choose("Which layout?", [_LAYOUTS[key] for key in layouts])
            if place is None:
                return
            layout = layouts[place]
        record, version = self._subject()
        has_table = self._document.members.table is not None

        def done() -> None:
            # A packing's file has no room for the b-values of a gradient table.
            self._document.mark_saved(None if has_table else version)
            self._saved(path)

        self.write(path, lambda path, _: write_record(path, record, layout), done)

    def save_descent(self) -> None:
        """The latest search, as it was played, from the present cameras."""
        document = self._document
        timeline, metric, cameras = self._playback.timeline, document.metric, dict(document.cameras)
        assert timeline is not None

        def work(path: Path, task: Task) -> None:
            from grassview.render.descent.movie import write_descent_movie

            write_descent_movie(
                path, timeline, metric, cameras=cameras, progress=task.report, cancel=task.cancel
            )

        self.write(self._prompts.file_to_save("Save the descent", f"{self._stem()}-descent", MOVIES), work)


def describe(version: Version) -> str:
    return f"{version.packing.describe(typeset=True)} ({version.title})"
