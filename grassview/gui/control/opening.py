"""Opening files. Nothing in the document changes until a file has been read whole."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject

from grassview.base.errors import InputError
from grassview.base.wording import describe
from grassview.catalog.samples import SAMPLES
from grassview.data.dataset import DEFAULT_COMPONENTS, MAX_DIRECT_COLUMNS
from grassview.data.table import Role, Table
from grassview.files import recovery
from grassview.files.packings import AmbiguousShape, PackingRecord, read_packing_record
from grassview.files.packings.shapes import Shape
from grassview.gui.control.session_state import Restored, restore
from grassview.gui.control.touring import Touring
from grassview.gui.dialogs.prompts import Prompts
from grassview.gui.dialogs.table_preview import Choice, Reader, TablePreview
from grassview.gui.model.document import Document
from grassview.gui.model.history import Version
from grassview.gui.model.tour import Preparation
from grassview.gui.settings import remember_file
from grassview.gui.tasks import Task, Tasks


class Opening(QObject):
    def __init__(self, document: Document, tasks: Tasks, touring: Touring, prompts: Prompts) -> None:
        super().__init__(document)
        self._document, self._tasks, self._touring, self._prompts = document, tasks, touring, prompts
        self._reader: Reader | None = None
        self._choice = Choice()

    def _load(
        self, path: Path, work: Callable[[Task], object], done: Callable, failed: Callable | None = None
    ) -> None:
        def finish(value: object) -> None:
            remember_file(str(path.resolve()))
            done(value)

        self._tasks.run("open", work, finish, label=f"Opening {path.name}", failed=failed)

    def browse(self) -> None:
        if path := self._prompts.file_to_open("Open a packing, table, tour path or session"):
            self.open(path)

    def open(self, path: Path) -> None:
        def kinds(_: Task) -> tuple[str, ...]:
            from grassview.files.kinds import file_kinds

            return file_kinds(path)

        def choose(found: tuple[str, ...]) -> None:
            names = [f"A {kind}" for kind in found]
            place = self._prompts.choose(f"What is {path.name}?", names) if len(found) > 1 else 0
            openers = {"packing": self.packing, "table": self.table, "session": self.session}
            if place is not None:
                openers.get(found[place], self.tour_path)(path)

        self._tasks.run("open", kinds, choose, label=f"Opening {path.name}")

    def _show_packing(self, record: PackingRecord, title: str, work: bool = False) -> None:
        self._document.commit(
            Version(record.packing, record.metric, title, "opening", record.seed, work=work)
        )
        self._document.session_path = None
        self._document.view_wanted.emit("")

    def packing(self, path: Path, shape: Shape | None = None) -> None:
        def failed(error: Exception) -> None:
            if not (isinstance(error, AmbiguousShape) and error.candidates and self._prompts.interactive):
                self._tasks.failed.emit(error)
                return
            shapes = [describe(each, typeset=True) for each in error.candidates]
            if (place := self._prompts.choose(f"What does {path.name} hold?", shapes)) is not None:
                self.packing(path, error.candidates[place])

        def done(record: PackingRecord) -> None:
            self._show_packing(record, path.name)

        self._load(path, lambda _: read_packing_record(path, shape), done, failed=failed)

    def table(self, path: Path) -> None:
        def read(options: dict, task: Task) -> Table:
            from grassview.files.tables import TableOptions, read_table

            return read_table(path, TableOptions(**options), progress=task.report, cancel=task.cancel)

        def failed(error: Exception) -> None:
            # The preview is where a separator, a sheet or an encoding can be put right.
            if isinstance(error, InputError) and self._prompts.offer(str(error), "Adjust the reading…"):
                self._preview(read, Choice(), None)
            elif not (isinstance(error, InputError) and self._prompts.interactive):
                self._tasks.failed.emit(error)

        self._load(path, lambda task: read({}, task), lambda table: self.tour(table, read), failed=failed)

    def paste(self, text: str) -> None:
        def read(options: dict, _: Task) -> Table:
            from grassview.files.tables import TableOptions, read_pasted

            return read_pasted(text, TableOptions(**options))

        self._tasks.run(
            "open", lambda task: read({}, task), lambda table: self.tour(table, read), label="Pasting"
        )

    def sample(self, name: str) -> None:
        sample = next(sample for sample in SAMPLES if sample.name == name)

        def done(table: Table) -> None:
            self.tour(table)
            self._document.said.emit(sample.description)

        self._tasks.run("open", lambda _: sample.table(), done, label=f"Opening {sample.title}")

    def tour(self, table: Table, reader: Reader | None = None, colour: str | None = None) -> None:
        """Play at once where the guesses allow, and otherwise show the preview first."""
        width, choice = len(table.names(Role.MEASUREMENT)), Choice()
        if width > MAX_DIRECT_COLUMNS:
            choice = Choice(preparation=Preparation(components=DEFAULT_COMPONENTS))
        if self._prompts.interactive and not 2 <= width <= MAX_DIRECT_COLUMNS:
            self._preview(reader, choice, table)
        else:
            self._start(table, reader, choice, colour)

    def _start(self, table: Table, reader: Reader | None, choice: Choice, colour: str | None = None) -> None:
        def remember() -> None:
            self._reader, self._choice, self._document.session_path = reader, choice, None

        if self._may_drop_selection():
            self._touring.open(lambda _: table, choice.preparation, colour, then=remember)

    def _may_drop_selection(self) -> bool:
        """Undo brings back a packing, but not brushed rows."""
        tour = self._document.tour
        if tour is None or tour.scene.selected is None or not self._document.unsaved:
            return True
        return self._prompts.choose("The selected rows are not saved.", ["Open anyway"]) == 0

    def _preview(self, reader: Reader | None, choice: Choice, table: Table | None) -> None:
        dialog = TablePreview(self._prompts.parent, self._tasks, reader, choice, table)
        dialog.chosen.connect(lambda table, choice: self._start(table, reader, choice))
        dialog.open()

    def review(self) -> None:
        """Correct the roles of the open table, or read it another way."""
        tour = self._touring.tour
        self._preview(self._reader, Choice(self._choice.options, tour.preparation), tour.dataset.table)

    def tour_path(self, path: Path) -> None:
        tour = self._document.tour

        def work(_: Task) -> object:
            from grassview.files.tour_paths import read_tour_path

            if tour is None:
                raise InputError(f"{path.name} is a tour path: open the table that it belongs to first")
            return read_tour_path(path, tour.dataset.names)

        self._load(path, work, lambda planes: self._touring.play_path(planes, path.name))

    def session(self, path: Path) -> None:
        def work(_: Task) -> Restored:
            from grassview.files.sessions import read_session
            from grassview.files.source import parsing, reading

            session = read_session(path)
            with reading(path), parsing("session"):
                return restore(session)

        def done(restored: Restored) -> None:
            document = self._document
            if restored.tour is not None and not self._may_drop_selection():
                return
            document.commit(restored.version)
            if restored.tour is not None:
                self._reader, self._choice = None, Choice()
                self._touring.install(restored.tour)
            document.options, document.cameras = restored.options, restored.cameras
            document.session_path = path
            document.options_changed.emit()
            document.select(*restored.selection)
            document.view_wanted.emit(restored.view)

        self._load(path, work, done)

    def offer_recovery(self) -> None:
        def ask(found: list[tuple[Path, PackingRecord]]) -> None:
            for path, record in found:
                lost = describe(record.packing.space, typeset=True)
                text = f"grassview did not close properly. It had {lost} unsaved."
                answer = self._prompts.choose(text, ["Restore", "Discard"], dismiss="Later")
                if answer == 0:
                    self._show_packing(record, "Recovered", work=True)
                if answer is not None:
                    recovery.discard(path)

        self._tasks.run("recovery", lambda _: recovery.orphans(), ask)
