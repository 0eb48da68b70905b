"""Opening files. Nothing in the document changes until a file has been read whole."""

from collections.abc import Callable
from pathlib import Path

from grassview.files import recovery
from grassview.files.gradients import Likeness, likeness_of_file
from grassview.files.packings import AmbiguousShape, PackingRecord, RealPlanesRecord, read_packing_record
from grassview.files.packings.shapes import Shape
from grassview.geometry import Space
from grassview.gui.commands.loading import load
from grassview.gui.commands.session_state import Restored, restore
from grassview.gui.dialogs.prompts import Prompts
from grassview.gui.directions.commands import DirectionCommands
from grassview.gui.model.document import Document
from grassview.gui.model.history import Version
from grassview.gui.tasks import Task, Tasks
from grassview.gui.tour.opening import TableOpening

_GRADIENTS = "gradient table"


class OpenCommands:
    def __init__(
        self,
        document: Document,
        tasks: Tasks,
        tables: TableOpening,
        directions: DirectionCommands,
        prompts: Prompts,
    ) -> None:
        self._document = document
        self._tasks = tasks
        self._tables = tables
        self._directions = directions
        self._prompts = prompts

    def browse(self) -> None:
        if path := self._prompts.file_to_open("Open a packing, table, gradient table, tour path or session"):
            self.open(path)

    def open(self, path: Path) -> None:
        def kinds(_: Task) -> tuple[str, ...]:
            from grassview.files.kinds import file_kinds

            likeness = likeness_of_file(path)
            if likeness is Likeness.CERTAIN:
                return (_GRADIENTS,)
            return file_kinds(path) if likeness is Likeness.NONE else (_GRADIENTS, *file_kinds(path))

        def choose(found: tuple[str, ...]) -> None:
            names = [f"A {kind}" for kind in found]
            place = self._prompts.choose(f"What is {path.name}?", names) if len(found) > 1 else 0
            openers: dict[str, Callable[[Path], None]] = {
                "packing": self.packing,
                "table": self._tables.table,
                "session": self.session,
                _GRADIENTS: self._directions.open,
            }
            if place is not None:
                openers.get(found[place], self._tables.tour_path)(path)

        self._tasks.run("open", kinds, choose, label=f"Opening {path.name}")

    def _show_packing(self, record: PackingRecord, title: str, work: bool = False) -> None:
        self._document.commit(
            Version(record.packing, record.metric, title, "opening", record.seed, work=work)
        )
        self._document.set_session_path(None)
        self._document.show_view()

    def packing(self, path: Path, shape: Shape | None = None) -> None:
        def failed(error: Exception) -> None:
            if not (isinstance(error, AmbiguousShape) and error.candidates and self._prompts.interactive):
                self._tasks.report_failure(error)
                return
            shapes = [Space(m, n, error.field).describe(N, typeset=True) for m, n, N in error.candidates]
            if (place := self._prompts.choose(f"What does {path.name} hold?", shapes)) is not None:
                self.packing(path, error.candidates[place])

        def done(record: PackingRecord) -> None:
            if isinstance(record, RealPlanesRecord):
                record = PackingRecord(record.lines, record.metric, record.seed, record.origin)
            self._show_packing(record, path.name)

        load(self._tasks, path, lambda _: read_packing_record(path, shape), done, failed=failed)

    def session(self, path: Path) -> None:
        def work(_: Task) -> Restored:
            from grassview.files.sessions import read_session
            from grassview.files.source import parsing, reading

            session = read_session(path)
            with reading(path), parsing("session"):
                return restore(session)

        def done(restored: Restored) -> None:
            document = self._document
            if restored.tour is not None and not self._tables.may_drop_selection():
                return
            document.commit(restored.version)
            if restored.tour is not None:
                self._tables.restore(restored.tour)
            document.configure_search(**restored.objectives)
            document.set_options(restored.options)
            document.set_cameras(restored.cameras)
            document.set_session_path(path)
            document.select(*restored.selection)
            document.show_workspace(restored.workspace)
            document.show_view(restored.view)

        load(self._tasks, path, work, done)

    def offer_recovery(self) -> None:
        def ask(found: list[tuple[Path, PackingRecord]]) -> None:
            for path, record in found:
                lost = record.packing.describe(typeset=True)
                text = f"grassview did not close properly. It had {lost} unsaved."
                answer = self._prompts.choose(text, ["Restore", "Discard"], dismiss="Later")
                if answer == 0:
                    self._show_packing(record, "Recovered", work=True)
                if answer is not None:
                    recovery.discard(path)

        self._tasks.run("recovery", lambda _: recovery.orphans(), ask)
