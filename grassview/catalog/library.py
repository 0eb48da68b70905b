"""A folder that keeps the best packing it has been offered for each cell."""

import logging
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np
from filelock import FileLock

from grassview.base.atomic import CannotWrite, atomic_path, rescued, retry_while_busy
from grassview.base.paths import user_data_path
from grassview.geometry import Field, Metric, Packing, Space, least_squared_distance

logger = logging.getLogger(__name__)

# Smaller gains are rounding.
LEAST_GAIN = 1e-13


class Cell(NamedTuple):
    """One packing problem, and so one entry of a table: N subspaces of G(m, n).

    The field, like the metric, belongs to the table.
    """

    m: int
    n: int
    N: int

    @classmethod
    def of(cls, packing: Packing) -> "Cell":
        return cls(*packing.space)

    @property
    def space(self) -> Space:
        return Space(self.m, self.n)

    def describe(self, typeset: bool = False, field: Field = Field.REAL) -> str:
        return Space(self.m, self.n, field).describe(self.N, typeset)

    def __str__(self) -> str:
        return f"{self.m}-{self.n}-{self.N}"


class Library:
    """Chordal packings are `m-n-N.npy`, and those of another metric lie in a subfolder named after it.

    Complex packings lie in the same way under `complex`, where no release that lacks them looks.
    Several programs may share a library: a file is compared and replaced under a lock, and whole.
    """

    def __init__(
        self, folder: str | Path, metric: Metric | str = Metric.CHORDAL, field: Field | str = Field.REAL
    ) -> None:
        self.metric = Metric(metric)
        self.field = Field(field)
        top = Path(folder) if self.field is Field.REAL else Path(folder, self.field)
        self.folder = top if self.metric is Metric.CHORDAL else top / self.metric

    @classmethod
    def of_user(cls, metric: Metric | str = Metric.CHORDAL, field: Field | str = Field.REAL) -> "Library":
        return cls(user_data_path("library"), metric, field)

    def path(self, cell: Cell) -> Path:
        return self.folder / f"{cell}.npy"

    def cells(self) -> list[Cell]:
        names = (re.fullmatch(r"(\d+)-(\d+)-(\d+)", file.stem) for file in self.folder.glob("*.npy"))
        return sorted(Cell(*map(int, name.groups())) for name in names if name)

    def _load(self, cell: Cell) -> Packing | None:
        """Like `get`, but raises `OSError` for a file that may be sound and just cannot be read now."""
        path = self.path(cell)
        try:
            # Mapped, so that a damaged header cannot claim more memory than the file has bytes.
            packing = Packing(retry_while_busy(lambda: np.load(path, mmap_mode="r", allow_pickle=False)))
        except (FileNotFoundError, NotADirectoryError):
            return None
        except (OSError, MemoryError):
            raise
        except Exception as error:  # noqa: BLE001 - numpy lets its parser's own errors out of a damaged header
            logger.warning("%s is damaged: %s", path, error)
            return None
        if packing.space != cell or packing.field is not self.field:
            logger.warning("%s holds %s, against its name", path, packing.describe())
            return None
        return packing

    def get(self, cell: Cell) -> Packing | None:
        """The stored packing, or None if there is none or its file cannot be used."""
        try:
            return self._load(cell)
        except OSError as error:
            logger.warning("cannot read %s: %s", self.path(cell), error)
            return None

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
            reason = error.strerror or error
            raise CannotWrite(f"cannot write to the folder {self.folder}: {reason}") from error

    def offer(self, packing: Packing) -> bool:
        """Store `packing` if it is better than the stored one. A damaged file is set aside, not lost.

        If the folder cannot take it, it is saved elsewhere and the error says where. A complex library
        takes a real packing as one in C^m.
        """
        packing = Packing(packing.bases, self.field)
        cell = Cell.of(packing)
        path = self.path(cell)
        value = least_squared_distance(packing, self.metric)
        try:
            with self.locked():
                held = self._load(cell)
                if held is not None and value <= least_squared_distance(held, self.metric) + LEAST_GAIN:
                    return False
                if held is None and path.exists():
                    aside = path.with_suffix(f".damaged-{secrets.token_hex(3)}")
                    retry_while_busy(lambda: path.rename(aside))
                with atomic_path(path, rescue=False) as draft:
                    np.save(draft, packing.bases)
        except CannotWrite as refusal:
            raise rescued(path, lambda other: np.save(other, packing.bases), refusal) from refusal
        return True
