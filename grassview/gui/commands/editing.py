"""Commands that replace or change the packing."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from grassview.analysis.contacts import centre_rattlers
from grassview.analysis.tidy import tidy
from grassview.catalog import atlas
from grassview.catalog.constructions import construct, find_construction
from grassview.geometry import Field, Metric, Packing, squared_distances
from grassview.gui.model.document import Document
from grassview.gui.model.history import Version
from grassview.gui.model.members import Members
from grassview.gui.tasks import Task, Tasks
from grassview.gui.warming import warm

RANDOM_TITLE = "Random start"


def stored_or_random(m: int, n: int, N: int, metric: Metric, field: Field = Field.REAL) -> Version:
    stored = atlas.find(m, n, N, metric, field=field)
    if stored is None:
        return Version(Packing.random(m, n, N, 0, field=field), metric, RANDOM_TITLE, "change of space")
    title = "From your library" if atlas.is_own(m, n, N, metric, field=field) else "From the atlas"
    return Version(stored, metric, title, "change of space")


def _resized(step: int, packing: Packing, metric: Metric, task: Task) -> Packing:
    warm("search", task.cancel)
    from grassview.search.resizing import resize

    return resize(packing, packing.N + step, metric)


def _closest_unpinned(packing: Packing, members: Members) -> int:
    """The last of the members with the nearest neighbour. It is pinned only if all are."""
    nearest = (squared_distances(packing) + np.diag(np.full(packing.N, np.inf))).min(axis=1)
    return int(np.lexsort([-np.arange(packing.N), nearest, members.pin_mask(packing.N)])[0])


class EditCommands:
    """Only the latest of these commands counts, and any other change of the packing cancels it."""

    def __init__(self, document: Document, tasks: Tasks) -> None:
        self._document = document
        self._tasks = tasks
        self._dragged: Packing | None = None

    def _cancel(self) -> None:
        self._tasks.cancel("edit")

    def replace(
        self, make: Callable[[Task], Version], then: Callable[[], object] | None = None, label: str = ""
    ) -> None:
        """Make a version in the background, and commit it."""

        def done(version: Version) -> None:
            self._document.commit(version)
            if then is not None:
                then()

        self._document.drive(self._cancel)
        self._tasks.run("edit", make, done, label=label)

    def edit(self, change: str, make: Callable[[Packing, Metric, Task], Packing]) -> None:
        """Make a changed copy of the packing in the background, and commit it."""
        self._edit(change, make, lambda edited: self._document.edit(edited, change))

    def _edit(
        self, change: str, make: Callable[[Packing, Metric, Task], Packing], done: Callable[[Packing], object]
    ) -> None:
        document = self._document
        document.drive(self._cancel)
        packing = document.packing
        metric = document.metric
        self._tasks.run("edit", lambda task: make(packing, metric, task), done, label=change.capitalize())

    def open_cell(
        self, m: int, n: int, N: int, metric: Metric, show: bool = False, field: Field = Field.REAL
    ) -> None:
        """The best stored packing, or a random one to optimize. With `show`, go to the view that suits it."""
        self.replace(
            lambda _: stored_or_random(m, n, N, metric, field), self._document.show_view if show else None
        )

    def open_construction(
        self, name: str, parameters: Sequence[object] = (), view: str = "", field: Field | None = None
    ) -> None:
        title = find_construction(name, field).title
        self.replace(
            lambda _: Version(
                construct(name, *parameters, field=field), Metric.CHORDAL, title, "construction"
            ),
            lambda: self._document.show_view(view),
        )

    def set_metric(self, metric: Metric) -> None:
        """Keep the packing, and measure it another way."""
        document = self._document
        document.drive(self._cancel)
        document.commit(Version(document.packing, metric, document.title, "metric", continues=True))

    def randomize(self) -> None:
        """Pinned members stay, and a gradient table keeps its rows."""
        document = self._document
        document.end_driving()
        old = document.packing
        metric = document.metric
        members = document.members

        def make(_: Task) -> Version:
            pinned = members.pin_mask(old.N)[:, None, None]
            packing = Packing(np.where(pinned, old.bases, Packing.random(*old.space, field=old.field).bases))
            return Version(packing, metric, RANDOM_TITLE, "randomize", members=members.moved_to(packing))

        self.replace(make)

    def insert(self) -> None:
        """In a gradient table, the new direction joins the shell of the selected one, or else of the last."""
        document = self._document

        def done(edited: Packing) -> None:
            like = document.selection[-1] if document.selection else -1
            document.edit(edited, "insertion", document.members.with_last_of(edited, like))
            document.select(edited.N - 1)

        self._edit("insertion", partial(_resized, 1), done)

    def remove(self) -> None:
        """The selected subspace, or else the most crowded."""
        document = self._document
        document.end_driving()
        packing = document.packing
        members = document.members
        if members.plain and not document.selection:
            self.edit("removal", partial(_resized, -1))
            return
        index = document.selection[-1] if document.selection else _closest_unpinned(packing, members)
        document.edit(packing.take(np.delete(np.arange(packing.N), index)), "removal", members.without(index))

    def set_pins(self, pinned: Iterable[int]) -> None:
        """A pinned member stays where it is through searches and drags."""
        document = self._document
        pinned = frozenset(pinned)
        document.end_driving()
        change = "pinning" if len(pinned) > len(document.members.pinned) else "unpinning"
        members = Members(document.members.table, pinned)
        current = document.history.current
        document.commit(replace(current, change=change, work=False, continues=True, members=members))
        document.say(f"{len(pinned)} of {document.packing.N} pinned. A search moves only the others.")

    def pin_or_unpin(self) -> None:
        """Pin the selection, or unpin it if all of it is pinned."""
        pinned = self._document.members.pinned
        selection = set(self._document.selection)
        self.set_pins(pinned - selection if selection <= pinned else pinned | selection)

    def complement(self) -> None:
        document = self._document

        def done(edited: Packing) -> None:
            document.edit(edited, "complement", Members(pinned=document.members.pinned))

        self._edit("complement", lambda packing, *_: packing.complement(), done)

    def tidy(self) -> None:
        self.edit("tidying", lambda packing, _, task: tidy(packing, cancel=task.cancel))

    def centre_rattlers(self) -> None:
        self.edit(
            "centring", lambda packing, metric, task: centre_rattlers(packing, metric, cancel=task.cancel)
        )

    def begin_drag(self, index: int) -> None:
        if index in self._document.members.pinned:
            self._document.say(f"Number {index + 1} is pinned. Unpin it to move it.")
        else:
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
