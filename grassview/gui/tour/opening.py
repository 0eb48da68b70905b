"""Opening tables and tour paths."""

from pathlib import Path

from grassview.base.errors import InputError
from grassview.catalog.samples import SAMPLES
from grassview.data.dataset import DEFAULT_COMPONENTS, MAX_DIRECT_COLUMNS
from grassview.data.preparation import Preparation
from grassview.data.table import Role, Table
from grassview.gui.commands.loading import load
from grassview.gui.dialogs.prompts import Prompts
from grassview.gui.dialogs.table_preview import Choice, Reader, TablePreview
from grassview.gui.model.document import Document
from grassview.gui.model.tour import OpenTour
from grassview.gui.tasks import Task, Tasks
from grassview.gui.tour.commands import TourCommands
from grassview.render.presentation import Style


class TableOpening:
    def __init__(self, document: Document, tasks: Tasks, touring: TourCommands, prompts: Prompts) -> None:
        self._document = document
        self._tasks = tasks
        self._touring = touring
        self._prompts = prompts
        self._reader: Reader | None = None
        self._choice = Choice()

    def table(self, path: Path) -> None:
        def read(options: dict, task: Task) -> Table:
            from grassview.files.tables import TableOptions, read_table

            return read_table(path, TableOptions(**options), progress=task.report, cancel=task.cancel)

        def failed(error: Exception) -> None:
            # The preview is where a separator, a sheet or an encoding can be put right.
            if isinstance(error, InputError) and self._prompts.offer(str(error), "Adjust the reading…"):
                self._preview(read, Choice(), None)
            elif not (isinstance(error, InputError) and self._prompts.interactive):
                self._tasks.report_failure(error)

        load(
            self._tasks,
            path,
            lambda task: read({}, task),
            lambda table: self.tour(table, read),
            failed=failed,
        )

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
            self.tour(table, style=Style(lines=sample.lines))
            self._document.say(sample.description)

        self._tasks.run("open", lambda _: sample.table(), done, label=f"Opening {sample.title}")

    def tour(self, table: Table, reader: Reader | None = None, style: Style | None = None) -> None:
        """Play at once where the guesses allow, and otherwise show the preview first."""
        width, choice = len(table.names(Role.MEASUREMENT)), Choice()
        if width > MAX_DIRECT_COLUMNS:
            choice = Choice(preparation=Preparation(components=DEFAULT_COMPONENTS))
        if self._prompts.interactive and not 2 <= width <= MAX_DIRECT_COLUMNS:
            self._preview(reader, choice, table)
        else:
            self._start(table, reader, choice, style)

    def _start(self, table: Table, reader: Reader | None, choice: Choice, style: Style | None = None) -> None:
        def remember() -> None:
            self._reader = reader
            self._choice = choice
            self._document.set_session_path(None)

        if self.may_drop_selection():
            self._touring.open(table, choice.preparation, style or Style(), then=remember)

    def may_drop_selection(self) -> bool:
        """Undo brings back a packing, but not brushed rows."""
        if not self._document.touring.unsaved:
            return True
        return self._prompts.choose("The selected or named rows are not saved.", ["Open anyway"]) == 0

    def _preview(self, reader: Reader | None, choice: Choice, table: Table | None) -> None:
        dialog = TablePreview(self._prompts.parent, self._tasks, reader, choice, table)
        dialog.chosen.connect(lambda table, choice: self._start(table, reader, choice))
        dialog.open()

    def review(self) -> None:
        """Correct the roles of the open table, or read it another way."""
        tour = self._touring.tour
        self._preview(self._reader, Choice(self._choice.options, tour.preparation), tour.dataset.table)

    def tour_path(self, path: Path) -> None:
        tour = self._document.touring.current

        def work(_: Task) -> object:
            from grassview.files.tour_paths import read_tour_path

            if tour is None:
                raise InputError(f"{path.name} is a tour path: open the table that it belongs to first")
            return read_tour_path(path, tour.dataset.names, dimension=None)

        load(self._tasks, path, work, lambda planes: self._touring.routing.play_path(planes, path.name))

    def restore(self, tour: OpenTour) -> None:
        """Take over a session's tour."""
        self._reader = None
        self._choice = Choice()
        self._touring.install(tour)
