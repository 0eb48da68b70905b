"""Whatever `principal_angles` takes, the other functions of two subspaces take too."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import mutually_broadcastable_shapes
from scipy.linalg import subspace_angles

import grassview as gv


@settings(max_examples=40, deadline=None, derandomize=True, database=None)
@given(
    mutually_broadcastable_shapes(num_shapes=2, max_dims=2, min_side=0, max_side=3),
    st.sampled_from([(2, 1), (4, 2), (5, 3), (7, 2)]),
    st.integers(0, 1000),
)
def test_stacks_give_what_scipy_gives_for_each_pair(shapes, space, seed):
    m, n = space
    rng = np.random.default_rng(seed)
    P, Q = (rng.standard_normal((*shape, n, m)) for shape in shapes.input_shapes)
    each_P, each_Q = np.broadcast_arrays(P, Q)
    angles = np.empty((*shapes.result_shape, n))
    for index in np.ndindex(shapes.result_shape):
        angles[index] = np.sort(subspace_angles(each_P[index].T, each_Q[index].T))

    def check(got, wanted):
        np.testing.assert_allclose(got, wanted, atol=1e-7, strict=True)

    check(gv.principal_angles(P, Q), angles)
    check(gv.chordal_distance(P, Q), np.linalg.norm(np.sin(angles), axis=-1))
    check(gv.geodesic_distance(P, Q), np.linalg.norm(angles, axis=-1))
    check(gv.max_angle_distance(P, Q), angles[..., -1])
    U, V = gv.principal_vectors(P, Q)
    check(U @ V.mT, np.cos(angles)[..., None] * np.eye(n))
    quarter, end = gv.geodesic(P, Q, [0.25, 1])
    check(gv.principal_angles(P, quarter), angles / 4)
    check(gv.principal_angles(Q, end), 0 * angles)


def test_one_pair_gives_a_float_and_stacks_must_pair_up():
    assert type(gv.chordal_distance([1, 0], [1, 1])) is float
    with pytest.raises(gv.InputError, match="cannot be paired up"):
        gv.chordal_distance(gv.Packing.random(4, 2, 3), gv.Packing.random(4, 2, 5))
