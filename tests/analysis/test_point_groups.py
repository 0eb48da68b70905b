import numpy as np
import pytest

from grassview.analysis.point_groups import point_group
from grassview.analysis.symmetry import automorphism_group
from grassview.catalog.constructions import construct
from grassview.catalog.constructions.vectors import orbit
from grassview.catalog.published import TABLE_FILES, reference_rows
from grassview.geometry import Packing, min_angle_deg

TABLE_1 = [
    "square",
    "octahedron",
    "cube",
    "pentagonal-antiprism",
    "icosahedron",
    "rhombic-dodecahedron",
    "hexakis-bi-antiprism",
    "rhombicuboctahedron",
    "pentakis-dodecahedron",
    "lines-3-55",
]


@pytest.mark.parametrize("name", TABLE_1)
def test_table_1(name, disguise):
    packing = disguise(construct(name))
    row = next(row for row in reference_rows(TABLE_FILES[1]) if int(row["N"]) == packing.N)
    symmetry = automorphism_group(packing)
    group = point_group(symmetry)
    assert f"{min_angle_deg(packing):.4f}" == row["min_angle_deg"]
    assert symmetry.order == int(row["group_order"])
    assert (group.orbifold, group.structure) == (row["orbifold"], row["structure"].replace("+-", "±"))


def turn(k):
    c, s = np.cos(2 * np.pi / k), np.sin(2 * np.pi / k)
    return np.array([[c, s, 0], [-s, c, 0], [0, 0, 1]])


@pytest.mark.parametrize(
    ("matrices", "orbifold", "structure", "orders", "mirrors"),
    [
        ([np.eye(3)], "x", "±C1", [], 0),
        ([turn(2)], "2*", "±C2", [2], 1),
        ([turn(3)], "3x", "±C3", [3], 0),
        ([turn(12)], "(12)*", "±C12", [12], 1),
        ([turn(3), np.diag([1, -1, -1])], "2*3", "±D6", [3, 2, 2, 2], 3),
        ([turn(2), np.roll(np.eye(3), 1, axis=0)], "3*2", "±T12", [3] * 4 + [2] * 3, 3),
    ],
)
def test_other_kinds(matrices, orbifold, structure, orders, mirrors, rng):
    packing = Packing(orbit(rng.standard_normal((3, 3)), matrices))
    group = point_group(automorphism_group(packing.complement()))
    assert (group.orbifold, group.structure, group.axis_orders.tolist()) == (orbifold, structure, orders)
    assert len(group.mirrors) == mirrors
    lines = packing.bases[:, 0]
    for normal in group.mirrors:
        images = lines - 2 * np.outer(lines @ normal, normal)
        assert np.allclose(np.abs(images @ lines.T).max(axis=1), 1)


def test_only_finite_groups_of_r3_have_names():
    assert point_group(automorphism_group(construct("prism-10"))) is None
    assert point_group(automorphism_group(Packing([[1, 0, 0], [-1, 0, 0]]))) is None
