import numpy as np
import pytest

from grassview.base.errors import InputError
from grassview.catalog.constructions import construct
from grassview.geometry.sharing import largest_correlation, share_out


def test_shares_are_standard_and_as_correlated_as_stated(rng):
    packing = construct("icosahedron")
    shares = share_out(packing, rng.standard_normal((40_000, 3)))
    assert shares.shape == (40_000, 6, 1)
    expected = np.where(np.eye(6), 1, largest_correlation(packing))
    assert np.allclose(np.abs(np.cov(shares[..., 0].T)), expected, atol=0.03)


def test_subspaces_that_meet_share_a_component_exactly():
    assert largest_correlation(construct("orthoplex-70")) == pytest.approx(1)
    assert largest_correlation(construct("eisenstein-9")) == pytest.approx(0.5)


def test_a_vector_of_the_wrong_length_is_refused():
    with pytest.raises(InputError, match="shape"):
        share_out(construct("cube"), [1, 2])
