import json
import re
import shlex
import shutil
from dataclasses import dataclass

import numpy as np
import pytest

import grassview
from grassview.base.paths import resource_path
from grassview.cli.main import main


@pytest.fixture(autouse=True)
def private_home(tmp_path_factory, monkeypatch):
    """No test reads or writes the real user's library or settings."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("GRASSVIEW_HOME", str(home))
    return home


@pytest.fixture
def rng():
    return np.random.default_rng(1996)


@dataclass
class Finished:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    @property
    def refusal(self):
        """The message of a user's mistake, which must be one line with status 2."""
        assert (self.status, self.out, self.err.count("\n")) == (2, "", 1), self
        return self.err


@pytest.fixture
def cli(capsys):
    """Run a command line in this process."""

    def run(*words):
        status = main([str(word) for word in words])
        return Finished(status, *capsys.readouterr())

    return run


@pytest.fixture
def example_folder(tmp_path, monkeypatch):
    """Where the examples of the docs run: in a folder with penguins.csv, and opening no window."""
    monkeypatch.chdir(tmp_path)
    shutil.copy(resource_path("samples", "penguins.csv"), tmp_path)
    # Set in the namespace, since looking the name up first would import Qt.
    monkeypatch.setitem(vars(grassview), "show_tour", lambda data, **_: None)
    return tmp_path


@pytest.fixture
def run_examples(example_folder, cli, capsys):
    """Run the "python" or "console" blocks of one page in turn. A comment `# → text` promises output."""

    def run(language, blocks):
        names = {}
        for block in blocks:
            if language == "python":
                exec(block, names)
                printed = capsys.readouterr().out
                for promised in re.findall(r"print\(.*\)  # → (.*)", block):
                    assert promised in printed
            else:
                for line in re.findall(r"^\$ grassview (.*)", block, re.MULTILINE):
                    done = cli(*shlex.split(line, comments=True))
                    assert done.status == 0, (line, done.err)

    return run
