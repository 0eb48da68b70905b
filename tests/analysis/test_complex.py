from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import unitary_group

import grassview as gv
from grassview.analysis.cage import Cage
from grassview.analysis.contacts import centre_rattlers
from grassview.analysis.forces import follow_forces
from grassview.geometry.alignment import align


def test_a_rattler_is_found_and_centred():
    """The tetrahedron's lines hold each other in C³, and leave a third dimension free."""
    tetrahedron = np.pad(gv.construct("sic").bases[:, 0], ((0, 0), (0, 1)))
    assert gv.rattlers(gv.construct("sic")).size == gv.rattlers(gv.construct("sic", 3)).size == 0
    # One more line, as near to the first as they are to each other.
    extra = tetrahedron[0] * 3**-0.5 + [0, 0, 1j * (2 / 3) ** 0.5]
    lines = gv.Packing([*tetrahedron, extra])
    assert [0, 4] in gv.contact_pairs(lines).tolist()
    assert 4 in gv.rattlers(lines)
    assert gv.squared_distances(centre_rattlers(lines))[4, :4].min() > 0.68


def test_lines_that_are_jammed_in_the_plane_can_leave_it_when_complex():
    turns = np.pi * np.arange(5) / 5
    pentagon = np.column_stack([np.cos(turns), np.sin(turns)])
    assert (gv.rattlers(pentagon).size, gv.rattlers(pentagon + 0j).size) == (0, 5)


@pytest.mark.parametrize("metric", gv.Metric)
def test_the_cage_has_the_gradients_of_its_walls(metric, rng):
    planes = gv.Packing.random(5, 2, 4, rng, field="complex")
    cage = Cage(planes[0], planes.bases[1:], metric)
    x, direction = 0.2 * rng.standard_normal((2, 12))
    ahead, behind = (cage._walls(x + step * direction)[0] for step in (1e-6, -1e-6))
    assert_allclose(cage._walls(x)[1] @ direction, (ahead - behind) / 2e-6, atol=1e-7)


@pytest.mark.parametrize(("space", "best"), [((2, 1, 4), 2 / 3), ((4, 2, 5), 5 / 4)])
def test_the_forces_lead_towards_the_bound(space, best):
    *_, last = follow_forces(gv.Packing.random(*space, 0, field="complex"), gv.Metric.CHORDAL)
    assert gv.least_squared_distance(last) == pytest.approx(best, rel=0.02)


def test_the_certificate_is_exact(rng):
    octahedron = gv.certify([[1, 0], [0, 1], [1, 1], [1, -1], [1, 1j], [1, -1j]])
    assert (octahedron.lower_bound, octahedron.optimal) == (Fraction(1, 2), True)
    # Four real lines would be optimal here, but complex ones can do better.
    assert not gv.certify([[1, 0], [0, 1], [1, 1j], [1, -1j]]).optimal
    planes = gv.Packing.random(5, 2, 6, rng, field="complex")
    assert float(gv.certify(planes).lower_bound) == pytest.approx(
        gv.least_squared_distance(planes), abs=1e-14
    )


@pytest.mark.parametrize("mirror", [np.asarray, np.conj])
def test_alignment_undoes_a_unitary_map_and_a_conjugation(mirror, rng):
    lines = gv.Packing.random(2, 1, 12, rng, field="complex")
    other = gv.Packing(mirror(lines.bases[rng.permutation(12)] @ unitary_group.rvs(2, random_state=rng)))
    assert_allclose(gv.chordal_distance(align(other, lines)(other), lines), 0, atol=1e-7)


def test_the_summary_uses_the_complex_bound():
    summary = gv.summarize(gv.construct("sic", 3))
    assert (summary.bound.name, summary.simplex, summary.tight_frame) == ("simplex", True, True)


@pytest.mark.parametrize("function", [gv.automorphism_group, gv.point_group, gv.tidy, gv.linked_circles])
def test_what_is_real_only_says_so(function):
    with pytest.raises(gv.InputError, match=r"for real packings only, not for 5 planes in C.4"):
        function(gv.Packing.random(4, 2, 5, 0, field="complex"))
