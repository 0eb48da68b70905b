"""How a dataset is shown: the user's choices, and what every front end draws from them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from grassview.base.arrays import Ints
from grassview.base.errors import InputError
from grassview.data.colouring import Colouring, with_colours_of
from grassview.data.dataset import Dataset
from grassview.data.lines import lines_between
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
        colouring = self.colouring(dataset)
        scene = Scene.of(dataset.points, dimension=dimension).coloured(colouring)
        scene = scene.but(
            lines=None if self.lines is None else lines_between(dataset, self.lines),
            sage=None if self.sage is None else Sage.of(dataset.points, self.sage),
        )
        for name in self.hover:
            dataset.table.column(name)
        side = side_plot(dataset, *self.beside) if self.beside else None
        return Presentation(
            dataset, self.but(colour=colouring.name if colouring else ""), scene, colouring, side
        )


@dataclass(frozen=True, eq=False)
class Presentation:
    """All that a picture of a tour needs, apart from the frame."""

    dataset: Dataset
    style: Style
    scene: Scene
    colouring: Colouring | None
    side: SidePlot | None

    def coloured(self, name: str, dataset: Dataset | None = None) -> "Presentation":
        """A copy coloured by another column, or by none for "". A new `dataset` must have the same points."""
        dataset = dataset or self.dataset
        style = self.style if name == self.style.colour else self.style.but(colour=name, palette=None)
        colouring = style.colouring(dataset)
        return Presentation(dataset, style, self.scene.coloured(colouring), colouring, self.side)

    def with_scene(self, **changes: Any) -> "Presentation":
        return replace(self, scene=self.scene.but(**changes))
