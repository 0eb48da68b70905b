"""Commands that change how the tour's rows are shown, and which are selected."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from grassview.base.arrays import Bools
from grassview.base.wording import counted
from grassview.gui.model.document import Document
from grassview.gui.tasks import Tasks
from grassview.render.palette import css, legend_entries
from grassview.render.presentation import Presentation
from grassview.render.scene import SLICE_SHARE, default_slice, default_view
from grassview.render.viewport import FULL_STRETCH


class Styling:
    def __init__(self, document: Document, tasks: Tasks) -> None:
        self._document = document
        self._model = document.touring
        self._tasks = tasks

    def _change(self, what: str, change: Callable[[Presentation], Presentation]) -> None:
        """Work a change out in the background, and again if the picture has been changed meanwhile."""
        tour = self._model.tour
        before = tour.shown

        def done(shown: Presentation) -> None:
            if self._model.current is not tour:
                return
            if tour.shown is before:
                self._model.present(shown)
            else:
                self._change(what, change)

        def failed(error: Exception) -> None:
            # The controls must show the present style again.
            self._model.restyle()
            self._tasks.report_failure(error)

        # A change cancels only an earlier one of the same thing.
        self._tasks.run(f"style {what}", lambda _: change(before), done, failed=failed)

    def set_style(self, **changes: Any) -> None:
        """Change some fields of the `Style`."""
        self._change(" ".join(changes), lambda shown: shown.restyled(**changes))

    def colour_by(self, name: str) -> None:
        self.set_style(colour=name)

    def colour_class(self, name: str, colour: str) -> None:
        def change(shown: Presentation) -> Presentation:
            own = shown.colouring.own_colours if shown.colouring else {}
            return shown.restyled(palette={each: css(value) for each, value in own.items()} | {name: colour})

        self._change(f"colour of {name}", change)

    def name_selection(self, name: str) -> None:
        """Make the selected rows a class. The selection is then let go, so that the new colours show."""
        selected = self._model.tour.scene.selected

        def change(shown: Presentation) -> Presentation:
            return shown.with_scene(selected=selected).with_class(name).with_scene(selected=None)

        self._change(f"class {name}", change)

    def read_lines(self, path: Path) -> None:
        def change(shown: Presentation) -> Presentation:
            from grassview.files.row_pairs import read_row_pairs

            return shown.restyled(lines=read_row_pairs(path))

        self._change("lines", change)

    def toggle_sage(self) -> None:
        self.set_style(sage=None if self._model.tour.scene.sage else 1.0)

    def toggle_stretch(self) -> None:
        view = self._model.tour.scene.view
        self._model.restyle(view=replace(view, stretch=FULL_STRETCH if view.stretch == 1 else 1.0))

    def reset_view(self) -> None:
        """Undo zoom, pan and orbit. The scale and the stretch stay."""
        tour = self._model.tour
        first = default_view(tour.scene.points, tour.plan.dimension)
        self._model.restyle(view=replace(tour.scene.view.reset(), yaw=first.yaw, pitch=first.pitch))

    def set_slice(self, share: float | None) -> None:
        tour = self._model.tour
        self._model.restyle(slice=share and default_slice(tour.scene.points, share, tour.plan.dimension))

    def toggle_slice(self) -> None:
        self.set_slice(None if self._model.tour.scene.slice else SLICE_SHARE)

    def select_rows(self, rows: Bools) -> None:
        self._model.restyle(selected=rows if rows.any() else None)
        self._document.say(
            f"{counted(int(rows.sum()), 'row')} selected. Shift adds, Ctrl removes, Esc clears."
        )

    def toggle_class(self, code: int) -> None:
        self._model.restyle(hidden=self._model.tour.scene.hidden ^ {code})

    def show_only(self, codes: Iterable[int]) -> None:
        """Hide every other class, or show all again if those are hidden already."""
        tour = self._model.tour
        entries = legend_entries(tour.colouring) if tour.colouring else []
        others = frozenset(code for code, _ in entries).difference(codes)
        self._model.restyle(hidden=frozenset() if others <= tour.scene.hidden else others)
