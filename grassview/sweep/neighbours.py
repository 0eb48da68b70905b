"""How cells help each other."""

from collections.abc import Container

import numpy as np

from grassview.catalog.library import Cell, Library
from grassview.geometry import Metric, Packing, squared_distances


def _widened(packing: Packing) -> Packing:
    """The same subspaces in one more dimension."""
    return Packing(np.pad(packing.bases, ((0, 0), (0, 0), (0, 1))))


def _thinned(packing: Packing, metric: Metric) -> Packing:
    """All but the subspace that has the most contacts."""
    table = squared_distances(packing, metric)
    np.fill_diagonal(table, np.inf)
    contacts = (table <= table.min() + 1e-9).sum(axis=1)
    return packing.take(np.delete(np.arange(packing.N), contacts.argmax()))


def seeds_for(library: Library, cell: Cell, rng: np.random.Generator) -> tuple[Packing, ...]:
    """Stored packings to start from: the cell's own, those of nearby N, and one of a lower dimension."""
    # The nearest neighbours are listed twice, to be tried twice.
    steps = [0, 1, -1, 1, -1, int(rng.choice((2, -2))), int(rng.integers(3, 10))]
    seeds = [library.get(cell._replace(N=cell.N + step)) for step in steps]
    if rng.random() < 0.3 and (lower := library.get(cell._replace(m=cell.m - 1))) is not None:
        seeds.append(_widened(lower))
    return tuple(seed for seed in seeds if seed is not None)


def offer_around(library: Library, packing: Packing, cells: Container[Cell]) -> list[Cell]:
    """Store a packing and what follows from it, so that values never rise with N nor fall with m.

    Returns the cells that gained. Only `cells`, and those that are stored already, are written.
    """
    gained = []
    queue = [packing]

    def is_wanted(cell: Cell) -> bool:
        return cell in cells or library.path(cell).exists()

    while queue:
        packing = queue.pop()
        cell = Cell.of(packing)
        if not (is_wanted(cell) and library.offer(packing)):
            continue
        gained.append(cell)
        if is_wanted(cell._replace(m=cell.m + 1)):
            queue.append(_widened(packing))
        if cell.N > 2:
            queue.append(_thinned(packing, library.metric))
    return gained
