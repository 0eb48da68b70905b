"""The views as a table: when each applies, and which of the commands it is given.

A view's module is imported when it is first shown, which keeps the window's start quick.
"""

import importlib
from collections.abc import Callable
from dataclasses import dataclass

from grassview.geometry import Field
from grassview.gui.model.document import Document, has_gram_matrix, of_lines, of_planes_in_four
from grassview.gui.tour.workspace import tour_view
from grassview.gui.views.view import View
from grassview.gui.workbench import Command, Workbench


@dataclass(frozen=True)
class ViewEntry:
    """Where a view does not apply, the window says what it `needs` and offers the `ways_on`.

    A view with a `field` has its tab only while the packing is of that field.
    """

    make: Callable[[Workbench], View]
    applies: Callable[[Document], bool] = lambda _: True
    needs: str = ""
    ways_on: tuple[tuple[str, Command], ...] = ()
    field: Field | None = None


def _view(module: str, *parts: str) -> Callable[[Workbench], View]:
    """The class `<Module>View`, given the document, the actions, and these parts of the workbench."""

    def make(bench: Workbench) -> View:
        kind = getattr(importlib.import_module(f"grassview.gui.views.{module}"), f"{module.capitalize()}View")
        return kind(bench.document, bench.actions, *(getattr(bench, part) for part in parts))

    return make


def _ways_on(text: str, construction: str, view: str) -> tuple[tuple[str, Command], ...]:
    return (
        ("Back to this packing", lambda bench: bench.viewing.show_view()),
        (text, lambda bench: bench.editing.open_construction(construction, view=view)),
    )


VIEW_TABLE = {
    "lines": ViewEntry(
        _view("lines", "viewing", "editing"),
        of_lines,
        "This view shows real lines or hyperplanes, and lines in C², but the packing is {packing}.",
        _ways_on("Open 55 lines", "lines-3-55", "lines"),
    ),
    "gram": ViewEntry(
        _view("gram", "viewing"),
        has_gram_matrix,
        "This view shows lines, or the normals of hyperplanes, and the packing is {packing}.",
        _ways_on("Open 13 complex lines", "singer", "gram"),
        Field.COMPLEX,
    ),
    "binocular": ViewEntry(
        _view("binocular", "viewing", "editing", "matching"),
        of_planes_in_four,
        "This view shows planes in R⁴, and the packing is {packing}.",
        _ways_on("Open 6 planes", "icosahedral-6", "binocular"),
        Field.REAL,
    ),
    "circles": ViewEntry(
        _view("circles", "viewing", "tasks"),
        of_planes_in_four,
        "This view shows planes in R⁴, and the packing is {packing}.",
        _ways_on("Open the Hexalink", "icosahedral-6", "circles"),
        Field.REAL,
    ),
    "distances": ViewEntry(_view("distances", "viewing")),
    "embedding": ViewEntry(_view("embedding", "viewing", "tasks")),
    "atlas": ViewEntry(_view("atlas", "editing", "tasks")),
    "gallery": ViewEntry(_view("gallery", "editing", "tasks")),
    "tour": ViewEntry(
        tour_view,
        lambda document: document.touring.current is not None,
        "A tour shows a table from every side, through planes that are as far apart as possible.\n"
        "Open one, drop it on the window, or paste cells from a spreadsheet.",
        (
            ("Open a table…", lambda bench: bench.opening.browse()),
            ("Tour the Palmer penguins", lambda bench: bench.tables.sample("penguins")),
        ),
    ),
}
