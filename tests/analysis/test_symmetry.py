import itertools
import math
import threading

import numpy as np
import pytest

from grassview.analysis.permutations import is_closed
from grassview.analysis.symmetry import automorphism_group
from grassview.base.errors import Cancelled, InputError
from grassview.catalog.constructions import construct
from grassview.geometry import Packing, projection_matrix

ORDERS = {
    "octahedral-18": 2304,
    "orthoplex-70": 5160960,
    "shor-sloane 8": 5160960,
    "lines-3-55": 120,
    "lines-4-40": 256,
    "lines-7-28": 2903040,
    "lines-7-63": 2903040,
    "lines-7-64": 103680,
    "lines-12-39": 11232,
    # The paper has twice this; docs/mathematics.md says why it cannot be.
    "lines-13-52": 11232,
    "diplo-simplex 6": 2 * math.factorial(7),
    "roots E8": 696729600,
    "polytope-faces 3,3,5 2": 14400,
}


@pytest.mark.parametrize("noise", [0, 1e-6])
@pytest.mark.parametrize(("words", "order"), ORDERS.items())
def test_order_and_generators_in_any_frame(words, order, noise, disguise):
    packing = disguise(construct(*words.split()), noise)
    group = automorphism_group(packing)
    assert group.order == order
    projections = projection_matrix(packing.bases)
    for g, permutation in zip(group.generators, group.permutations, strict=True):
        assert np.allclose(g @ g.T, np.eye(packing.m), atol=1e-12)
        assert sorted(permutation) == list(range(packing.N))
        assert np.abs(g.T @ projections @ g - projections[permutation]).max() < 1e-11 + 30 * noise


def test_generators_generate_the_whole_group():
    group = automorphism_group(construct("octahedral-18"))
    elements, seen = [np.eye(4)], {(np.eye(4) + 0.0).tobytes()}
    for element in elements:
        for product in element @ group.generators:
            if (key := (product.round(6) + 0.0).tobytes()) not in seen:
                seen.add(key)
                elements.append(product)
    assert len(elements) == 2304


def test_order_of_lines_agrees_with_brute_force(rng):
    for _ in range(10):
        lines = construct("roots", "D4").take(rng.permutation(12)[:5]).bases[:, 0]
        if np.linalg.matrix_rank(lines) == 4:
            gram = lines @ lines.T
            signs = np.array(list(itertools.product((1, -1), repeat=5)))
            signed = signs[:, :, None] * signs[:, None] * gram
            moved = (gram[np.ix_(p, p)] for p in itertools.permutations(range(5)))
            count = sum((np.abs(signed - other).max(axis=(1, 2)) < 1e-9).sum() for other in moved)
            assert automorphism_group(Packing(lines)).order == count


@pytest.mark.parametrize("noise", [3e-6, 1e-5, 3e-5])
def test_coordinates_as_rough_as_the_tolerance_still_give_the_group(noise, disguise):
    assert automorphism_group(disguise(construct("nordstrom-robinson"), noise)).order in (10321920, 2)
    assert automorphism_group(disguise(Packing(np.eye(8)), noise)).order == 2**8 * math.factorial(8)


def test_a_real_distortion_breaks_the_symmetry_unless_tolerated(disguise):
    rough = disguise(construct("octahedral-18"), 1e-3)
    assert automorphism_group(rough).order == 2
    assert automorphism_group(rough, tolerance=1e-2).order == 2304


@pytest.mark.parametrize(
    ("space", "order"), [((10, 2, 50), 2), ((16, 1, 15), 4), ((4, 2, 2), 8), ((16, 1, 14), None)]
)
def test_generic_packings(space, order):
    assert automorphism_group(Packing.random(*space, seed=1)).order == order


@pytest.mark.parametrize("name", ["chordal-3", "eisenstein-9", "skew-conference"])
def test_complex_lines_have_an_infinite_group(name, disguise):
    assert automorphism_group(disguise(construct(name), 1e-7)).order is None


def test_complements_and_repeats_keep_the_group():
    lines = construct("rhombic-dodecahedron")
    assert automorphism_group(lines.complement()).orbits == ((0, 1, 2), (3, 4, 5, 6))
    repeated = automorphism_group(lines.take([3, 0, 1, 2, 3, 4, 5, 6]))
    assert (repeated.order, repeated.orbits) == (48, ((0, 4, 5, 6, 7), (1, 2, 3)))


def test_the_held_part_shows_what_a_rattler_hides():
    packing = construct("hexakis-bi-antiprism").replace(0, [0.02, 0.005, 1])
    assert automorphism_group(packing).order == 2
    held = automorphism_group(packing, without=[0])
    assert (held.order, held.orbits) == (24, ((1, 2, 3), (4, 5, 6, 7, 8, 9)))


def test_closure_refuses_generators_that_give_more_than_was_counted():
    cycle, swap = np.array([1, 2, 0]), np.array([1, 0, 2])
    assert is_closed(3, [0, 1], [cycle], lambda: None)
    assert not is_closed(3, [0, 1], [cycle, swap], lambda: None)


def test_cancel_and_bad_input():
    cancel = threading.Event()
    cancel.set()
    with pytest.raises(Cancelled):
        automorphism_group(construct("cube"), cancel=cancel)
    with pytest.raises(InputError, match="tolerance"):
        automorphism_group(construct("cube"), tolerance=1)
    with pytest.raises(InputError, match="fewer than two"):
        automorphism_group(construct("cube"), without=[0, 1, 2])


def test_the_subspaces_to_leave_out_are_read_as_indices_are():
    lines = construct("icosahedron")
    for without in (5, [-1], np.arange(6) == 5):
        assert automorphism_group(lines, without=without).orbits == ((0, 1, 2, 3, 4),)
    with pytest.raises(InputError, match="one is 6"):
        automorphism_group(lines, without=[6])
