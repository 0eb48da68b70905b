from itertools import product

import numpy as np
import pytest

from grassview import (
    Metric,
    Packing,
    atlas_packing,
    best_bound,
    construct,
    least_squared_distance,
    shortest_cycle,
)
from grassview.base.paths import resource_path
from grassview.catalog import atlas
from grassview.catalog.library import Cell, Library
from grassview.catalog.published import listed_values, paper_table
from grassview.geometry import squared_distances
from grassview.tour.plan import stored_planes

CHORDAL = atlas.shipped_index(Metric.CHORDAL)


def test_it_holds_every_promised_cell_in_under_25_mb():
    promised = {(m, n, N) for m, n, N in product(range(3, 17), (1, 2, 3), range(2, 56)) if 2 * n <= m}
    promised |= {(*space, N) for space in ((3, 1), (4, 2)) for N in range(56, 101)}
    promised |= {cell for cell in listed_values() if cell[1] == 1 or cell[1] >= 4}
    assert set(CHORDAL) == promised
    assert set(atlas.shipped_index(Metric.GEODESIC)) == {(4, 2, N) for N in range(2, 51)}
    assert sum(file.stat().st_size for file in resource_path("atlas").iterdir()) < 25e6


@pytest.mark.parametrize("metric", [Metric.CHORDAL, Metric.GEODESIC])
def test_every_packing_has_its_indexed_value_in_order_and_within_the_bound(metric):
    index = atlas.shipped_index(metric)
    for cell, entry in index.items():
        packing, (m, n, N) = atlas.shipped(cell, metric), cell
        assert packing.space == cell
        assert least_squared_distance(packing, metric) == pytest.approx(entry.value, abs=1e-13), cell
        assert entry.value <= best_bound(*cell, metric).value + 1e-12, cell
        for easier in (Cell(m, n, N - 1), Cell(m + 1, n, N)):
            assert index.get(easier, entry).value >= entry.value - 1e-12, cell


@pytest.mark.parametrize(
    ("table", "metric"), [*product((1, 2, 3, 4), [Metric.CHORDAL]), (2, Metric.GEODESIC)]
)
def test_every_table_of_the_paper_is_matched(table, metric):
    index = atlas.shipped_index(metric)
    assert [cell for cell, entry in paper_table(table, metric).items() if index[cell].value < entry.low] == []


def test_the_papers_3_spaces_in_six_dimensions():
    assert [CHORDAL[6, 3, N].value for N in (34, 36)] == pytest.approx([1.5, 1.5], abs=1e-12)
    assert CHORDAL[6, 3, 40].value >= 1.49977


def test_cells_that_only_a_construction_reaches():
    values = {(8, 4, 70): 2, (14, 2, 49): 7 / 4, (6, 1, 86): 5 / 9, (7, 1, 91): 2 / 3, (11, 1, 78): 8 / 9}
    assert {cell: CHORDAL[cell].value for cell in values} == pytest.approx(values, abs=1e-12)


def test_ties_go_to_the_most_symmetric():
    orders = {(4, 2, 18): 2304, (3, 1, 10): 24, (4, 2, 50): 2304, (3, 1, 33): 24}
    assert {cell: CHORDAL[cell].group_order for cell in orders} == orders


@pytest.mark.parametrize(("m", "N"), [(3, 20), (4, 18), (6, 30)])
def test_tours_get_their_planes_in_the_shortest_cycle(m, N):
    planes = stored_planes(m, N)
    length = np.sqrt(squared_distances(planes)[np.arange(N), np.roll(np.arange(N), 1)]).sum()
    assert planes.space == (m, 2, N) and length == pytest.approx(shortest_cycle(planes).length)


def test_complements_serve_large_subspaces():
    assert least_squared_distance(atlas_packing(7, 6, 28)) == pytest.approx(8 / 9)


def test_only_a_better_packing_of_the_users_takes_precedence(monkeypatch):
    cell, best = Cell(3, 1, 6), construct("icosahedron")
    assert not atlas.keep_if_better(best)
    Library.of_user().offer(Packing.random(*cell, 0))
    assert atlas_packing(*cell) == atlas.shipped(cell) and not atlas.index()[cell].own
    monkeypatch.setitem(CHORDAL, cell, atlas.Entry(0.7))
    assert atlas.keep_if_better(best.complement())
    assert atlas_packing(*cell) != atlas.shipped(cell) == atlas_packing(*cell, own=False)
    assert atlas.index()[cell].own


def test_the_command(cli, tmp_path):
    facts = cli("atlas", 4, 2, 12, "--metric", "geodesic", "-o", tmp_path / "p.npy", "--json").json
    assert round(facts["dg2"], 4) >= 1.6416 and np.load(tmp_path / "p.npy").shape == (12, 2, 4)
    assert "only N = 2 to 55" in cli("atlas", 5, 2, 80).refusal
    assert "only N = 11, 22, 33, 44, 51 to 82 " in cli("atlas", 11, 4, 12).refusal
    assert "give M n N" in cli("atlas").refusal
    assert cli("atlas", "--export", tmp_path / "all", "--json").json["written"] == len(CHORDAL)
    assert Packing(np.load(tmp_path / "all" / "16-3-55.npy")) == atlas_packing(16, 3, 55)
