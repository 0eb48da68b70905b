import json
from dataclasses import dataclass

import numpy as np
import pytest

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
