import math

import pytest

from grassview.base.errors import InputError
from grassview.catalog.constructions import construct
from grassview.catalog.published import best_listed, game_of_sloanes, paper_value
from grassview.catalog.standing import _WITNESSES, Rank, attaining_construction, standing
from grassview.geometry import best_bound, least_squared_distance


@pytest.mark.parametrize("field", _WITNESSES)
def test_every_witness_attains_its_bound(field):
    for cell, words in _WITNESSES[field].items():
        packing = construct(*words.split(), field=field)
        assert packing.space == cell
        assert least_squared_distance(packing) == pytest.approx(
            best_bound(*cell, field=field).value, abs=1e-13
        )


def test_only_attained_bounds_are_called_proved():
    assert standing(4, 2, 13, 1 - 1e-12).text.startswith("proved optimal")
    assert standing(6, 4, 3, 2).proved
    assert attaining_construction(4, 2, 9) is None
    near = standing(10, 2, 28, best_bound(10, 2, 28).value - 5e-10)
    assert (near.rank, near.proved) == (Rank.MEETS_BOUND, False)
    assert near.text == "within 5.0e-10 of the simplex bound"


def test_ranks_below_the_bound():
    cell = (3, 1, 55)
    listed, paper = best_listed(*cell), paper_value(*cell).value
    values = [listed + 2e-6, listed - 5e-7, listed - 1e-5, paper, paper - 1e-5]
    assert [standing(*cell, value).rank for value in values] == list(Rank)[1:6]
    assert standing(40, 7, 300, 1.0).rank is Rank.UNLISTED


def test_other_metrics():
    assert standing(4, 2, 12, 1.6416, "geodesic").rank is Rank.MATCHES_PAPER
    assert standing(4, 2, 12, 1.3, "geodesic").rank is Rank.SHORT
    assert standing(4, 2, 12, 1.0, "max-angle").rank is Rank.UNLISTED
    assert standing(3, 1, 5, math.atan(2) ** 2, "geodesic").rank is Rank.EQUALS_LISTED


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((3, 1, 6, 0.99), "the simplex bound is 0.8"),
        ((3, 1, 40, 0.2), "the Delsarte bound is 0.169"),
        ((4, 2, 2, 5.0, "geodesic"), "d_g² = 5"),
        ((3, 1, 6, -0.1), "squared distance"),
        ((3, 1, 6, math.nan), "finite"),
        ((3, 1, 6, "0.5"), "real number"),
        ((3, 5, 4, 0.5), "n must be between"),
        ((3, 1, 1, 0.5), "N must be at least 2"),
    ],
)
def test_impossible_values_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        standing(*arguments)


def test_the_verdict_rounds_the_safe_way():
    assert (
        standing(3, 1, 6, 0.8 * (1 - 0.07301)).verdict == "Its d_c² is at most 7.4% below the best possible."
    )
    assert "at most 100% below" in standing(3, 1, 6, 0).verdict
    assert "at most 0.0001% below" in standing(3, 1, 6, 0.8 - 1e-8).verdict
    assert standing(3, 1, 6, 0.6).shortfall == pytest.approx(0.25)
    assert standing(3, 1, 6, 0.8).verdict.startswith("It is optimal")


def test_a_tiny_bound_is_not_met_by_a_value_far_below_it():
    best = math.sin(math.pi / 100_000) ** 2
    assert standing(2, 1, 100_000, best).proved
    assert not standing(2, 1, 100_000, best / 2).proved


def test_complex_values_are_held_against_the_complex_tables():
    for (m, n, N), listing in game_of_sloanes().items():
        value = min(listing.value, best_bound(m, n, N, field="complex").value)
        assert standing(m, n, N, value, field="complex").proved >= listing.optimal
        assert not standing(m, n, N, value - 1e-7, field="complex").proved
    assert standing(2, 1, 7, 1 - 0.77786191**2, field="complex").text.endswith("which cites a proof")
    assert "in Grassbox" in standing(5, 2, 128, 0.9827527765, field="complex").text
    # The Game of Sloanes has a better packing than Grassbox here.
    assert standing(4, 1, 30, 0.6666209917, field="complex").rank is Rank.SHORT
    assert standing(4, 2, 10, 1.0, field="complex").paper is None


def test_a_real_optimum_need_not_be_a_complex_one():
    assert standing(7, 1, 28, 8 / 9, field="complex").proved
    assert not standing(2, 1, 4, 0.5, field="complex").proved
    assert not standing(4, 1, 12, 0.75, field="complex").proved
    # Here both bounds are below 10⁻¹⁴, and yet the real one is far smaller.
    tiny = best_bound(2, 1, 10**15, field="complex").value
    assert not standing(2, 1, 10**15, tiny, field="complex").proved
