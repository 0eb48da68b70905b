"""Commands that change which left point of a binocular code goes with which right point."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from grassview.geometry import Metric, Packing, binocular_code, from_binocular_code
from grassview.gui.commands.editing import EditCommands
from grassview.gui.model.document import Document
from grassview.gui.model.history import Version
from grassview.gui.tasks import Task, Tasks
from grassview.gui.warming import warm

if TYPE_CHECKING:
    from grassview.search.matching import Matching


class MatchCommands:
    def __init__(self, document: Document, tasks: Tasks, editing: EditCommands) -> None:
        self._document = document
        self._tasks = tasks
        self._editing = editing
        self._found: Matching | None = None

    @property
    def solving(self) -> bool:
        return self._document.is_driven_by(self._keep_best)

    def swap_partners(self, first: int, second: int) -> None:
        def swap(packing: Packing, *_: object) -> Packing:
            from grassview.search.matching import swap_partners

            return swap_partners(packing, first, second)

        self._editing.edit("swap of partners", swap)

    def flip_sign(self, index: int) -> None:
        def flip(packing: Packing, *_: object) -> Packing:
            from grassview.search.matching import flip_partner

            return flip_partner(packing, index)

        self._editing.edit("flip of sign", flip)

    def match_codes(self, codes: Callable[[], tuple[Packing, Packing]]) -> None:
        """Pair two codes in the order given, and then solve for the best matching."""

        def make(_: Task) -> Version:
            left, right = (code.bases[:, 0] for code in codes())
            return Version(Packing(from_binocular_code(left, right)), Metric.CHORDAL, "Two codes", "pairing")

        def then() -> None:
            self._document.show_view("binocular")
            self.solve()

        self._editing.replace(make, then)

    def solve_or_stop(self) -> None:
        if self.solving:
            self._document.end_driving()
        else:
            self.solve()

    def solve(self) -> None:
        """Keep both codes, and find the matching with the greatest least chordal distance."""
        document = self._document
        document.drive(self._keep_best)
        left, right = binocular_code(document.packing)

        def work(task: Task) -> Matching:
            warm("matching", task.cancel)
            from grassview.search.matching import best_matching

            return best_matching(
                left, right, progress=lambda found: task.post(self._show, found), cancel=task.cancel
            )

        def done(found: Matching) -> None:
            self._found = found
            document.end_driving()

        def failed(error: Exception) -> None:
            document.end_driving()
            self._tasks.report_failure(error)

        document.say("Solving the matching. Stop keeps the best so far.")
        self._tasks.run("matching", work, done, failed=failed)

    def _show(self, found: Matching) -> None:
        self._found = found
        self._document.preview(found.packing, "Matching")

    def _keep_best(self) -> None:
        self._tasks.cancel("matching")
        found = self._found
        self._found = None
        if found is not None:
            document = self._document
            title = "The best matching (proved)" if found.proved else "The best matching found"
            document.commit(
                Version(found.packing, document.metric, title, "matching", work=True, continues=True)
            )
            document.say(f"{title}: d_c² = {found.value:.6f}")
