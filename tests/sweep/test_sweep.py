import json
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from pathlib import Path

import numpy as np
import pytest

from grassview import Packing, Space, construct, least_squared_distance
from grassview.base.atomic import SavedElsewhere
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
def running(program, *words, flag="-m", stderr=subprocess.PIPE):
    command = [sys.executable, flag, program, *map(str, words)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=stderr) as process:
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


def test_complex_cells_lie_apart_and_are_finished_on_reaching_the_listed_value(cli, tmp_path):
    words = "sweep", 2, 1, "7-8", "-o", tmp_path, "--field", "complex", "--json", "--jobs", 1, "--short-of"
    assert cli(*words, "listed").json["field"] == "complex"
    assert not Library(tmp_path).cells()
    antiprism = Library(tmp_path, field="complex").value(Cell(2, 1, 8))
    assert antiprism == pytest.approx(2 / (4 + 2**0.5), abs=1e-12)
    assert cli(*words, "listed").json["visits"] == 0
    assert "all real" in cli(*words, "paper").refusal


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


def test_only_a_better_packing_replaces_a_stored_one_even_in_a_race(tmp_path, monkeypatch):
    best = construct("icosahedron")
    worse = Packing.random(3, 1, 6, seed=0)
    save = np.save

    def save_after_a_rival(path, bases):
        """Give another writer its chance between the comparison and the write."""
        monkeypatch.setattr(np, "save", save)
        wait([pool.submit(Library(tmp_path).offer, best)], timeout=0.5)
        save(path, bases)

    monkeypatch.setattr(np, "save", save_after_a_rival)
    with ThreadPoolExecutor(1) as pool:
        assert Library(tmp_path).offer(worse)
    assert not Library(tmp_path).offer(worse)
    assert Library(tmp_path).get(Cell(3, 1, 6)) == best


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


def test_a_lower_dimension_is_a_seed_too(tmp_path, rng):
    library = Library(tmp_path)
    library.offer(construct("icosahedron"))
    seeds = [seed for _ in range(30) for seed in seeds_for(library, Cell(4, 1, 6), rng)]
    assert {(seed.m, round(least_squared_distance(seed), 9)) for seed in seeds} == {(4, 0.8)}


def test_a_visit_is_seeded_by_what_the_one_before_it_found(cli, tmp_path, monkeypatch):
    seeded_with = {}

    def search(visit, *_):
        seeded_with[visit.cell.N] = {seed.N for seed in visit.seeds}
        return Packing.random(*visit.cell, seed=0)

    monkeypatch.setattr("grassview.sweep.executors.search_cell", search)
    assert cli("sweep", 3, 1, "20-21", "-o", tmp_path, "--jobs", 1).status == 0
    assert seeded_with == {21: set(), 20: {20, 21}}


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


def test_two_sweeps_share_a_folder(tmp_path):
    words = "grassview", "sweep", 3, 1, "20-39", "-o", tmp_path, "--seconds", 0.02, "--jobs", 1, "--passes", 2
    with running(*words) as first, running(*words, "--seed", 1) as second:
        for sweep in (first, second):
            assert (sweep.communicate(timeout=250)[1], sweep.returncode) == (b"", 0)
    library = Library(tmp_path)
    assert (np.diff([library.value(Cell(3, 1, N)) for N in range(20, 40)]) < 1e-12).all()
    assert min(read_visits(library).values()) >= 2


def test_a_stored_packing_that_cannot_be_read_just_now_is_kept_and_so_is_the_new_one(tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError(13, "Permission denied")

    library = Library(tmp_path)
    best = construct("icosahedron")
    worse = Packing.random(3, 1, 6, seed=0)
    library.offer(best)
    with monkeypatch.context() as patch, pytest.raises(SavedElsewhere) as caught:
        patch.setattr("grassview.base.atomic.BUSY_SECONDS", 0)
        patch.setattr(np, "load", refuse)
        library.offer(worse)
    assert library.get(Cell(3, 1, 6)) == best
    assert Packing(np.load(caught.value.saved)) == worse


def test_a_cell_knows_its_space():
    cell = Cell.of(construct("prism-10"))
    assert (cell.space, cell.describe(), str(cell)) == (Space(4, 2), "10 planes in R^4", "4-2-10")


# Dask's own command, in a Python that cannot import grassview.
DASK_ALONE = "import sys; sys.modules['grassview'] = None; from dask.__main__ import main; main()"
LOOPBACK = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"


def test_a_cluster_that_lacks_grassview_then_loses_a_worker_and_then_its_scheduler(tmp_path, cli):
    """One test, because each process of a cluster takes seconds to start."""
    from distributed import Client

    library = Library(tmp_path / "out")
    card = tmp_path / "scheduler.json"
    with ExitStack() as stack:
        words = "scheduler", "--port", 0, "--scheduler-file", card, *LOOPBACK
        scheduler = stack.enter_context(running(DASK_ALONE, *words, flag="-c", stderr=subprocess.DEVNULL))
        until(lambda: card.exists() and card.read_text().endswith("}"))
        address = json.loads(card.read_text())["address"]
        sweep_words = "sweep", 3, 1, "20-29", "-o", library.folder, "--seconds", 0.6, "--scheduler", address

        def worker(name, program="dask", flag="-m"):
            words = "worker", address, "--name", name, "--nthreads", 1, "--no-nanny", *LOOPBACK
            return running(program, *words, flag=flag, stderr=subprocess.DEVNULL)

        with worker("bare", DASK_ALONE, "-c"):
            assert "cannot load grassview" in cli(*sweep_words).refusal

        with Client(address) as client:
            until(lambda: not client.nthreads())
            doomed = stack.enter_context(worker("doomed"))
            (doomed_address,) = until(client.nthreads)
            stack.enter_context(worker("steady"))
            client.wait_for_workers(2, timeout=120)
            sweep = stack.enter_context(running("grassview", *sweep_words, "--json"))
            until(lambda: read_visits(library) and client.processing()[doomed_address])
        doomed.kill()
        assert json.loads(sweep.communicate(timeout=200)[0])["visits"] == 10
        assert [cell.N for cell in library.cells()] == list(range(20, 30))
        assert all(library.value(cell) > 0.95 * paper_value(*cell).value for cell in library.cells())

        words = "sweep", 2, 1, 6, "-o", library.folder, "--field", "complex", "--scheduler", address
        assert cli(*words, "--json").json["visits"] == 1
        assert Library(library.folder, field="complex").value(Cell(2, 1, 6)) == pytest.approx(0.5)

        sweep = stack.enter_context(running("grassview", *sweep_words))
        until(lambda: 2 in read_visits(library).values())
        scheduler.kill()
        complaint = sweep.communicate(timeout=200)[1].decode()
        assert (sweep.returncode, complaint.count("\n")) == (2, 1), complaint
        assert "lost the Dask scheduler" in complaint


@pytest.mark.parametrize(
    ("words", "message"),
    [("4 3 5", "no cell"), ("9-3 1 5", "not a range"), ("3 1 5 --scheduler nonsense://", "Dask")],
)
def test_mistakes_are_one_line(cli, tmp_path, words, message):
    assert message in cli("sweep", *words.split(), "-o", tmp_path).refusal
