import numpy as np
import pytest

import grassview as gv
from grassview.catalog import atlas
from grassview.catalog.library import Cell, Library


def test_the_fields_share_a_folder_without_meeting(tmp_path):
    real, complex_ = Library(tmp_path), Library(tmp_path, field="complex")
    square = gv.Packing([[1, 0], [1, 1], [0, 1], [1, -1]])
    cell = Cell.of(square)
    assert real.offer(square) and complex_.offer(square) and complex_.offer(gv.construct("sic"))
    assert (real.value(cell), complex_.value(cell)) == pytest.approx((1 / 2, 2 / 3))
    with pytest.raises(gv.InputError, match="real numbers"):
        real.offer(gv.construct("sic"))
    np.save(real.path(cell), gv.construct("sic").bases)
    assert real.get(cell) is None


def test_your_complex_packing_is_found_only_among_complex_ones(cli):
    lines = gv.Packing.random(40, 1, 50, 0, field="complex")
    assert "optimize 40 1 50 --field complex" in cli("atlas", 40, 1, 50, "--field", "complex").refusal
    assert atlas.keep_if_better(lines)
    assert gv.atlas_packing(40, 1, 50, field="complex") == lines
    assert cli("atlas", 40, 39, 50, "--field", "complex", "--json").json["field"] == "complex"
    assert atlas.find(40, 1, 50) is None
