import numpy as np
import pytest
from numpy.testing import assert_allclose

import grassview as gv
from grassview.catalog.constructions import known_packings
from grassview.geometry import Field


def test_every_member_meets_its_bound():
    known = dict(known_packings(Field.COMPLEX))
    assert {"sic 3", "unbiased-bases 9", "singer 9 2", "conference 16", "naimark 'sic 3'"} <= set(known)
    for words, packing in known.items():
        bound = gv.best_bound(*packing.space, field="complex").value
        assert packing.field == "complex"
        assert gv.least_squared_distance(packing) == pytest.approx(bound, abs=1e-13), words


@pytest.mark.parametrize("m", [2, 3, 4, 8, 9, 25, 27])
def test_the_bases_are_orthonormal_unbiased_and_complete(m):
    lines = gv.construct("unbiased-bases", m, field="complex")
    same_basis = np.kron(np.eye(m + 1), np.ones((m, m)))
    assert_allclose(
        gv.squared_distances(lines), np.where(same_basis, 1 - np.eye(len(lines)), 1 - 1 / m), atol=1e-12
    )


@pytest.mark.parametrize("words", ["lines-7-28", "prism-10", "sic 3"])
def test_naimark_takes_a_simplex_to_a_simplex_and_back(words):
    frame = gv.construct(*words.split())
    m, n, N = frame.space
    other = gv.construct("naimark", frame)
    assert (other.space, other.field) == ((N * n - m, n, N), frame.field)
    assert gv.least_squared_distance(other) == pytest.approx(gv.simplex_bound(*other.space))
    assert_allclose(
        gv.squared_distances(gv.construct("naimark", other)), gv.squared_distances(frame), atol=1e-12
    )


def test_a_harmonic_frame_is_tight_and_only_a_difference_set_is_equiangular():
    assert gv.summarize(gv.construct("harmonic", 7, "0,1,2")).properties == ["tight frame"]
    assert gv.summarize(gv.construct("harmonic", 13, [0, 1, 3, 9])).equiangular


def test_the_field_chooses_between_families_of_one_name(cli):
    assert cli("construct", "unbiased-bases", 4, "--json").json["N"] == 12
    assert cli("construct", "unbiased-bases", 4, "--field", "complex", "--json").json["N"] == 20
    assert "--field complex" in cli("construct", "unbiased-bases", 3).refusal
    assert "not a real packing" in cli("construct", "sic", "--field", "real").refusal
    assert gv.construct("icosahedron", field="complex").grassmannian == gv.Space(3, 1, "complex")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["sic", 4], "2, 3 or 8"),
        (["unbiased-bases", 6], "prime power"),
        (["unbiased-bases", 10**30], "prime power"),
        (["unbiased-bases", 128], "above the limit"),
        (["singer", 2, 1], "d must be from 2"),
        (["singer", 64, 3], "above the limit"),
        (["power-residues", 13], "no difference set"),
        (["power-residues", 11, 3], "must divide"),
        (["harmonic", 7, "1,8"], "equal mod 7"),
        (["harmonic", 7, "1,x"], "whole numbers"),
        (["conference", 7], "4, 6, 8"),
        (["naimark", "harmonic 3 0,1"], "no room"),
        (["naimark", gv.Packing.random(3, 1, 7, 0)], "not a tight frame"),
    ],
)
def test_refusals(words, cause):
    with pytest.raises(gv.InputError, match=cause):
        gv.construct(*words, field="complex")
