import json
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path

import numpy as np
import pytest

from grassview import Packing, construct, least_squared_distance
from grassview.catalog.library import Cell, Library
from grassview.catalog.published import paper_value
from grassview.sweep.ledger import read_visits
from grassview.sweep.neighbours import offer_around, seeds_for


def until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


@contextmanager
def running(*words):
    with subprocess.Popen(
        [sys.executable, "-m", *map(str, words)], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def test_a_sweep_fills_its_folder_and_passes_over_cells_at_the_bound(cli, tmp_path):
    assert cli("sweep", "3-4", "1-2", "3-6", "-o", tmp_path, "--seconds", 0.3, "--json").json["cells"] == 12
    library = Library(tmp_path)
    assert len(library.cells()) == 12
    for cell in library.cells():
        assert library.value(cell) >= paper_value(*cell).low
    assert cli("sweep", 4, 2, "3-6", "-o", tmp_path, "--json").json["visits"] == 0
    assert cli("sweep", 3, 1, "3-6", "-o", tmp_path, "--short-of", "paper", "--json").json["visits"] == 0


def test_a_sweep_keeps_to_the_strategies_that_it_is_given(cli, tmp_path):
    assert cli("sweep", 4, 2, 18, "-o", tmp_path, "--strategy", "orthoplex", "--json").json["improved"] == 1
    assert Library(tmp_path).value(Cell(4, 2, 18)) == pytest.approx(1)
    assert "m = 2n" in cli("sweep", 5, 2, 6, "-o", tmp_path, "--strategy", "orthoplex").refusal
    assert "no strategy 'luck'" in cli("sweep", 5, 2, 6, "-o", tmp_path, "--strategy", "luck").refusal


def test_a_version_1_folder_still_opens_as_a_library_and_as_a_sweep():
    chordal, geodesic = (
        Library(Path(__file__).parent / "version-1", name) for name in ("chordal", "geodesic")
    )
    assert (read_visits(chordal), read_visits(geodesic)) == ({"3-1-8": 1}, {"4-2-3": 1})
    assert chordal.value(Cell(3, 1, 8)) == pytest.approx(paper_value(3, 1, 8).value, abs=2e-6)
    assert geodesic.value(Cell(4, 2, 3)) == pytest.approx(np.pi**2 * (1 / 36 + 1 / 4))


def test_a_newer_ledger_is_named(cli, tmp_path):
    (tmp_path / "sweep.json").write_text('{"version": 2}')
    assert "newer grassview" in cli("sweep", 3, 1, 8, "-o", tmp_path).refusal


def test_only_a_better_packing_replaces_a_stored_one_even_in_a_race(tmp_path):
    packings = [Packing.random(4, 2, 6, seed) for seed in range(40)]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda packing: Library(tmp_path).offer(packing), packings))
    assert Library(tmp_path).get(Cell(4, 2, 6)) == max(packings, key=least_squared_distance)


@pytest.mark.parametrize("content", [b"precious", b"", b"\x93NUMPY\x01\x00\x04\x00{'a("])
def test_a_damaged_file_is_set_aside(tmp_path, content):
    (tmp_path / "3-1-6.npy").write_bytes(content)
    assert Library(tmp_path).offer(construct("icosahedron"))
    assert [file.read_bytes() for file in tmp_path.glob("*.damaged-*")] == [content]


def test_neighbours_seed_and_lift_each_other(tmp_path, rng):
    library, cells = Library(tmp_path), {Cell(m, 1, N) for m in (3, 4) for N in (4, 5, 6)}
    assert set(offer_around(library, construct("icosahedron"), cells)) == cells
    assert np.allclose([library.value(cell) for cell in cells], 0.8)
    assert {seed.N for seed in seeds_for(library, Cell(3, 1, 5), rng)} == {4, 5, 6}


def test_a_killed_sweep_resumes(cli, tmp_path):
    words, library = (
        ("sweep", 3, 1, "20-31", "-o", tmp_path, "--seconds", 0.25, "--jobs", 1),
        Library(tmp_path),
    )
    with running("grassview", *words):
        until(lambda: len(read_visits(library)) >= 2)
    done, before = len(read_visits(library)), {cell: library.value(cell) for cell in library.cells()}
    assert done < 12
    assert cli(*words, "--json").json["visits"] == 12 - done
    assert list(read_visits(library).values()) == [1] * 12
    assert all(library.value(cell) >= value for cell, value in before.items())


def test_a_cluster_loses_nothing_when_a_worker_is_killed(tmp_path):
    from distributed import Client

    library, card = Library(tmp_path / "out"), tmp_path / "scheduler.json"
    local = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
    with ExitStack() as stack:
        stack.enter_context(running("dask", "scheduler", "--port", 0, "--scheduler-file", card, *local))
        address = json.loads(
            until(lambda: card.exists() and card.read_text().endswith("}") and card.read_text())
        )["address"]
        workers = {
            name: stack.enter_context(
                running("dask", "worker", address, "--name", name, "--nthreads", 1, "--no-nanny", *local)
            )
            for name in ("doomed", "steady")
        }
        client = stack.enter_context(Client(address))
        client.wait_for_workers(2, timeout=120)
        doomed = next(
            key for key, info in client.scheduler_info()["workers"].items() if info["name"] == "doomed"
        )
        words = (
            "sweep",
            3,
            1,
            "20-29",
            "-o",
            library.folder,
            "--seconds",
            0.6,
            "--scheduler",
            address,
            "--json",
        )
        sweep = stack.enter_context(running("grassview", *words))
        until(lambda: read_visits(library) and client.processing()[doomed])
        workers["doomed"].kill()
        assert json.loads(sweep.communicate(timeout=200)[0])["visits"] == 10
    assert [cell.N for cell in library.cells()] == list(range(20, 30))
    assert all(library.value(cell) > 0.95 * paper_value(*cell).value for cell in library.cells())


@pytest.mark.parametrize(
    ("words", "message"),
    [("4 3 5", "no cell"), ("9-3 1 5", "not a range"), ("3 1 5 --scheduler nonsense://", "Dask")],
)
def test_mistakes_are_one_line(cli, tmp_path, words, message):
    assert message in cli("sweep", *words.split(), "-o", tmp_path).refusal
