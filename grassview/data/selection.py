"""Selected rows, kept as a class of a label."""

from dataclasses import replace

import numpy as np

from grassview.base.arrays import Bools
from grassview.base.errors import InputError
from grassview.base.wording import shown
from grassview.data.dataset import Dataset
from grassview.data.table import Column, Role

SELECTION_LABEL = "selection"


def with_class(dataset: Dataset, selected: Bools | None, name: str, label: str = SELECTION_LABEL) -> Dataset:
    """A copy in which the `selected` points are the class `name` of the column `label`.

    The column is made if need be. Its other rows keep their classes, or have none.
    """
    for text in (name, label):
        if not isinstance(text, str) or not text.strip():
            raise InputError(f"a class and its column need names, not {shown(text)}")
    if selected is None or not selected.any():
        raise InputError("no row is selected")
    table = dataset.table
    levels: list[str] = []
    values = np.full(table.rows, -1)
    if label in table.names():
        column = table.column(label)
        if column.levels is None or column.role is Role.MEASUREMENT:
            raise InputError(f"column '{label}' holds numbers, so the class '{name}' cannot go into it")
        levels = list(column.levels)
        values = column.values.copy()
    if name not in levels:
        levels.append(name)
    values[dataset.rows[selected]] = levels.index(name)
    return replace(dataset, table=table.with_column(Column(label, Role.LABEL, values, tuple(levels))))
