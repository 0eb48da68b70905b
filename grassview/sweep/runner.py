"""The sweep itself: which cells are due, in what order, and what becomes of their results."""

import logging
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass, field

import numpy as np

from grassview.catalog.library import Cell, Library
from grassview.catalog.published import best_listed, paper_value
from grassview.geometry import Metric, Packing, best_bound
from grassview.sweep.executors import Workers
from grassview.sweep.ledger import read_visits, record_visit
from grassview.sweep.neighbours import offer_around, seeds_for
from grassview.sweep.visit import Visit

logger = logging.getLogger(__name__)


@dataclass
class Sweep:
    """A pass gives one visit to each open cell that has had the fewest, so a pass that was cut short resumes.

    A cell is closed at its bound, or with `short_of` ("paper" or "listed") at that published value.
    """

    library: Library
    cells: Sequence[Cell]
    seconds: float
    seed: int = 0
    short_of: str | None = None
    strategies: tuple[str, ...] | None = None
    stop: threading.Event = field(default_factory=threading.Event)
    visited: int = 0
    improved: set[Cell] = field(default_factory=set)

    def _published(self, cell: Cell) -> float | None:
        if self.short_of == "paper":
            return entry.low if (entry := paper_value(*cell, self.library.metric)) else None
        is_listed = self.short_of and self.library.metric is Metric.CHORDAL
        listed = best_listed(*cell, self.library.field) if is_listed else None
        return None if listed is None else listed - 1e-7

    def is_open(self, cell: Cell) -> bool:
        value = self.library.value(cell)
        if value is None:
            return True
        if value >= best_bound(*cell, self.library.metric, field=self.library.field).value - 1e-9:
            return False
        return self.short_of is None or value < (self._published(cell) or 0)

    def due(self) -> tuple[list[Cell], int]:
        """The cells that the current pass has yet to visit, and the number of that pass, from 0."""
        visits = read_visits(self.library)
        counts = {
            cell: visits[str(cell)] if self.library.path(cell).exists() else 0
            for cell in self.cells
            if self.is_open(cell)
        }
        number = min(counts.values(), default=0)
        # Passes go down and up in N by turns, so that a good packing can spread both ways.
        order = sorted(counts, key=lambda cell: (cell.n, cell.m, cell.N if number % 2 else -cell.N))
        return [cell for cell in order if counts[cell] == number], number

    def _visit(self, cell: Cell, number: int) -> Visit:
        rng = np.random.default_rng([self.seed, number, *cell])
        # Stored packings fill the search's pool and crowd out new ones, so later visits often go without.
        seeds = seeds_for(self.library, cell, rng) if number < 2 or rng.random() < 0.4 else ()
        effort = float(np.clip(np.sqrt(self.seconds / 10), 0.4, 4))
        seed = int(rng.integers(2**31))
        target = self._published(cell)
        return Visit(
            cell,
            self.library.metric,
            self.seconds,
            seed,
            effort,
            target,
            seeds,
            self.strategies,
            self.library.field,
        )

    def run_pass(self, workers: Workers, report: Callable[[int, int], None]) -> bool:
        """Finish the current pass, reporting (done, total). False if no cell was open."""
        due, number = self.due()
        queue = due[::-1]
        wanted = set(self.cells)
        running: dict[Future[Packing], Cell] = {}
        while running or (queue and not self.stop.is_set()):
            while queue and not self.stop.is_set() and len(running) < workers.slots():
                cell = queue.pop()
                if self.is_open(cell):
                    running[workers.submit(self._visit(cell, number))] = cell
            done = wait(running, timeout=0.25, return_when=FIRST_COMPLETED).done
            # Results are stored before a failure among them ends the sweep.
            for future in sorted(done, key=lambda each: each.cancelled() or each.exception() is not None):
                cell = running.pop(future)
                gained = offer_around(self.library, workers.result(future), wanted)
                logger.debug("visited %s; better now: %s", cell, " ".join(map(str, gained)) or "none")
                self.improved.update(gained)
                if not self.stop.is_set():
                    record_visit(self.library, cell, number + 1)
                    self.visited += 1
            workers.check()
            report(len(due) - len(queue) - len(running), len(due))
            if self.stop.is_set() and not workers.stoppable:
                break
        return bool(due)
