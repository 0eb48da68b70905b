"""How cells help each other."""

from collections.abc import Container

import numpy as np

from grassview.catalog.library import Cell, Library
from grassview.geometry import Packing, squared_distances


def _widened(packing: Packing) -> Packing:
    """The same subspaces in one more dimension."""
    return Packing(np.pad(packing.bases, ((0, 0), (0, 0), (0, 1))))


def seeds_for(library: Library, cell: Cell, rng: np.random.Generator) -> tuple[Packing, ...]:
    """Stored packings to start from: the cell's own, those of nearby N, and one of a lower dimension."""
    m, n, N = cell
    steps = [0, 1, -1, 1, -1, int(rng.choice((2, -2))), int(rng.integers(3, 10))]
    seeds = [library.get(Cell(m, n, N + step)) for step in steps]
    if rng.random() < 0.3 and (lower := library.get(Cell(m - 1, n, N))) is not None:
        seeds.append(_widened(lower))
    return tuple(seed for seed in seeds if seed is not None)


def offer_around(library: Library, packing: Packing, cells: Container[Cell]) -> list[Cell]:
    """Store a packing and what follows from it, so that values never rise with N nor fall with m.

    Returns the cells that gained. Only `cells`, and those that are stored already, are written.
    """
    gained, queue = [], [packing]
    while queue:
        packing = queue.pop()
        m, n, N = cell = Cell(*packing.space)
        if not (cell in cells or library.path(cell).exists()) or not library.offer(packing):
            continue
        gained.append(cell)
        if Cell(m + 1, n, N) in cells or library.path(Cell(m + 1, n, N)).exists():
            queue.append(_widened(packing))
        if N > 2:
            table = squared_distances(packing, library.metric) + np.diag(np.full(N, np.inf))
            crowded = np.argmax((table <= table.min() + 1e-9).sum(axis=1))
            queue.append(packing.take(np.delete(np.arange(N), crowded)))
    return gained
