import math
import re
from pathlib import Path

import numpy as np
import pytest

from grassview.base.errors import InputError
from grassview.catalog.constructions import CONSTRUCTIONS, TABLES, construct, known_packings
from grassview.catalog.constructions.fields import conference_matrix
from grassview.catalog.constructions.vectors import ring
from grassview.geometry import (
    Packing,
    best_bound,
    from_binocular_code,
    least_squared_distance,
    min_angle_deg,
    squared_distances,
)

# The words, (m, n, N), d_c², and d_g² to the paper's four places.
VALUES = [
    ("binocular 2", (4, 2, 2), 2, 4.9348),
    ("binocular 3", (4, 2, 3), 3 / 2, 2.1932),
    ("binocular 4", (4, 2, 4), 4 / 3, 1.8253),
    ("binocular 5", (4, 2, 5), 5 / 4, 1.9739),
    ("chordal-3", (4, 2, 3), 3 / 2, 2.1932),
    ("geodesic-3", (4, 2, 3), 5 / 4, 2.7416),
    ("icosahedral-6", (4, 2, 6), 6 / 5, 2.6824),
    ("anti-icosahedral-6", (4, 2, 6), 6 / 5, 2.0030),
    ("prism-10", (4, 2, 10), 10 / 9, 1.5725),
    ("dodecahedral-10", (4, 2, 10), 8 / 9, None),
    ("octahedral-18", (4, 2, 18), 1, 1.2337),
    ("cube-octahedral-48", (4, 2, 48), 2 / 3, 0.7576),
    ("cube-octahedral-50", (4, 2, 50), 2 / 3, 0.7576),
    ("24-cell-faces", (4, 2, 16), 8 / 9, None),
    ("eisenstein-9", (6, 2, 9), 3 / 2, None),
    ("hexacode-28", (6, 2, 28), 3 / 4, None),
    ("simplex-7-3", (7, 3, 28), 16 / 9, None),
    ("simplex-8-2", (8, 2, 28), 14 / 9, None),
    ("orthoplex-70", (8, 4, 70), 2, 2.4674),
    ("lines-10-16", (10, 1, 16), 24 / 25, None),
    ("lines-12-39", (12, 1, 39), 15 / 16, None),
    ("lines-13-52", (13, 1, 52), 15 / 16, None),
    ("nordstrom-robinson", (16, 1, 128), 15 / 16, None),
    ("shor-sloane 16", (16, 8, 270), 4, None),
    ("quadratic-residue 3", (3, 1, 6), 4 / 5, None),
    ("quadratic-residue 7", (7, 3, 28), 16 / 9, None),
    ("quadratic-residue 23", (23, 11, 276), 144 / 25, None),
    ("conference 50", (25, 1, 50), 48 / 49, None),
    ("conference 82", (41, 1, 82), 80 / 81, None),
    ("skew-conference 28", (28, 2, 28), 4 * 13 / 27, None),
    ("binary-code", (7, 1, 8), 4 * 3 * 4 / 49, None),
    ("binary-words 0000,1111,0011,0101", (4, 1, 3), 1, None),
    ("reed-solomon 3 8 2", (8, 3, 7), 1, None),
    ("touching D5 1", (5, 1, 20), 3 / 4, None),
    ("touching L9 2", (8, 1, 30), 8 / 9, None),
    ("polytope-faces 4,3,3,3 2", (5, 2, 10), 1, None),
    ("orbit A3 1,0,0", (3, 1, 6), 3 / 4, None),
]
ANGLES = {
    "lines-3-55": 20.1034,
    "lines-4-40": 39.0236,
    "lines-5-16": 63.4349,
    "lines-6-22": 65.9052,
    "lines-7-28": 70.5288,
    "lines-7-63": 60,
    "lines-7-64": 58.5178,
    "lines-8-36": 69.0752,
    "lines-9-48": 70.5288,
}


@pytest.mark.parametrize(("words", "space", "chordal", "geodesic"), VALUES)
def test_stated_values(words, space, chordal, geodesic):
    packing = construct(*words.split())
    assert packing.space == space
    assert least_squared_distance(packing) == pytest.approx(chordal, abs=1e-12)
    if geodesic:
        assert round(least_squared_distance(packing, "geodesic"), 4) == geodesic


@pytest.mark.parametrize(("name", "degrees"), ANGLES.items())
def test_stated_angles(name, degrees):
    packing = construct(name)
    assert f"lines-{packing.m}-{packing.N}" == name
    assert round(min_angle_deg(packing), 4) == degrees


@pytest.mark.parametrize(
    ("system", "count"), [("A5", 15), ("B4", 16), ("c3", 9), ("D6", 30), ("F4", 24), ("G2", 6), ("H4", 60)]
)
def test_root_counts(system, count):
    assert len(construct("roots", system)) == count


@pytest.mark.parametrize("order", [4, 6, 10, 16, 26, 28, 40])
def test_conference_matrices(order):
    C = conference_matrix(order)
    assert np.array_equal(C @ C.T, (order - 1) * np.eye(order))
    assert np.array_equal(C.T, C if order % 4 else -C)


def test_known_packings_are_in_range_and_within_the_bounds():
    known = dict(known_packings())
    assert {"octahedral-18", "roots E8", "skew-conference 16"} <= set(known)
    for words, packing in known.items():
        m, n, N = packing.space
        assert m <= 16 and min(n, m - n) <= 3 and N <= 300, words
        assert 1e-3 < least_squared_distance(packing) <= best_bound(m, n, N).value + 1e-12, words


@pytest.mark.parametrize("name", CONSTRUCTIONS)
def test_defaults_may_be_given_as_text(name):
    assert construct(name) == construct(name, *(str(p.default) for p in CONSTRUCTIONS[name].parameters))


def test_the_pentagons_of_the_55_lines_are_not_a_truncated_icosahedron():
    """That solid's corners lie on the icosahedron's edges, between a vertex and a rattler."""
    lines = construct("lines-3-55").bases[:, 0]
    vertices = construct("icosahedron").bases[:, 0]
    to_vertex = np.degrees(np.arccos(np.abs(lines[25:] @ vertices.T).max(axis=1)))
    to_midpoint = np.degrees(np.arccos(np.abs(lines[25:] @ lines[10:25].T).max(axis=1)))
    assert (to_vertex + to_midpoint > math.degrees(math.atan(2)) / 2 + 5).all()


def test_tetrahedron_times_triangle_falls_short_of_table_2():
    tetrahedron = np.array([[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]])
    triangle = ring(np.arange(3) * 2 * np.pi / 3)
    planes = Packing(from_binocular_code(np.repeat(tetrahedron, 3, axis=0), np.tile(triangle, (4, 1))))
    assert squared_distances(planes, "geodesic")[np.triu_indices(12, 1)].min() == pytest.approx(
        1.3059, abs=1e-4
    )


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["prism10"], "did you mean prism-10"),
        (["prism-10", 3], "too many parameters"),
        (["binocular", 6], "from 2 to 5"),
        (["binocular", "2.5"], "whole number"),
        (["polyhedron", "egg"], "choose from square"),
        (["conference", 22], "21 is not a prime power"),
        (["conference", 4 * 10**9 + 2], "above the limit"),
        (["skew-conference", 6], "4, 8, 12"),
        (["shor-sloane", 6], "2, 4, 8"),
        (["shor-sloane", 1024], "above the limit"),
        (["quadratic-residue", 15], "prime"),
        (["diplo-simplex", 1], "at least 2"),
        (["roots", "E9"], "unknown root system"),
        (["touching", "H3"], "unknown lattice"),
        (["polytope-faces", "4,4"], "no regular polytope"),
        (["polytope-faces", "3,3", 3], "from 1 to 2"),
        (["binary-code", "110,01"], "word 2 has 2 symbols"),
        (["binary-code", "120"], "symbols 01"),
        (["reed-solomon", 4, 16, 8], "limit"),
        (["orbit", "H3", "1,2"], "cannot act"),
        (["orbit", "H3", "0,0,0"], "rank 0"),
        (["orbit", [[[1, 1], [0, 1]]], "1,2"], "matrix 1 is not orthogonal"),
        (["orbit", [[[0.6, 0.8], [-0.8, 0.6]]], "1,2"], "more than 5000"),
    ],
)
def test_refusals(words, cause):
    with pytest.raises(InputError, match=cause):
        construct(*words)


def test_the_docs_list_every_construction():
    page = (Path(__file__).parents[3] / "docs" / "constructions.md").read_text(encoding="utf-8")
    assert re.findall(r"^\| `([\w-]+)", page, re.MULTILINE) == [name for f in TABLES for name in TABLES[f]]
