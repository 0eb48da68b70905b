import numpy as np
import pytest

from grassview import Packing, atlas_packing, best_bound, construct, simplex_bound, standing
from grassview.catalog import atlas
from grassview.catalog.optimality import prove
from grassview.catalog.standing import exact_packing

INDEX = atlas.shipped_index()


def test_the_index_records_proofs_for_most_cells_at_the_simplex_bound():
    at_bound = {cell for cell, entry in INDEX.items() if entry.value > simplex_bound(*cell) - 1e-9}
    proved = {cell for cell, entry in INDEX.items() if entry.simplex_proved}
    assert proved <= at_bound and len(proved) > 0.95 * len(at_bound)
    assert standing(10, 8, 27, INDEX[10, 2, 27].value).proved
    assert not standing(10, 2, 27, best_bound(10, 2, 27, "geodesic").value, "geodesic").proved


def test_the_recorded_proofs_of_small_cells_repeat():
    for cell, entry in INDEX.items():
        if entry.simplex_proved and cell.m <= 7:
            assert prove(atlas.shipped(cell)).proved, cell


def test_every_closed_form_that_is_claimed_has_a_packing_at_the_bound():
    claimed = [cell for cell in INDEX if exact_packing(*cell)]
    assert {(9, 2, 6), (16, 2, 10), (15, 3, 6)} <= set(claimed)
    assert [cell for cell in claimed if INDEX[cell].value < best_bound(*cell).value - 1e-9] == []


def test_closed_forms_serve_where_the_computation_cannot():
    proof = prove(construct("prism-10").bases)
    assert (proof.proved, proof.method) == (True, "closed form")
    assert "orthoplex" in prove(construct("octahedral-18")).reason


def test_what_is_not_proved_is_not_denied(rng):
    shaken = Packing(atlas_packing(6, 2, 12).bases + 1e-7 * rng.standard_normal((12, 2, 6)))
    others = [atlas_packing(*cell) for cell in ((7, 2, 18), (9, 2, 25), (10, 2, 28), (4, 2, 7), (6, 3, 30))]
    for packing in [shaken, Packing.random(3, 1, 6, 0), *others]:
        proof = prove(packing)
        assert not proof.proved and proof.reason.startswith("not proved: ") and "exist" not in proof.reason


@pytest.mark.parametrize(("N", "proved"), [(27, True), (28, False)])
def test_the_command(cli, tmp_path, N, proved):
    np.save(tmp_path / "p.npy", atlas_packing(10, 2, N).bases)
    facts = cli("info", tmp_path / "p.npy", "--prove", "--json").json
    assert facts["proved"] is proved and "simplex bound" in facts["reason"]
