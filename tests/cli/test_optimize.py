import json
import os
import re
import signal
import subprocess
import sys
from itertools import combinations

import numpy as np
import pytest

from grassview import Packing, Search, least_squared_distance, min_angle_deg, read_packing


def test_it_writes_what_it_reports(cli, tmp_path):
    facts = cli("optimize", 4, 2, 10, "--starts", 100, "-o", tmp_path / "p.npy", "--json").json
    assert facts["stopped"] == "bound" and facts["seconds"] > 0
    assert facts["dc2"] == pytest.approx(10 / 9, abs=1e-12)
    assert np.load(tmp_path / "p.npy").shape == (10, 2, 4)
    info = cli("info", tmp_path / "p.npy", "--json").json
    assert all(info[key] == facts[key] for key in ("m", "n", "N", "dc2", "dg2", "bound"))


def test_it_starts_from_a_file_of_another_size(cli, tmp_path):
    cli("construct", "icosahedron", "-o", tmp_path / "six.json")
    facts = cli("optimize", 3, 1, 5, "--start", tmp_path / "six.json", "--starts", 1, "--json").json
    assert facts["min_angle_deg"] == pytest.approx(63.4349, abs=1e-4)


def test_complex_lines_under_a_group_and_from_a_file(cli, tmp_path):
    (tmp_path / "clock.txt").write_text("1, 0\n0, 0+1i\n")
    words = "--group", tmp_path / "clock.txt", "--starts", 20, "-o", tmp_path / "p.npy", "--json"
    facts = cli("optimize", 2, 1, 6, "--field", "complex", *words).json
    assert (facts["field"], facts["coherence"]) == ("complex", pytest.approx(0.5**0.5))
    assert np.load(tmp_path / "p.npy").dtype == np.complex128
    words = "optimize", 2, 1, 5, "--start", tmp_path / "p.npy", "--starts", 1, "--json"
    assert cli(*words, "--field", "complex").json["dc2"] == pytest.approx(0.5)
    assert "--field complex" in cli(*words).refusal


def test_energy_around_kept_lines(cli, tmp_path):
    kept = Packing.random(3, 1, 4, 0)
    np.save(tmp_path / "kept.npy", kept.bases)
    words = "--objective", "energy", "--keep", tmp_path / "kept.npy", "--agree", 2, "-o", tmp_path / "p.npy"
    facts = cli("optimize", 3, 1, 9, *words, "--json").json
    lines = np.load(tmp_path / "p.npy")[:, 0]
    assert np.array_equal(lines[:4], kept.bases[:, 0])
    energy = sum(1 / np.linalg.norm(u - sign * v) for u, v in combinations(lines, 2) for sign in (1, -1))
    assert (facts["objective"], facts["stopped"], facts["value"]) == (
        "energy",
        "agreed",
        pytest.approx(energy),
    )


def test_subsets_are_consecutive(cli, tmp_path):
    words = "--subsets", "3,6", "--within", 1, "--starts", 3, "-o", tmp_path / "p.npy"
    assert cli("optimize", 3, 1, 9, *words).status == 0
    assert min_angle_deg(np.load(tmp_path / "p.npy")[3:]) == pytest.approx(63.4349, abs=1e-3)


def test_a_movie_goes_from_scatter_to_the_result(cli, tmp_path):
    from PIL import Image

    assert cli("optimize", 3, 1, 4, "--starts", 1, "--movie", tmp_path / "m.gif").status == 0
    with Image.open(tmp_path / "m.gif") as movie:
        assert movie.n_frames > 20


def test_a_result_that_cannot_be_written_is_kept_elsewhere(cli, tmp_path, private_home, monkeypatch):
    target = tmp_path / "p.npy"
    stream = Search.__iter__

    def block_the_target(search):
        target.mkdir()
        return stream(search)

    monkeypatch.setattr(Search, "__iter__", block_the_target)
    refusal = cli("optimize", 3, 1, 6, "-o", target).refusal
    (rescued,) = private_home.rglob("*.npy")
    assert str(rescued) in refusal
    assert least_squared_distance(read_packing(rescued)) == pytest.approx(0.8)


@pytest.mark.parametrize("group", ["(1,2,3)", "(0 1 2)", "turn.txt"])
def test_a_group_as_cycles_or_as_matrices(cli, tmp_path, monkeypatch, group):
    monkeypatch.chdir(tmp_path)
    np.savetxt("turn.txt", np.eye(3)[[1, 2, 0]])
    assert cli("optimize", 3, 1, 4, "--group", group, "--starts", 9, "-o", "p.npy").status == 0
    assert np.abs(np.load("p.npy")[:, 0] @ np.ones(3)).max() == pytest.approx(np.sqrt(3))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("3 3 5", "n must be between 1 and"),
        ("3 1 1", "N must be at least 2"),
        ("3 1 999999", "above the limit"),
        ("3 1 five", "invalid int"),
        ("3 1 5 --seconds nan", "positive number"),
        ("3 1 5 --metric taxicab", "invalid choice"),
        ("3 1 5 --objective beauty", "choose from distance, energy"),
        ("3 1 5 --subsets 2,2", "add up to 4"),
        ("3 1 5 --within 0.3", "--subsets"),
        ("3 1 5 --subsets 2,3 --within 2", "between 0 and 1"),
        ("9 2 50 --seconds 999 --movie m.avi", "avi"),
        ("3 1 5 --start nowhere.npy", "nowhere.npy"),
        ("3 1 5 --group (1,4)", "names coordinate 4"),
        ("3 1 5 --group 1,2", "neither a file"),
        ("9 2 50 --seconds 999 -o no/folder/p.npy", "does not exist"),
        ("9 2 50 --seconds 999 -o p.docx", "docx"),
        ("9 2 50 --seconds 999 -o p.txt --layout vectors", "vectors"),
    ],
)
def test_mistakes_are_one_line(cli, words, message):
    assert message in cli("optimize", *words.split()).refusal


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_keeps_and_writes_the_best_so_far(tmp_path):
    import pty

    terminal, device = pty.openpty()
    command = [sys.executable, "-m", "grassview", "optimize", "7", "2", "40", "--seconds", "280", "--json"]
    with subprocess.Popen(
        [*command, "-o", tmp_path / "p.npy"],
        stdout=subprocess.PIPE,
        stderr=device,
        env=os.environ | {"TERM": "xterm"},
    ) as process:
        shown = b""
        while not re.search(rb"[1-9] starts", shown):
            shown += os.read(terminal, 4096)
        process.send_signal(signal.SIGINT)
        facts = json.loads(process.communicate()[0])
    os.close(terminal)
    os.close(device)
    assert (process.returncode, facts["stopped"]) == (0, "interrupted")
    assert least_squared_distance(read_packing(tmp_path / "p.npy")) == facts["dc2"] > 1.3
