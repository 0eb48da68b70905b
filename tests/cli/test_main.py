import errno
import os
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image

import grassview
from grassview.base.logs import log_path
from grassview.cli import main
from grassview.cli.commands import construct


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
    # Under Wine, Qt adds a remark on the monitor.
    lines = [line for line in done.stderr.splitlines() if "monitor interface" not in line]
    assert (done.returncode, len(lines)) == (2, 1), done.stderr
    assert "rank 0" in done.stderr and not (tmp_path / "s.png").exists()


@pytest.mark.parametrize("words", ["--verbose construct cube --json", "construct cube --json --verbose"])
def test_verbose_shows_the_log_beside_the_result(cli, words):
    done = cli(*words.split())
    assert done.json["N"] == 4
    assert f"grassview {grassview.__version__}, Python" in done.err
    assert cli("construct", "cube").err == ""


@pytest.mark.parametrize("command", ["", *main._NAMES])
def test_every_command_and_the_window_take_verbose(cli, capsys, command):
    with pytest.raises(SystemExit):
        cli(*command.split(), "--help")
    assert "--verbose" in capsys.readouterr().out


def failing_with(error):
    def fail(_arguments):
        raise error

    return fail


def test_a_fault_of_ours_is_logged_and_a_lack_of_memory_is_one_line(cli, monkeypatch):
    monkeypatch.setattr(construct, "run", failing_with(ZeroDivisionError()))
    with pytest.raises(ZeroDivisionError):
        cli("construct")
    assert "ZeroDivisionError" in log_path().read_text(encoding="utf-8")
    monkeypatch.setattr(construct, "run", failing_with(MemoryError()))
    done = cli("construct")
    assert (done.status, done.err) == (1, "grassview: there is not enough free memory for this\n")


@pytest.mark.parametrize("words", ["construct cube", "construct --list --json", "--version"])
def test_a_closed_pipe_ends_the_command_quietly(words):
    reading, writing = os.pipe()
    os.close(reading)
    buffered = {key: value for key, value in os.environ.items() if key != "PYTHONUNBUFFERED"}
    command = [sys.executable, "-m", "grassview", *words.split()]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, env=buffered, check=False)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


def test_windows_calls_a_closed_pipe_an_invalid_argument(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        assert main._is_closed_pipe(OSError(errno.EINVAL, "Invalid argument"))
        assert not main._is_closed_pipe(OSError(errno.EINVAL, "Invalid argument", "a?.txt"))
