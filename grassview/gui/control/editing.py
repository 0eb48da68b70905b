"""Commands that replace or change the packing."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QObject

from grassview.analysis.certificate import Certificate, certify
from grassview.analysis.contacts import centre_rattlers
from grassview.analysis.tidy import tidy
from grassview.catalog import atlas
from grassview.catalog.constructions import CONSTRUCTIONS, construct
from grassview.geometry import Metric, Packing, binocular_code, from_binocular_code
from grassview.gui.model.document import Document
from grassview.gui.model.history import Version
from grassview.gui.tasks import Task, Tasks
from grassview.gui.warming import warm

if TYPE_CHECKING:
    from grassview.search.matching import Matching

RANDOM_TITLE = "Random start"


def stored_or_random(m: int, n: int, N: int, metric: Metric) -> Version:
    stored = atlas.find(m, n, N, metric)
    if stored is None:
        return Version(Packing.random(m, n, N, 0), metric, RANDOM_TITLE, "change of space")
    own = stored != atlas.find(m, n, N, metric, own=False)
    return Version(stored, metric, "From your library" if own else "From the atlas", "change of space")


class Editing(QObject):
    """Only the latest of these commands counts, and any other change of the packing cancels it."""

    def __init__(self, document: Document, tasks: Tasks) -> None:
        super().__init__(document)
        self._document, self._tasks = document, tasks
        self.matching = False
        self._matched: Matching | None = None
        document.interrupting.connect(self.stop)

    def _replace(self, make: Callable[[Task], Version], then: Callable[[], object] | None = None) -> None:
        def done(version: Version) -> None:
            self._document.commit(version)
            if then is not None:
                then()

        self.stop()
        self._tasks.run("edit", make, done)

    def _edit(
        self, change: str, make: Callable[[Packing, Metric, Task], Packing], select_last: bool = False
    ) -> None:
        document = self._document
        document.interrupting.emit()
        packing, metric = document.packing, document.metric

        def done(edited: Packing) -> None:
            document.edit(edited, change)
            if select_last:
                document.select(edited.N - 1)

        self._tasks.run("edit", lambda task: make(packing, metric, task), done, label=change.capitalize())

    def open_cell(
        self, m: int, n: int, N: int, metric: Metric, then: Callable[[], object] | None = None
    ) -> None:
        """The best stored packing, or a random one to optimize."""
        self._replace(lambda _: stored_or_random(m, n, N, metric), then)

    def open_construction(self, name: str, parameters: Sequence[object] = (), view: str = "") -> None:
        title = CONSTRUCTIONS[name].title
        self._replace(
            lambda _: Version(construct(name, *parameters), Metric.CHORDAL, title, "construction"),
            lambda: self._document.view_wanted.emit(view),
        )

    def set_metric(self, metric: Metric) -> None:
        """Keep the packing, and measure it another way."""
        self._document.interrupting.emit()
        self._document.commit(Version(self._document.packing, metric, self._document.title, "metric"))

    def randomize(self) -> None:
        space, metric = self._document.packing.space, self._document.metric
        self._replace(lambda _: Version(Packing.random(*space), metric, RANDOM_TITLE, "randomize"))

    def insert(self) -> None:
        self._edit("insertion", partial(_resized, 1), select_last=True)

    def remove(self) -> None:
        """The selected subspace, or else the most crowded."""
        chosen = self._document.selection[-1:]
        if chosen:
            self._edit("removal", lambda packing, *_: packing.take(np.delete(np.arange(packing.N), chosen)))
        else:
            self._edit("removal", partial(_resized, -1))

    def complement(self) -> None:
        self._edit("complement", lambda packing, *_: packing.complement())

    def tidy(self) -> None:
        self._edit("tidying", lambda packing, _, task: tidy(packing, cancel=task.cancel))

    def centre_rattlers(self) -> None:
        self._edit(
            "centring", lambda packing, metric, task: centre_rattlers(packing, metric, cancel=task.cancel)
        )

    def certify(self, done: Callable[[Certificate], object]) -> None:
        packing = self._document.packing
        self._tasks.run("certificate", lambda task: certify(packing, task.cancel), done, label="Certifying")

    def swap_partners(self) -> None:
        pair = self._document.selection

        def swap(packing: Packing, *_: object) -> Packing:
            from grassview.search.matching import swap_partners

            return swap_partners(packing, *pair)

        self._edit("swap of partners", swap)

    def flip_sign(self) -> None:
        index = self._document.selection[-1]

        def flip(packing: Packing, *_: object) -> Packing:
            from grassview.search.matching import flip_partner

            return flip_partner(packing, index)

        self._edit("flip of sign", flip)

    def match_codes(self, codes: Callable[[], tuple[Packing, Packing]]) -> None:
        """Pair two codes in the order given, and then solve for the best matching."""

        def make(_: Task) -> Version:
            left, right = (code.bases[:, 0] for code in codes())
            return Version(Packing(from_binocular_code(left, right)), Metric.CHORDAL, "Two codes", "pairing")

        def then() -> None:
            self._document.view_wanted.emit("binocular")
            self.solve_matching()

        self._replace(make, then)

    def solve_matching(self) -> None:
        """Keep both codes, and find the matching with the greatest least chordal distance."""
        self._document.interrupting.emit()
        left, right = binocular_code(self._document.packing)

        def work(task: Task) -> Matching:
            warm("matching", task.cancel)
            from grassview.search.matching import best_matching

            return best_matching(
                left, right, progress=lambda found: task.post(self._show, found), cancel=task.cancel
            )

        def done(found: Matching) -> None:
            self._matched = found
            self.stop()

        def failed(error: Exception) -> None:
            self.stop()
            self._tasks.failed.emit(error)

        self.matching = True
        self._document.said.emit("Solving the matching. Stop keeps the best so far.")
        self._document.state_changed.emit()
        self._tasks.run("edit", work, done, failed=failed)

    def _show(self, found: Matching) -> None:
        self._matched = found
        self._document.preview(found.packing, "Matching")

    def stop(self) -> None:
        """Cancel whatever is under way. A matching keeps its best."""
        self._tasks.cancel("edit")
        found, self._matched, self.matching = self._matched, None, False
        if found is not None:
            title = "The best matching (proved)" if found.proved else "The best matching found"
            self._document.commit(Version(found.packing, self._document.metric, title, "matching", work=True))
            self._document.said.emit(f"{title}: d_c² = {found.value:.6f}")
        self._document.state_changed.emit()


def _resized(step: int, packing: Packing, metric: Metric, task: Task) -> Packing:
    warm("search", task.cancel)
    from grassview.search.resizing import resize

    return resize(packing, packing.N + step, metric)
