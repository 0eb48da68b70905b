"""Time and peak memory of loading a CSV for a tour, beside polars' own reader in the same run.

    python scripts/benchmark_loading.py [ROWS] [--columns K] [--labelled] [--processor]

Each reader runs in a fresh process, after it has read a small file, and the best of the repeats is shown.
Memory is the peak above that idle state. Needs psutil.
"""

import argparse
import multiprocessing
import tempfile
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import polars as pl
import psutil

from grassview.data.dataset import prepare
from grassview.files.tables import read_table

READERS = {
    "polars": lambda path: pl.read_csv(path, null_values="NA"),
    "grassview": lambda path: prepare(read_table(path)),
}
BATCH_ROWS = 500_000


def write_csv(path: Path, rows: int, columns: int, labelled: bool) -> None:
    rng = np.random.default_rng(0)
    with path.open("wb") as file:
        for start in range(0, rows, BATCH_ROWS):
            values = rng.standard_normal((min(BATCH_ROWS, rows - start), columns)).round(6)
            if labelled:
                values[rng.random(values.shape) < 0.001] = np.nan
            frame = pl.DataFrame(values, schema=[f"x{k}" for k in range(columns)], orient="row").fill_nan(
                None
            )
            if labelled:
                frame = frame.with_columns(
                    kind=pl.Series(["ash", "elm", "oak"]).gather(rng.integers(3, size=len(frame)))
                )
            frame.write_csv(file, include_header=start == 0, null_value="NA")


def measure(reader: str, small: Path, large: Path, processor: bool) -> tuple[float, int]:
    """Seconds, and peak bytes above idle."""
    clock = time.process_time if processor else time.perf_counter
    READERS[reader](small)
    process = psutil.Process()
    done = threading.Event()
    sizes = [process.memory_info().rss]

    def sample() -> None:
        while not done.wait(0.003):
            sizes.append(process.memory_info().rss)

    sampler = threading.Thread(target=sample)
    sampler.start()
    start = clock()
    result = READERS[reader](large)
    seconds = clock() - start
    sizes.append(process.memory_info().rss)
    done.set()
    sampler.join()
    del result
    return seconds, max(sizes) - sizes[0]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("rows", nargs="?", type=int, default=1_000_000)
    parser.add_argument("--columns", type=int, default=10)
    parser.add_argument("--labelled", action="store_true", help="add a text column, and NA in 0.1%% of cells")
    parser.add_argument("--processor", action="store_true", help="count processor time, on a busy machine")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    array = 8 * arguments.rows * arguments.columns
    runs: dict[str, list[tuple[float, int]]] = {reader: [] for reader in READERS}
    with tempfile.TemporaryDirectory() as folder:
        small = Path(folder, "small.csv")
        large = Path(folder, "large.csv")
        write_csv(small, 100, arguments.columns, arguments.labelled)
        write_csv(large, arguments.rows, arguments.columns, arguments.labelled)
        sizes = f"file {large.stat().st_size / 1e6:.0f} MB, array {array / 1e6:.0f} MB"
        print(f"{arguments.rows:,} × {arguments.columns}: {sizes}")
        for _ in range(arguments.repeats):
            for reader, results in runs.items():
                with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
                    results.append(pool.submit(measure, reader, small, large, arguments.processor).result())
    for reader, results in runs.items():
        seconds = min(results)[0]
        peak = max(peak for _, peak in results)
        ratio = seconds / min(runs["polars"])[0]
        memory = f"{peak / 1e6:6.0f} MB ({peak / array:.1f} × array)"
        print(f"{reader:<10} {seconds:6.2f} s ({ratio:.1f} × polars)  {memory}")


if __name__ == "__main__":
    main()
