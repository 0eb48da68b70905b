import itertools
import sys
import threading

import numpy as np
import pytest

from grassview.base.errors import Cancelled, InputError
from grassview.catalog.constructions import construct
from grassview.geometry import Packing, binocular_code, least_squared_distance, projection_matrix
from grassview.search import matching
from grassview.search.matching import best_matching, flip_partner, swap_partners


@pytest.fixture(params=["matching_program", "matching_backtrack"])
def solve_level(request, monkeypatch):
    """Each exact solver in turn, as `best_matching` finds it with OR-Tools installed and without."""
    if request.param == "matching_program":
        pytest.importorskip("ortools")
    else:
        monkeypatch.delitem(sys.modules, "grassview.search.matching_program", raising=False)
        monkeypatch.setitem(sys.modules, "ortools.sat.python", None)
    matching._exact_solver.cache_clear()
    solver = matching._exact_solver()
    assert solver.__module__.endswith(request.param)
    yield solver
    matching._exact_solver.cache_clear()


def brute_force(left, right):
    N = len(left)
    i, k = np.triu_indices(N, 1)
    signs = np.array(list(itertools.product((1, -1), repeat=N)))
    cosines = np.array([(right[p, :] @ right[p, :].T)[i, k] for p in itertools.permutations(range(N))])
    return 1 - (cosines[:, None] * signs[:, i] * signs[:, k] * (left @ left.T)[i, k]).max(axis=2).min()


@pytest.mark.parametrize(
    ("name", "value"), [("icosahedron", 6 / 5), ("decagonal-prism", 10 / 9), ("dodecahedron", 8 / 9)]
)
def test_the_papers_matchings_are_optimal(name, value, solve_level):
    found = best_matching(construct(name))
    assert found.proved
    assert least_squared_distance(found.packing) == pytest.approx(value) == found.value


@pytest.mark.parametrize("picks", [range(6), [0, 0, 1, 1, 2, 3], [0, 1, 2, 0, 0, 3]])
def test_both_methods_agree_with_brute_force_with_repeated_points_too(picks, rng, solve_level):
    left, right = (Packing.random(3, 1, 6, rng).bases[picks, 0] * rng.choice([1, -1], (6, 1)) for _ in "LR")
    value, found = brute_force(left, right), best_matching(left, right)
    assert (found.value, found.stopped) == (pytest.approx(value), "optimal")
    assert np.allclose(
        binocular_code(found.packing.bases), [left, found.signs[:, None] * right[found.partners]]
    )
    signed = np.vstack([right, -right])
    cosines = left @ left.T, signed @ signed.T
    assert solve_level(*cosines, 1 - value - 1e-9, lambda: False) is None
    choice = solve_level(*cosines, 1 - value + 1e-9, lambda: False)
    assert sorted(choice % 6) == list(range(6))
    assert (cosines[0] * cosines[1][np.ix_(choice, choice)])[np.triu_indices(6, 1)].max() < 1 - value + 1e-9


def test_the_exact_solver_alone_finds_the_best(solve_level, monkeypatch):
    monkeypatch.setattr(matching._Search, "wander", lambda *_: None)
    found = best_matching(construct("dodecahedron"))
    assert (found.value, found.proved) == (pytest.approx(8 / 9), True)


def test_the_local_search_alone_reaches_the_bound(monkeypatch):
    monkeypatch.setattr(matching, "MAX_PROGRAM", 0)
    assert best_matching(construct("decagonal-prism"), seconds=60).value == pytest.approx(10 / 9)


def test_the_codes_of_a_packing_are_matched_again(rng):
    left, right = binocular_code(construct("octahedral-18").bases)
    assert best_matching(left, rng.permutation(right)).value == pytest.approx(1)


def test_cancel_keeps_the_best_so_far():
    cancel, seen = threading.Event(), []

    def progress(matching):
        seen.append(matching.value)
        if len(seen) == 5:
            cancel.set()

    found = best_matching(construct("lines-3-55"), progress=progress, cancel=cancel)
    assert (found.stopped, found.value) == ("cancelled", seen[-1])
    assert (np.diff(seen) > 0).all()


def test_the_time_limit_and_a_stop_inside_the_solver(solve_level):
    lines = construct("lines-3-55")
    assert best_matching(lines, seconds=0.05).stopped == "time"
    points = lines.bases[:30, 0]
    signed, calls = np.vstack([points, -points]), itertools.count()
    with pytest.raises(Cancelled):
        solve_level(points @ points.T, signed @ signed.T, 0.42, lambda: next(calls) > 30 * 29 // 2)


def test_hand_edits():
    packing = construct("icosahedral-6")
    left, right = binocular_code(packing.bases)
    assert np.allclose(binocular_code(swap_partners(packing, 0, 2).bases), [left, right[[2, 1, 0, 3, 4, 5]]])
    flipped = flip_partner(packing, 1)
    assert np.allclose(projection_matrix(flipped[1]) + projection_matrix(packing[1]), np.eye(4))
    assert np.array_equal(flipped.bases[2:], packing.bases[2:])
    with pytest.raises(InputError, match="no plane 7"):
        flip_partner(packing, 6)


def test_refusals():
    with pytest.raises(InputError, match="has 4 lines and the right has 6"):
        best_matching(construct("cube"), construct("icosahedron"))
    with pytest.raises(InputError, match="lines in R³"):
        best_matching(construct("prism-10"))
    with pytest.raises(InputError, match="time limit"):
        best_matching(Packing.random(3, 1, 100))
