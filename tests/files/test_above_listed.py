import csv

import numpy as np
import pytest

from grassview import Packing, atlas_packing, least_squared_distance, read_packing
from grassview.catalog import atlas, published
from grassview.catalog.library import Cell


@pytest.fixture(autouse=True)
def short_list(monkeypatch):
    """One cell far below the atlas, one within the tolerance of it, one above it, and one that it lacks."""
    values = {cell: atlas.shipped_index()[cell].value for cell in ((5, 2, 30), (3, 1, 20), (3, 1, 21))}
    listed = {(5, 2, 30): 1.0, (3, 1, 20): values[3, 1, 20] - 5e-7, (3, 1, 21): 0.9, (20, 1, 3): 0.01}
    table = {cell: published.Listing(value, "here") for cell, value in listed.items()}
    monkeypatch.setattr(published, "listings", lambda field: table)


def test_the_folder_holds_coordinates_that_bear_out_its_sheet(cli, tmp_path):
    folder = tmp_path / "new" / "out"
    assert cli("atlas", "--above-listed", folder, "--json").json["packings"] == 1
    assert {file.name for file in folder.iterdir()} == {"5-2-30.txt", "above-listed.csv", "README.txt"}
    packing = Packing(np.loadtxt(folder / "5-2-30.txt", delimiter=",").reshape(30, 2, 5))
    assert packing == atlas_packing(5, 2, 30)
    (row,) = csv.DictReader((folder / "above-listed.csv").read_text().splitlines())
    assert [row[key] for key in ("m", "n", "N", "listed_dc2")] == ["5", "2", "30", "1.0000000000"]
    assert float(row["certified_dc2"]) == pytest.approx(least_squared_distance(packing), abs=2e-14)
    assert float(row["gain"]) == pytest.approx(float(row["certified_dc2"]) - 1, rel=0.01)


def test_your_own_packings_count_unless_passed_over(cli, tmp_path):
    assert atlas.keep_if_better(Packing(np.eye(20)[:3]))
    assert cli("atlas", "--above-listed", tmp_path / "all", "--json").json["packings"] == 2
    assert (tmp_path / "all" / f"{Cell(20, 1, 3)}.txt").exists()
    assert cli("atlas", "--above-listed", tmp_path / "some", "--shipped", "--json").json["packings"] == 1


def test_refusals(cli, tmp_path):
    (tmp_path / "5-2-30.txt").write_text("mine")
    assert "not empty" in cli("atlas", "--above-listed", tmp_path).refusal
    assert "cannot write" in cli("atlas", "--above-listed", tmp_path / "5-2-30.txt").refusal
    assert (tmp_path / "5-2-30.txt").read_text() == "mine"
    assert "no M n N" in cli("atlas", 4, 2, 6, "--above-listed", tmp_path / "a").refusal
    assert "chordal" in cli("atlas", "--above-listed", tmp_path / "a", "--metric", "geodesic").refusal


def test_complex_packings_go_out_in_their_tables_formats(cli, tmp_path, monkeypatch):
    table = dict.fromkeys([(40, 1, 3), (40, 2, 3)], published.Listing(0.01, "here"))
    monkeypatch.setattr(published, "listings", lambda field: table if field == "complex" else {})
    lines, planes = (Packing.random(*cell, 0, field="complex") for cell in table)
    assert atlas.keep_if_better(lines) and atlas.keep_if_better(planes)
    assert (
        cli("atlas", "--above-listed", tmp_path / "a", "--field", "complex", "--json").json["packings"] == 2
    )
    assert read_packing(tmp_path / "a" / "40x3_grassview.txt", field="complex") == lines
    assert read_packing(tmp_path / "a" / "Cbest40x2x3.mat") == planes
