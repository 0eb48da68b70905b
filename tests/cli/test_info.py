from pathlib import Path

import numpy as np
import pytest

from grassview.catalog.constructions import construct
from grassview.geometry import Packing


@pytest.fixture
def saved(tmp_path):
    def save(packing):
        np.save(tmp_path / "p.npy", packing.bases)
        return tmp_path / "p.npy"

    return save


def test_planes(cli, saved):
    facts = cli("info", saved(construct("octahedral-18")), "--symmetry", "--certificate", "--json").json
    assert [facts[key] for key in ("m", "n", "N", "group_order", "rattlers")] == [4, 2, 18, 2304, 0]
    assert [facts["dc2"], facts["dg2"], facts["bound"]] == pytest.approx([1, np.pi**2 / 8, 1])
    assert 1 - 1e-14 < float(facts["certified_dc2"]) <= 1
    assert facts["standing"].startswith("proved optimal")
    assert not {"orbifold", "min_angle_deg"} & set(facts)


def test_lines_from_rounded_text(cli, tmp_path):
    np.savetxt(tmp_path / "p.txt", construct("lines-3-55").bases.ravel(), "%.6f")
    facts = cli("info", tmp_path / "p.txt", "--shape", 3, 1, 55, "--symmetry", "--json").json
    assert facts["min_angle_deg"] == pytest.approx(20.1034, abs=2e-4)
    assert (facts["group_order"], facts["orbifold"], facts["rattlers"]) == (120, "*532", 15)


def test_the_held_part(cli, saved):
    packing = construct("hexakis-bi-antiprism").replace(0, [0.02, 0.005, 1])
    facts = cli("info", saved(packing), "--symmetry", "--json").json
    assert (facts["orbifold"], facts["held_orbifold"], facts["held_group_order"]) == ("x", "*226", 24)


def test_an_infinite_group(cli, saved):
    path = saved(construct("eisenstein-9"))
    assert cli("info", path, "--symmetry", "--json").json["group_order"] is None
    assert "infinite" in cli("info", path, "--symmetry").out


def test_a_missing_file(cli, tmp_path):
    assert "none.npy" in cli("info", tmp_path / "none.npy").refusal


def test_a_bound_that_is_not_shipped_is_computed(cli, saved):
    facts = cli("info", saved(Packing.random(4, 1, 200, 0)), "--json").json
    assert facts["bound_name"] == "Delsarte" and 0.15 < facts["bound"] < 0.17
    assert "below the best possible" in facts["verdict"]


def test_a_gradient_table_is_said_to_be_one(cli):
    table = Path(__file__).parents[1] / "files" / "gradients" / "fixtures" / "ico.b"
    assert "is a gradient table" in cli("info", table).err
