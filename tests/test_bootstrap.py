import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = Path(__file__).parent.parent / "scripts" / "bootstrap.py"


@pytest.fixture
def prepare(tmp_path, monkeypatch):
    """Set up a pretended Debian that has Qt's libraries and nothing else, and give the commands run."""
    prepare = runpy.run_path(str(SCRIPT))["prepare"]
    (tmp_path / "python").touch()
    prepare.__globals__.update(
        ENVIRONMENT=tmp_path, PYTHON=tmp_path / "python", _loads=lambda _: True, _has_fonts=lambda: True
    )

    def run(testing, unavailable=None):
        commands = []

        def record(command, **_):
            commands.append(" ".join(map(str, command)))
            return subprocess.CompletedProcess(command, int(unavailable in command))

        with monkeypatch.context() as patch:
            patch.setattr(sys, "platform", "linux")
            patch.setattr(os, "geteuid", lambda: 0, raising=False)
            patch.setattr(shutil, "which", lambda name: name == "apt-get")
            patch.setattr(subprocess, "run", record)
            prepare(testing)
        return "\n".join(commands)

    return run


def test_starting_installs_wheels_once_and_nothing_that_only_tests_need(prepare):
    commands = prepare(testing=False)
    assert "--prefer-binary" in commands and "apt-get" not in commands
    assert prepare(testing=False) == ""


def test_testing_installs_a_screen_a_browser_and_mrtrix(prepare):
    commands = prepare(testing=True)
    assert "xvfb" in commands and "apt-get install -y chromium chromium-driver mrtrix3" in commands


def test_the_tests_can_do_without_a_browser_but_not_without_a_screen(prepare, capsys):
    assert ".[dev]" in prepare(testing=True, unavailable="chromium")
    assert "sudo apt-get install -y chromium" in capsys.readouterr().out
    with pytest.raises(SystemExit, match="xvfb"):
        prepare(testing=True, unavailable="xvfb")
