"""How a dataset is shown: the user's choices, and what every front end draws from them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from grassview.base.arrays import Ints
from grassview.base.errors import InputError
from grassview.data.colouring import Colouring, with_colours_of
from grassview.data.dataset import Dataset
from grassview.data.lines import lines_between
from grassview.data.selection import SELECTION_LABEL, with_class
from grassview.data.side_plot import SidePlot, side_plot
from grassview.render.sage import Sage
from grassview.render.scene import Scene


@dataclass(frozen=True, eq=False)
class Style:
    """Choices that name columns and rows of the table, so that they still hold when it is prepared anew."""

    colour: str | None = None
    """The column to colour by: "" for none, or None for the best label."""
    palette: str | Mapping[Any, Any] | Sequence[Any] | None = None
    """The classes' colours: by class, in turn, or as the name of a column of colours."""
    lines: str | Ints | None = None
    """A rule for `lines_between`."""
    sage: float | None = None
    """The strength of the sage transform."""
    beside: tuple[str, str] | None = None
    """The columns of the fixed plot."""
    hover: tuple[str, ...] = ()
    """More columns for a page to carry, and to show for the row under the pointer."""

    def but(self, **changes: Any) -> "Style":
        return replace(self, **changes)

    def colouring(self, dataset: Dataset) -> Colouring | None:
        name = dataset.default_colour if self.colour is None else self.colour
        colouring = dataset.colouring(name) if name else None
        if self.palette is None:
            return colouring
        if colouring is None:
            raise InputError("a palette gives colours to classes, but there is no column to colour by")
        if isinstance(self.palette, str):
            return with_colours_of(colouring, dataset.table.column(self.palette), dataset.rows)
        return colouring.recoloured(self.palette)

    def present(self, dataset: Dataset, dimension: int = 2) -> "Presentation":
        for name in self.hover:
            dataset.table.column(name)
        colour = (dataset.default_colour or "") if self.colour is None else self.colour
        plain = Presentation(dataset, self, Scene.of(dataset.points, dimension=dimension), None, None)
        return plain.restyled(dataset, **vars(self) | {"colour": colour})


@dataclass(frozen=True, eq=False)
class Presentation:
    """All that a picture of a tour needs, apart from the frame."""

    dataset: Dataset
    style: Style
    scene: Scene
    colouring: Colouring | None
    side: SidePlot | None

    def restyled(self, dataset: Dataset | None = None, **changes: Any) -> "Presentation":
        """A copy with some fields of its style changed. A new `dataset` must have the same points."""
        dataset = dataset or self.dataset
        if changes.get("colour", self.style.colour) != self.style.colour:
            changes = {"palette": None} | changes
        style = self.style.but(**changes)
        shown = replace(self, dataset=dataset, style=style)
        if changes.keys() & {"colour", "palette"}:
            colouring = style.colouring(dataset)
            hidden = frozenset() if "colour" in changes else self.scene.hidden
            shown = replace(
                shown, colouring=colouring, scene=self.scene.coloured(colouring).but(hidden=hidden)
            )
        if "lines" in changes:
            shown = shown.with_scene(
                lines=None if style.lines is None else lines_between(dataset, style.lines)
            )
        if "sage" in changes:
            shown = shown.with_scene(sage=None if style.sage is None else Sage.of(dataset.points, style.sage))
        if "beside" in changes:
            shown = replace(shown, side=side_plot(dataset, *style.beside) if style.beside else None)
        return shown

    def with_class(self, name: str, label: str = SELECTION_LABEL) -> "Presentation":
        """A copy in which the selected rows are a class of `label`, which colours the points."""
        return self.restyled(with_class(self.dataset, self.scene.selected, name, label), colour=label)

    def with_selection(self, rows: Ints) -> "Presentation":
        """A copy with these rows of the table selected."""
        selected = np.isin(self.dataset.rows, rows)
        return self.with_scene(selected=selected if selected.any() else None)

    @property
    def selection(self) -> Ints:
        """The selected rows of the table."""
        selected = self.scene.selected
        return np.empty(0, np.int64) if selected is None else self.dataset.rows[selected]

    def with_scene(self, **changes: Any) -> "Presentation":
        return replace(self, scene=self.scene.but(**changes))
