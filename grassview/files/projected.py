"""One view of a tour as text: its basis, and the rows as it projects them."""

import csv
import io
import re
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from grassview.base.arrays import Bools, Floats
from grassview.base.atomic import atomic_path, checked_suffix
from grassview.base.errors import stop_if_cancelled
from grassview.base.wording import number_text
from grassview.data.dataset import Dataset
from grassview.data.table import Column, Role

SEPARATORS = {".csv": ",", ".tsv": "\t", ".txt": "\t"}

_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@]\s*\S")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_AXES = "xyz"
_BLOCK_CELLS = 1_000_000


def as_text(cell: str) -> str:
    """`cell` with an apostrophe in front if a spreadsheet would take it for a formula."""
    return f"'{cell}" if _FORMULA.match(cell) and not _NUMBER.fullmatch(cell) else cell


def basis_text(frame: Floats, names: Sequence[str], separator: str = "\t") -> str:
    """A header, then each column's name and its weights in x, y and z, which apply to the scaled data."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator="\n")
    writer.writerow(["column", *_AXES[: len(frame)]])
    for name, weights in zip(names, np.round(frame.T, 12) + 0.0, strict=True):
        writer.writerow([as_text(name), *(f"{weight:.12g}" for weight in weights)])
    return text.getvalue()


def _cells(column: Column) -> Any:
    import polars

    if column.levels is None:
        numbers, indices = np.unique(column.values, return_inverse=True)
        return polars.Series(
            [None if np.isnan(x) else number_text(x) for x in numbers.tolist()], dtype=polars.String
        )[indices]
    levels = polars.Series([*map(as_text, column.levels), None], dtype=polars.String)
    return levels[column.values % len(levels)]


def write_projected(
    path: str | Path,
    dataset: Dataset,
    frame: Floats,
    selected: Bools | None = None,
    cancel: threading.Event | None = None,
) -> None:
    """Save each used row's number (from 1), coordinates, identifiers, labels and selection (0 or 1)."""
    import polars

    separator = SEPARATORS[checked_suffix(path, SEPARATORS, "projected rows")]
    chosen = np.zeros(len(dataset.rows), np.uint8) if selected is None else selected.astype(np.uint8)
    axes = _AXES[: len(frame)]
    labels: dict[str, Any] = {}
    for column in dataset.table.columns:
        if column.role in (Role.IDENTIFIER, Role.LABEL):
            name = as_text(column.name)
            while name in ("row", *axes, "selected", *labels):
                name += "_"
            labels[name] = _cells(column)
    step = max(1, _BLOCK_CELLS // dataset.points.shape[1])
    with atomic_path(path) as draft, draft.open("wb") as file:
        for low in range(0, len(dataset.rows), step):
            stop_if_cancelled(cancel)
            part = slice(low, low + step)
            rows = dataset.rows[part]
            places = dict(zip(axes, (frame @ dataset.points[part].T).astype(np.float32), strict=True))
            texts = {name: cells[rows] for name, cells in labels.items()}
            block = polars.DataFrame({"row": rows + 1, **places, **texts, "selected": chosen[part]})
            file.write(block.write_csv(separator=separator, include_header=low == 0).encode())
