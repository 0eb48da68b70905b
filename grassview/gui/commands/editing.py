"""Commands that replace or change the packing."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from grassview.analysis.contacts import centre_rattlers
from grassview.analysis.tidy import tidy
from grassview.catalog import atlas
from grassview.catalog.constructions import CONSTRUCTIONS, construct
from grassview.geometry import Metric, Packing
from grassview.gui.model.document import Document
from grassview.gui.model.history import Version
from grassview.gui.tasks import Task, Tasks
from grassview.gui.warming import warm

RANDOM_TITLE = "Random start"


def stored_or_random(m: int, n: int, N: int, metric: Metric) -> Version:
    stored = atlas.find(m, n, N, metric)
    if stored is None:
        return Version(Packing.random(m, n, N, 0), metric, RANDOM_TITLE, "change of space")
    title = "From your library" if atlas.is_own(m, n, N, metric) else "From the atlas"
    return Version(stored, metric, title, "change of space")


def _resized(step: int, packing: Packing, metric: Metric, task: Task) -> Packing:
    warm("search", task.cancel)
    from grassview.search.resizing import resize

    return resize(packing, packing.N + step, metric)


class EditCommands:
    """Only the latest of these commands counts, and any other change of the packing cancels it."""

    def __init__(self, document: Document, tasks: Tasks) -> None:
        self._document = document
        self._tasks = tasks
        self._dragged: Packing | None = None

    def _cancel(self) -> None:
        self._tasks.cancel("edit")

    def replace(self, make: Callable[[Task], Version], then: Callable[[], object] | None = None) -> None:
        """Make a version in the background, and commit it."""

        def done(version: Version) -> None:
            self._document.commit(version)
            if then is not None:
                then()

        self._document.drive(self._cancel)
        self._tasks.run("edit", make, done)

    def edit(
        self, change: str, make: Callable[[Packing, Metric, Task], Packing], select_last: bool = False
    ) -> None:
        """Make a changed copy of the packing in the background, and commit it."""
        document = self._document
        document.drive(self._cancel)
        packing, metric = document.packing, document.metric

        def done(edited: Packing) -> None:
            document.edit(edited, change)
            if select_last:
                document.select(edited.N - 1)

        self._tasks.run("edit", lambda task: make(packing, metric, task), done, label=change.capitalize())

    def open_cell(self, m: int, n: int, N: int, metric: Metric, show: bool = False) -> None:
        """The best stored packing, or a random one to optimize. With `show`, go to the view that suits it."""
        self.replace(lambda _: stored_or_random(m, n, N, metric), self._document.show_view if show else None)

    def open_construction(self, name: str, parameters: Sequence[object] = (), view: str = "") -> None:
        title = CONSTRUCTIONS[name].title
        self.replace(
            lambda _: Version(construct(name, *parameters), Metric.CHORDAL, title, "construction"),
            lambda: self._document.show_view(view),
        )

    def set_metric(self, metric: Metric) -> None:
        """Keep the packing, and measure it another way."""
        document = self._document
        document.drive(self._cancel)
        document.commit(Version(document.packing, metric, document.title, "metric", continues=True))

    def randomize(self) -> None:
        space, metric = self._document.packing.space, self._document.metric
        self.replace(lambda _: Version(Packing.random(*space), metric, RANDOM_TITLE, "randomize"))

    def insert(self) -> None:
        self.edit("insertion", partial(_resized, 1), select_last=True)

    def remove(self) -> None:
        """The selected subspace, or else the most crowded."""
        chosen = self._document.selection[-1:]
        if chosen:
            self.edit("removal", lambda packing, *_: packing.take(np.delete(np.arange(packing.N), chosen)))
        else:
            self.edit("removal", partial(_resized, -1))

    def complement(self) -> None:
        self.edit("complement", lambda packing, *_: packing.complement())

    def tidy(self) -> None:
        self.edit("tidying", lambda packing, _, task: tidy(packing, cancel=task.cancel))

    def centre_rattlers(self) -> None:
        self.edit(
            "centring", lambda packing, metric, task: centre_rattlers(packing, metric, cancel=task.cancel)
        )

    def begin_drag(self, index: int) -> None:
        self._document.drive(self._commit_drag)
        self._document.select(index)

    def drag(self, move: Callable[[Packing], Packing]) -> None:
        """Show the packing after `move`. Nothing happens if something else has ended the drag."""
        if self._document.is_driven_by(self._commit_drag):
            self._dragged = move(self._document.packing)
            self._document.preview(self._dragged)

    def end_drag(self) -> None:
        if self._document.is_driven_by(self._commit_drag):
            self._document.end_driving()

    def _commit_drag(self) -> None:
        dragged = self._dragged
        self._dragged = None
        if dragged is not None:
            self._document.edit(dragged, "move")
