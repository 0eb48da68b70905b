"""A folder that keeps the best packing it has been offered for each cell."""

import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np
from filelock import FileLock

from grassview.base.atomic import atomic_path
from grassview.base.errors import InputError
from grassview.base.paths import user_data_path
from grassview.geometry import Metric, Packing, Space, least_squared_distance

# Smaller gains are rounding.
LEAST_GAIN = 1e-13


class Cell(NamedTuple):
    """One packing problem, and so one entry of a table: N subspaces of the real space G(m, n)."""

    m: int
    n: int
    N: int

    @classmethod
    def of(cls, packing: Packing) -> "Cell":
        return cls(*packing.space)

    @property
    def space(self) -> Space:
        return Space(self.m, self.n)

    def describe(self, typeset: bool = False) -> str:
        return self.space.describe(self.N, typeset)

    def __str__(self) -> str:
        return f"{self.m}-{self.n}-{self.N}"


class Library:
    """Chordal packings are `m-n-N.npy`, and those of another metric lie in a subfolder named after it.

    Several programs may share a library: a file is compared and replaced under a lock, and whole.
    """

    def __init__(self, folder: str | Path, metric: Metric | str = Metric.CHORDAL) -> None:
        self.metric = Metric(metric)
        self.folder = Path(folder) if self.metric is Metric.CHORDAL else Path(folder, self.metric)

    @classmethod
    def of_user(cls, metric: Metric | str = Metric.CHORDAL) -> "Library":
        return cls(user_data_path("library"), metric)

    def path(self, cell: Cell) -> Path:
        return self.folder / f"{cell}.npy"

    def cells(self) -> list[Cell]:
        names = (re.fullmatch(r"(\d+)-(\d+)-(\d+)", file.stem) for file in self.folder.glob("*.npy"))
        return sorted(Cell(*map(int, name.groups())) for name in names if name)

    def get(self, cell: Cell) -> Packing | None:
        """The stored packing, or None if there is none or its file is damaged."""
        try:
            packing = Packing(np.load(self.path(cell), mmap_mode="r", allow_pickle=False))
        except Exception:  # noqa: BLE001 - numpy lets its parser's own errors out of a damaged header
            return None
        return packing if packing.space == cell else None

    def value(self, cell: Cell) -> float | None:
        packing = self.get(cell)
        return None if packing is None else least_squared_distance(packing, self.metric)

    @contextmanager
    def locked(self) -> Iterator[None]:
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            with FileLock(self.folder / ".lock", timeout=60):
                yield
        except OSError as error:
            raise InputError(
                f"cannot write to the folder {self.folder}: {error.strerror or error}"
            ) from error

    def offer(self, packing: Packing) -> bool:
        """Store `packing` if it is better than the stored one. A damaged file is set aside, not lost."""
        cell, value = Cell(*packing.space), least_squared_distance(packing, self.metric)
        path = self.path(cell)
        with self.locked():
            held = self.value(cell)
            if held is not None and value <= held + LEAST_GAIN:
                return False
            if held is None and path.exists():
                path.rename(path.with_suffix(f".damaged-{secrets.token_hex(3)}"))
            with atomic_path(path) as draft:
                np.save(draft, packing.bases)
        return True
