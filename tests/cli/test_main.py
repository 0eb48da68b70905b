import os
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image

import grassview


def run(*words):
    # With no display at all, as on a server.
    variables = {
        key: value for key, value in os.environ.items() if "DISPLAY" not in key and key != "QT_QPA_PLATFORM"
    }
    return subprocess.run([sys.executable, *map(str, words)], capture_output=True, text=True, env=variables)


def test_help_lists_every_command_and_loads_neither_qt_nor_numba():
    done = run("-X", "importtime", "-m", "grassview", "--help")
    for command in ["optimize", "info", "construct", "match", "cycle", "atlas", "sweep", "data", "tour"]:
        assert f"\n  {command} " in done.stdout
    assert "PySide6" not in done.stderr and "numba" not in done.stderr


def test_version():
    assert run("-m", "grassview", "--version").stdout == f"grassview {grassview.__version__}\n"


@pytest.mark.parametrize(
    ("word", "message"), [("optimise", "nor a command"), ("gone.npy", "no such file"), ("--fast", "--fast")]
)
def test_mistakes_are_one_line(cli, word, message):
    assert message in cli(word).refusal


def test_a_screenshot_needs_no_display(tmp_path):
    np.savetxt(
        tmp_path / "t.csv",
        np.random.default_rng(0).normal(size=(300, 4)),
        delimiter=",",
        header="a,b,c,d",
        comments="",
    )
    done = run("-m", "grassview", tmp_path / "t.csv", "--screenshot", tmp_path / "s.png")
    assert done.returncode == 0, done.stderr
    pixels = np.asarray(Image.open(tmp_path / "s.png").convert("RGB"), dtype=int)
    assert pixels.shape == (768, 1366, 3)
    centre = pixels[100:400, 400:750]
    assert (centre[..., 2] - centre[..., 0] > 80).sum() > 2000


def test_a_bad_file_gives_no_screenshot(tmp_path):
    np.save(tmp_path / "bad.npy", np.zeros((3, 2, 4)))
    done = run("-m", "grassview", tmp_path / "bad.npy", "--screenshot", tmp_path / "s.png")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1), done.stderr
    assert "rank 0" in done.stderr and not (tmp_path / "s.png").exists()
