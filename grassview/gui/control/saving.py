"""Saving and exporting. Every write is atomic, and happens in the background."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QGuiApplication

from grassview.files.packings import PackingRecord, write_record
from grassview.files.recovery import Spare
from grassview.gui.control.searching import Searching
from grassview.gui.control.session_state import capture
from grassview.gui.dialogs.prompts import Prompts
from grassview.gui.model.document import Document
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


class Saving(QObject):
    def __init__(
        self, document: Document, tasks: Tasks, searching: Searching, prompts: Prompts, spare: Spare
    ) -> None:
        super().__init__(document)
        self._document, self._tasks, self._searching = document, tasks, searching
        self._prompts, self._spare = prompts, spare
        document.committed.connect(self._keep_spare)

    def record(self) -> PackingRecord:
        """What is on show, or during a search its best."""
        document = self._document
        seed = None if document.live else document.history.current.seed
        return PackingRecord(self._searching.best or document.packing, document.metric, seed, document.title)

    def _keep_spare(self) -> None:
        """Opening something else does not replace the spare copy of unsaved work."""
        document = self._document
        if not document.unsaved or document.history.current.work:
            record = self.record() if document.unsaved else None
            self._tasks.run("spare", lambda _: self._spare.keep(record), merge=True)

    def write(
        self,
        path: Path | None,
        work: Callable[[Path, Task], object],
        then: Callable[[], object] | None = None,
    ) -> None:
        def done(_: object) -> None:
            self._document.said.emit(f"Saved {path}")
            if then is not None:
                then()

        if path is not None:
            label = f"Saving {path.name}"
            self._tasks.run(
                f"save {path}", lambda task: work(path, task), done, label=label, merge=True, vital=True
            )

    def _saved(self, path: Path, edits: int, whole: bool) -> None:
        remember_file(str(path.resolve()))
        document = self._document
        brushed = document.tour is not None and document.tour.scene.selected is not None
        if edits == document.edits and (whole or not brushed):
            document.set_unsaved(False)
            self._keep_spare()

    def save_session(self, ask: bool = False, then: Callable[[], object] | None = None) -> None:
        path = None if ask else self._document.session_path
        path = path or self._prompts.file_to_save(
            "Save the session", "session", {".grassview": "grassview session"}
        )
        if path is None:
            return
        session, edits = capture(self._document, self.record()), self._document.edits

        def work(path: Path, _: Task) -> None:
            from grassview.files.sessions import write_session

            write_session(path, session)

        def done() -> None:
            self._document.session_path = path
            self._saved(path, edits, whole=True)
            if then is not None:
                then()

        self.write(path, work, done)

    def save_packing(self) -> None:
        path = self._prompts.file_to_save(
            "Save the packing", "{}-{}-{}".format(*self._document.packing.space), _PACKINGS
        )
        record, edits, layout = self.record(), self._document.edits, None
        if path is not None and path.suffix.lower() == ".txt":
            layouts = [key for key in _LAYOUTS if key != "vectors" or record.packing.n == 1]
            place = self._prompts.choose("Which layout?", [_LAYOUTS[key] for key in layouts])
            if place is None:
                return
            layout = layouts[place]

        if path is not None:
            self.write(
                path,
                lambda path, _: write_record(path, record, layout),
                lambda: self._saved(path, edits, whole=False),
            )

    def copy_basis(self) -> None:
        from grassview.files.projected import basis_text

        if tour := self._document.tour:
            QGuiApplication.clipboard().setText(basis_text(tour.player.frame, tour.dataset.names))
            self._document.said.emit("Copied the basis.")

    def export_tour(self, what: str) -> None:
        """The tour's "rows", "still", "movie" or "path", as it is when asked for."""
        tour = self._document.tour
        assert tour is not None
        frame, scene, route, speed = tour.player.frame, tour.scene, tour.route.path, tour.player.speed
        dataset, colouring = tour.dataset, tour.colouring

        def work(path: Path, task: Task) -> None:
            from grassview.render import movies, projected, stills, tour_paths

            if what == "rows":
                projected.write_projected(path, dataset, frame, scene.selected, task.cancel)
            elif what == "still":
                stills.write_still(path, scene, frame, dataset.names, colouring)
            elif what == "path":
                tour_paths.write_tour_path(path, route.planes)
            else:
                movies.write_movie(
                    path,
                    scene,
                    route,
                    dataset.names,
                    colouring,
                    frames=movies.movie_frames(route, speed),
                    progress=lambda done, total: task.report(done / total),
                    cancel=task.cancel,
                )

        formats = {
            "rows": {".csv": "Comma-separated", ".tsv": "Tab-separated"},
            "still": PICTURES,
            "movie": {".mp4": "MP4 video", ".gif": "Animated GIF"},
            "path": {".rda": "R data, for tourr", ".rds": "R object", ".npy": "NumPy array"},
        }
        self.write(
            self._prompts.file_to_save(f"Export the tour's {what}", f"tour-{what}", formats[what]), work
        )
