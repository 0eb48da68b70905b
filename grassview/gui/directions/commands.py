"""Opening, scoring, designing, arranging and exporting the gradient table of the document."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import QObject

from grassview.directions.arrange import arrange_gradients, laid_out
from grassview.directions.design import AGREEING_STARTS, plan_design
from grassview.directions.score import score_first
from grassview.directions.table import BScale, GradientTable
from grassview.files.gradients import SeveralSets, read_gradients, write_gradients
from grassview.geometry import Metric
from grassview.gui.commands.editing import RANDOM_TITLE, EditCommands
from grassview.gui.commands.loading import load
from grassview.gui.commands.saving import SaveCommands
from grassview.gui.commands.searching import SearchCommands
from grassview.gui.dialogs.prompts import Prompts
from grassview.gui.model.document import Document, TableScores
from grassview.gui.model.history import Version
from grassview.gui.model.members import Members
from grassview.gui.tasks import Task, Tasks

_FORMATS = {
    ".b": "MRtrix",
    ".bvec": "FSL, with its .bval",
    ".dvs": "Siemens",
    ".dat": "GE",
    ".txt": "Philips",
}


def _version(table: GradientTable, title: str, change: str, pinned: frozenset[int] = frozenset()) -> Version:
    return Version(table.packing, Metric.CHORDAL, title, change, members=Members(table, pinned))


class DirectionCommands(QObject):
    def __init__(
        self,
        document: Document,
        tasks: Tasks,
        editing: EditCommands,
        searching: SearchCommands,
        saving: SaveCommands,
        prompts: Prompts,
    ) -> None:
        super().__init__(document)
        self._document = document
        self._tasks = tasks
        self._editing = editing
        self._searching = searching
        self._saving = saving
        self._prompts = prompts
        self.show = document.show_of_table
        document.packing_changed.connect(self._score)
        document.options_changed.connect(self._score)

    def _score(self) -> None:
        """A drag is scored as it goes. A search's playback is not, since that would slow its frames."""
        document = self._document
        packing = document.packing
        table = document.members.table
        first = document.table_view.first
        if table is None or document.table_scores is not None or (document.moment and document.moving):
            return

        def work(_: Task) -> TableScores:
            score = score_first(table, packing.bases[:, 0], first or packing.N)
            return TableScores(packing, table, first, score, tuple(each.standing() for each in score.shells))

        self._tasks.run("table scores", work, document.learn_scores, merge=True)

    def _present(self) -> None:
        self._document.show_workspace("explore", take_focus=False)
        self._document.show_view("lines")

    def open(self, path: Path, set: int | None = None) -> None:
        def failed(error: Exception) -> None:
            if not (isinstance(error, SeveralSets) and self._prompts.interactive):
                self._tasks.report_failure(error)
                return
            sizes = error.sizes
            names = [f"Set {place}: {size} rows" for place, size in enumerate(sizes, start=1)]
            if (place := self._prompts.choose(f"Which set of {path.name}?", names)) is not None:
                self.open(path, sizes[place] if sizes.count(sizes[place]) == 1 else place + 1)

        def done(version: Version) -> None:
            self._document.commit(version)
            self._document.set_session_path(None)
            self._present()

        def work(_: Task) -> Version:
            return _version(read_gradients(path, set=set), path.name, "opening")

        load(self._tasks, path, work, done, failed=failed)

    def _settled_table(self) -> GradientTable:
        """The table of the current version, after any search or drag has committed its result."""
        self._document.end_driving()
        table = self._document.members.table
        assert table is not None
        return table

    def _change(self, members: Members, change: str) -> None:
        packing = self._document.packing if members.table is None else members.table.packing
        self._document.edit(packing, change, members)

    def toggle_table(self) -> None:
        """Take the lines on show as one shell of a table, or a table as plain lines."""
        document = self._document
        document.end_driving()
        table = None
        if document.members.table is None:
            table = GradientTable(document.packing.bases[:, 0], np.ones(document.packing.N), BScale.UNKNOWN)
        self._change(Members(table, document.members.pinned), "change of kind")
        self._present()

    def set_b_values(self, b_values: list[float]) -> None:
        table = replace(self._settled_table().with_b_values(b_values), notes=())
        self._change(Members(table, self._document.members.pinned), "b-values")

    def design(self, shells: list[tuple[float, int]], b0: int, objective: str, keep: bool) -> None:
        """Lay out the rows at random, and search. With `keep`, the open table comes first and is pinned."""
        document = self._document
        kept = self._settled_table() if keep else None
        design = plan_design(shells, b0=b0, keep=kept, seed=document.search_settings.seed)
        table = laid_out(design.draft, design.kept)
        document.commit(_version(table, RANDOM_TITLE, "design", frozenset(range(design.kept_lines))))
        document.set_session_path(None)
        document.show_view("lines")
        document.configure_search(table_objective=objective, method="portfolio", group="")
        self._searching.start(agree=AGREEING_STARTS, then=self._present)

    def arrange(self, count: int, b0: int) -> None:
        document = self._document
        table = self._settled_table()
        title = document.title.removesuffix(", arranged") + ", arranged"
        objective = "energy" if document.objective == "energy" else "angle"
        pinned_lines = document.packing.bases[sorted(document.members.pinned), 0]

        def make(task: Task) -> Version:
            arranged = arrange_gradients(table, count=count, b0=b0, objective=objective, cancel=task.cancel)
            # Pins follow their lines to their new places.
            cosines = np.abs(arranged.packing.bases[:, 0] @ pinned_lines.T).max(axis=1, initial=0)
            pinned = frozenset(np.flatnonzero(cosines > 1 - 1e-13).tolist())
            return replace(_version(arranged, title, "arranging", pinned), work=True, continues=True)

        self._editing.replace(make, label="Arranging")

    def export(self) -> None:
        path = self._prompts.file_to_save("Export the gradient table", "directions", _FORMATS)
        if path is None:
            return
        table = self._settled_table()
        version = self._document.history.current
        format = "philips" if path.suffix.lower() == ".txt" else None
        notes: list[str] = []

        def done() -> None:
            self._document.mark_saved(version)
            if notes:
                self._prompts.tell("\n".join([f"Saved {path.name}.", *(f"Note: {note}." for note in notes)]))

        self._saving.write(
            path, lambda path, _: notes.extend(write_gradients(path, table, format=format)), done
        )
