"""Two columns of a table as a fixed plot beside the tour, such as a UMAP or a map."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from grassview.base.arrays import Floats
from grassview.base.errors import InputError
from grassview.data.dataset import Dataset
from grassview.data.table import Column

# Columns whose ranges are within this factor are taken to share a unit, and are drawn to one scale.
_ALIKE = 3.0


@dataclass(frozen=True, eq=False)
class SidePlot:
    names: tuple[str, str]
    points: NDArray[np.float32]
    """(rows, 2) within ±1, with NaN where a value is missing."""

    @property
    def caption(self) -> str:
        return f"{self.names[0]} →   {self.names[1]} ↑"


def can_plot(column: Column) -> bool:
    return column.can_measure or column.times is not None


def _values(dataset: Dataset, name: str) -> Floats:
    column = dataset.table.column(name)
    if not can_plot(column):
        raise InputError(f"column '{name}' holds text, so it cannot be an axis of the plot beside the tour")
    values = (column.numbers() if column.times is None else column.times.seconds)[dataset.rows]
    if np.isnan(values).all():
        raise InputError(f"column '{name}' has no values to plot")
    return values


def side_plot(dataset: Dataset, across: str, up: str) -> SidePlot:
    # Halved so that a range cannot overflow.
    halves = np.column_stack([_values(dataset, across), _values(dataset, up)]) / 2
    low = np.nanmin(halves, axis=0)
    ranges = np.nanmax(halves, axis=0) - low
    spans = np.full(2, ranges.max()) if ranges.max() / _ALIKE <= ranges.min() else ranges
    points = (halves - low - ranges / 2) / np.where(spans > 0, spans / 2, 1)
    return SidePlot((across, up), np.ascontiguousarray(points, np.float32))
