import math

import pytest

from grassview.catalog.published import best_listed, paper_table, paper_value


def test_tables_three_and_four_have_672_cells():
    assert len(paper_table(3) | paper_table(4)) == 672


def test_angles_become_squared_distances():
    entry = paper_value(3, 1, 6)
    assert entry.low < 4 / 5 < entry.high < entry.low + 2e-6
    assert paper_value(3, 2, 6, "geodesic").value == pytest.approx(math.atan(2) ** 2, abs=1e-5)
    assert paper_value(3, 1, 3).low < 1


def test_cells_that_were_not_published():
    assert paper_value(4, 2, 12, "geodesic").value == 1.6416
    assert paper_value(5, 2, 12, "geodesic") is None
    assert best_listed(40, 1, 50) is None
