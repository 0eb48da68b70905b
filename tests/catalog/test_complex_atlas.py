import csv
import math
from pathlib import Path

import pytest

from grassview import Metric, best_bound, least_squared_distance
from grassview.base.paths import resource_path
from grassview.catalog import atlas
from grassview.catalog.library import Cell
from grassview.catalog.published import game_of_sloanes, grassbox
from grassview.files.above_listed import above_listed
from grassview.geometry import Field

INDEX = atlas.shipped_index(Metric.CHORDAL, Field.COMPLEX)


def test_it_holds_every_listed_cell_and_all_atlases_fit_in_35_mb():
    assert set(INDEX) >= {*game_of_sloanes(), *grassbox()}
    assert sum(file.stat().st_size for file in resource_path("atlas").rglob("*")) < 35e6


def test_every_packing_has_its_indexed_value_in_order_and_within_the_bound():
    for cell, entry in INDEX.items():
        m, n, N = cell
        packing = atlas.shipped(cell, field=Field.COMPLEX)
        assert packing.space == cell
        assert least_squared_distance(packing) == pytest.approx(entry.value, abs=1e-13), cell
        assert entry.value <= best_bound(*cell, field="complex", computed=False).value + 1e-12, cell
        for easier in (Cell(m, n, N - 1), Cell(m + 1, n, N)):
            assert INDEX.get(easier, entry).value >= entry.value - 1e-12, cell


def test_it_matches_the_game_of_sloanes_and_grassbox():
    for cell, listing in game_of_sloanes().items():
        excess = math.sqrt(1 - INDEX[cell].value) - math.sqrt(1 - listing.value)
        assert excess < (1e-8 if listing.optimal else 2e-6), cell
    assert [cell for cell, listing in grassbox().items() if INDEX[cell].value < listing.value] == []


def test_the_sheet_of_certificates_is_that_of_this_atlas():
    sheet = Path(__file__).parents[2] / "docs" / "atlas-above-listed-complex.csv"
    rows = csv.DictReader(sheet.read_text().splitlines())
    certified = {tuple(int(row[key]) for key in "mnN"): float(row["certified_dc2"]) for row in rows}
    values = {cell: INDEX[cell].value for cell in above_listed(own=False, field=Field.COMPLEX)}
    assert certified == pytest.approx(values, abs=1e-12)
