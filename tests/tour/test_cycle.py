import itertools
import threading

import numpy as np
import pytest

from grassview.base.errors import Cancelled, InputError
from grassview.geometry.packing import Packing
from grassview.geometry.pairs import squared_distances
from grassview.tour.cycle import _hamiltonian, contact_cycle, shortest_cycle
from grassview.tour.cycle_proof import prove_circuit
from grassview.tour.cycle_search import circuit_length


def lattice_lines(m, weight):
    """The lines through all vectors with `weight` entries ±1: few distances, so very many ties."""
    vectors = [v for v in itertools.product((-1, 0, 1), repeat=m) if np.count_nonzero(v) in weight]
    return Packing([v for v in vectors if v > (0,) * m])


def by_brute_force(distances):
    orders = np.array([(0, *rest) for rest in itertools.permutations(range(1, len(distances)))])
    return distances[orders, np.roll(orders, -1, axis=1)].sum(axis=1).min()


@pytest.mark.parametrize("metric", ["chordal", "geodesic", "max-angle"])
@pytest.mark.parametrize("N", [2, 3, 4, 5, 9])
def test_agrees_with_brute_force(N, metric):
    packing = Packing.random(4, 2, N, seed=N)
    cycle = shortest_cycle(packing, metric)
    assert cycle.proven and cycle.order[0] == 0 and sorted(cycle.order) == list(range(N))
    assert cycle.length == pytest.approx(by_brute_force(np.sqrt(squared_distances(packing, metric))))


@pytest.mark.parametrize("seed", range(4))
def test_the_integer_program_finds_the_optimum_from_a_bad_start(seed):
    packing = Packing.random(3, 1, 40, seed=seed)
    distances = np.sqrt(squared_distances(packing))
    order, proven = prove_circuit(distances, np.ones((40, 40), bool), np.arange(40), 1e-9, 60, None)
    assert proven
    assert circuit_length(distances, order) == pytest.approx(shortest_cycle(packing).length, abs=1e-8)


def test_a_hundred_planes_are_proven_and_the_quick_cycle_is_close():
    packing = Packing.random(4, 2, 100, seed=1)
    exact, quick = shortest_cycle(packing), shortest_cycle(packing, prove=False)
    assert (exact.standing, quick.standing) == ("proven shortest", "near-shortest")
    assert exact.length - 1e-9 <= quick.length < 1.02 * exact.length


@pytest.mark.parametrize(("m", "weight"), [(4, (1, 2, 3, 4)), (5, (2, 3)), (8, (2,)), (5, (1, 3, 5))])
def test_ties_do_not_stall_the_proof(m, weight):
    assert shortest_cycle(lattice_lines(m, weight)).proven


def test_large_packings_get_a_near_shortest_cycle(rng):
    angles = rng.permutation(600) * np.pi / 600 + rng.random(600) * 1e-3
    cycle = shortest_cycle(Packing(np.c_[np.cos(angles), np.sin(angles)]))
    assert sorted(cycle.order) == list(range(600))
    assert cycle.length == pytest.approx(np.pi, rel=1e-4)


def test_repeated_subspaces_and_cancelling():
    packing = Packing.random(4, 2, 4, seed=0)
    assert shortest_cycle(packing.take([0, 1, 2, 3] * 3)).length == pytest.approx(
        shortest_cycle(packing).length
    )
    cancel = threading.Event()
    cancel.set()
    with pytest.raises(Cancelled):
        shortest_cycle(packing, cancel=cancel)


def test_a_contact_cycle_steps_only_between_contacts():
    packing = lattice_lines(5, (2,))
    cycle = contact_cycle(packing)
    assert cycle.proven and sorted(cycle.order) == list(range(20))
    assert squared_distances(packing)[cycle.order, np.roll(cycle.order, 1)] == pytest.approx(0.75)


def test_a_missing_contact_cycle_is_explained():
    with pytest.raises(InputError, match=r"no Hamiltonian cycle: subspace \d+ touches no other"):
        contact_cycle(Packing.random(4, 2, 6, seed=0))
    triangles = np.kron(np.eye(2), 1 - np.eye(3)).astype(bool)
    with pytest.raises(InputError, match="2 separate parts"):
        _hamiltonian(triangles, 10, None)
    pairs = [set(pair) for pair in itertools.combinations(range(5), 2)]
    petersen = np.array([[not a & b for a in pairs] for b in pairs])
    with pytest.raises(InputError, match="rules out every circuit"):
        _hamiltonian(petersen, 10, None)
