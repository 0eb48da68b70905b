import numpy as np
import pytest

from grassview.catalog.constructions import construct
from grassview.search import matching


def test_a_file_with_a_construction(cli, tmp_path):
    np.savetxt(tmp_path / "left.txt", construct("icosahedron").bases[:, 0])
    facts = cli("match", tmp_path / "left.txt", "conference 6", "-o", tmp_path / "p.npy", "--json").json
    assert (facts["dc2"], facts["proved"]) == (pytest.approx(1.2), True)
    assert np.load(tmp_path / "p.npy").shape == (6, 2, 4)


def test_ctrl_c_keeps_the_best(cli, tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(matching._Search, "wander", interrupt)
    facts = cli("match", "icosahedron", "-o", tmp_path / "p.npy", "--json").json
    assert (facts["proved"], facts["stopped"]) == (False, "interrupted")
    assert (tmp_path / "p.npy").exists()


def test_refusals(cli):
    assert "did you mean icosahedron" in cli("match", "icosahedrn").refusal
    assert "none.txt" in cli("match", "none.txt").refusal
    assert "must be equal" in cli("match", "cube", "icosahedron").refusal
