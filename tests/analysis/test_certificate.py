from fractions import Fraction

import numpy as np
import pytest

from grassview.analysis.certificate import certify
from grassview.catalog.constructions import construct
from grassview.geometry import Packing, least_squared_distance


def test_rows_need_not_be_orthonormal():
    certificate = certify([[[2, 0, 0, 0], [5, 1, 0, 0]], [[1, 1, 1, 0], [1, 1, 1, 3]]])
    assert 0 <= Fraction(4, 3) - certificate.lower_bound < Fraction(1, 10**29)
    assert certificate.decimal(5) == "1.33333"


def test_it_sees_what_floating_point_cannot():
    lines = [[1.0, 0.0], [1e-10, 1.0]]
    assert least_squared_distance(Packing(lines)) == 1
    assert float(1 - certify(lines).lower_bound) == pytest.approx(1e-20, rel=1e-9, abs=0)
    assert not certify(lines).optimal


@pytest.mark.parametrize("space", [(3, 1, 30), (7, 3, 9), (5, 4, 6)])
def test_it_agrees_with_the_computed_value(space):
    packing = Packing.random(*space, seed=0)
    certificate = certify(packing)
    assert float(certificate.lower_bound) == pytest.approx(least_squared_distance(packing), abs=1e-14)
    assert certify(packing.take(certificate.pair)).lower_bound == certificate.lower_bound


def test_only_exact_coordinates_are_optimal(disguise):
    exact = np.sign(construct("orthoplex-70").bases.round(9))
    assert certify(exact).optimal
    assert not certify(disguise(Packing(exact))).optimal
