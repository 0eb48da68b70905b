import numpy as np
import pytest

from grassview.catalog.constructions import CONSTRUCTIONS, TABLES, construct


def test_it_writes_the_construction(cli, tmp_path):
    facts = cli("construct", "conference", 14, "-o", tmp_path / "p.npy", "--json").json
    assert facts["dc2"] == pytest.approx(12 / 13) == facts["bound"]
    assert np.array_equal(np.load(tmp_path / "p.npy"), construct("conference", 14).bases)


def test_the_list_names_them_all(cli):
    assert set(CONSTRUCTIONS) <= set(cli("construct", "--list").out.split())
    rows = cli("construct", "--list", "--json").json["constructions"]
    assert [(row["field"], row["name"]) for row in rows] == [(f, name) for f in TABLES for name in TABLES[f]]
    assert "prism-10" not in cli("construct", "--list", "--field", "complex").out


def test_an_orbit_under_matrices_from_a_file(cli, tmp_path):
    np.save(tmp_path / "g.npy", np.roll(np.eye(5), 1, axis=1))
    facts = cli("construct", "orbit", tmp_path / "g.npy", "1,0,0,0,0;0,1,1,0,0", "--json").json
    assert (facts["m"], facts["n"], facts["N"]) == (5, 2, 5)


def test_refusals(cli, tmp_path):
    assert "--list" in cli("construct").refusal
    assert "unknown construction" in cli("construct", "egg", "-o", tmp_path / "p.npy").refusal
    assert "g.npy" in cli("construct", "orbit", tmp_path / "g.npy").refusal
    assert not list(tmp_path.iterdir())
