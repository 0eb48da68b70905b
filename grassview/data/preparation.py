"""How a table is made ready for a tour, as a value that can be kept and applied again."""

import threading
from dataclasses import dataclass

from grassview.data.dataset import Dataset, prepare
from grassview.data.table import Table


@dataclass(frozen=True)
class Preparation:
    """The arguments of `prepare`."""

    scaling: str = "standardise"
    missing: str = "drop"
    components: int | None = None
    columns: tuple[str, ...] | None = None

    def apply(self, table: Table, cancel: threading.Event | None = None) -> Dataset:
        return prepare(table, **vars(self), cancel=cancel)
