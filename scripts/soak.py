"""Start, stop and switch searches, views and datasets at random, and watch for errors and growing memory."""

import argparse
import os
import random
import statistics
import sys
import tempfile
import time
import traceback

import psutil
from PySide6.QtCore import QEventLoop, QPoint, Qt, QTimer
from PySide6.QtTest import QTest

from grassview import InputError, Metric
from grassview.catalog.constructions import TABLES
from grassview.geometry import Field
from grassview.gui.app import open_window
from grassview.gui.model.progress import METHODS
from grassview.gui.model.tour import KINDS
from grassview.gui.window import Window

# These open a dialog or end the run.
_LEFT_OUT = (
    "open",
    "save",
    "export",
    "quit",
    "match",
    "review",
    "about",
    "shortcuts",
    "generators",
    "certificate",
    "prove",
    "introduction",
    "choose-class",
    "design-table",
    "arrange-table",
    "b-values",
)


def act(window: Window, rng: random.Random) -> None:
    bench, roll = window.bench, rng.random()
    if roll < 0.12:
        m = rng.choice((2, 3, 3, 4, 4, 4, 6, 9, 20))
        bench.editing.open_cell(
            m,
            rng.randrange(1, m),
            rng.randrange(2, 70),
            rng.choice(list(Metric)),
            field=rng.choice(list(Field)),
        )
    elif roll < 0.16:
        field = rng.choice(list(Field))
        bench.editing.open_construction(rng.choice(list(TABLES[field])), field=field)
    elif roll < 0.28:
        bench.searching.configure(method=rng.choice(list(METHODS)), seconds=rng.choice((1, 5)))
        bench.searching.start(onward=rng.random() < 0.3)
    elif roll < 0.36 and (tour := bench.document.touring.current):
        columns = tour.columns.copy()
        columns[rng.randrange(len(columns))] ^= True
        rng.choice(
            (
                lambda: bench.touring.routing.set_columns(columns),
                lambda: bench.touring.routing.set_kind(rng.choice(list(KINDS))),
                lambda: bench.touring.routing.set_planes(rng.randrange(3, 70)),
                lambda: bench.touring.styling.colour_by(rng.choice(tour.dataset.table.names())),
            )
        )()
    elif roll < 0.39 and (optima := bench.document.progress.optima):
        bench.optima.visit(rng.choice(optima).key)
    elif roll < 0.5 and (view := window.views.page.view) and view.isVisible():
        places = [
            QPoint(rng.randrange(view.figure.width()), rng.randrange(view.figure.height())) for _ in range(4)
        ]
        QTest.mousePress(view.figure, Qt.MouseButton.LeftButton, pos=places[0])
        for place in places[1:]:
            QTest.mouseMove(view.figure, place)
        QTest.mouseRelease(view.figure, Qt.MouseButton.LeftButton, pos=places[-1])
    else:
        actions = [action for key, action in bench.actions.items() if not key.startswith(_LEFT_OUT)]
        rng.choice([action for action in actions if action.isEnabled()]).trigger()


def main(minutes: float, seed: int) -> int:
    window, rng, loop = open_window(interactive=False), random.Random(seed), QEventLoop()
    errors, memory, end = window.bench.prompts.errors, [], time.monotonic() + 60 * minutes
    sys.excepthook = lambda _kind, error, _trace: errors.append(error)
    faults: dict[str, None] = {}
    while time.monotonic() < end:
        act(window, rng)
        QTimer.singleShot(rng.choice((1, 20, 100, 400)), loop.quit)
        loop.exec()
        memory.append(psutil.Process().memory_info().rss / 2**20)
        faults |= {
            "".join(traceback.format_exception(e)): None for e in errors if not isinstance(e, InputError)
        }
        errors.clear()
    window.close()
    fifth = len(memory) // 5
    medians = [round(statistics.median(memory[k * fifth : (k + 1) * fifth])) for k in range(5)]
    print(
        *faults,
        f"{len(memory):,} actions, {len(faults)} faults; MB in each fifth of the run: {medians}",
        sep="\n",
    )
    return int(bool(faults) or medians[-1] > 1.1 * medians[2])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=10)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as home:
        os.environ["GRASSVIEW_HOME"] = home
        sys.exit(main(arguments.minutes, arguments.seed))
