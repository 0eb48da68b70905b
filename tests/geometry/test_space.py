import numpy as np
import pytest

from grassview import InputError, Space


@pytest.mark.parametrize("field", ["real", "complex"])
def test_its_dimensions_and_radius_are_those_of_its_projections(field):
    space = Space(5, 2, field)

    def embedded(generators):
        projections = np.linalg.pinv(generators) @ generators - np.eye(5) * 2 / 5
        return np.hstack([part.reshape(-1, 25) for part in (projections.real, projections.imag)]) / np.sqrt(2)

    generators = space.random_generators(60, seed=0)
    points = embedded(generators)
    assert np.linalg.matrix_rank(points, tol=1e-9) == space.embedding_dimension
    assert np.linalg.norm(points, axis=1) == pytest.approx(space.embedding_radius)
    tangents = (embedded(generators[0] + 1e-6 * generators[1:]) - points[0]) / 1e-6
    assert np.linalg.matrix_rank(tangents, tol=1e-3) == space.dimension


def test_how_it_is_written():
    assert [Space(12, n).describe(5, typeset=True) for n in (1, 2, 3)] == [
        "5 lines in R¹²",
        "5 planes in R¹²",
        "5 3-spaces in R¹²",
    ]
    assert str(Space(3, 1, "complex")) == "G(3,1; C)"


def test_the_largest_space_has_a_complement_and_small_integers_do_not_overflow():
    assert Space(1024, 1).complement().reduced() == Space(1024, 1)
    assert Space(np.int8(100), np.int8(50)).dimension == 2500
    with pytest.raises(InputError, match="between 1 and m − 1 = 2, not 5"):
        Space(3, 5)
