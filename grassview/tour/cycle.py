"""The order in which a tour visits the subspaces of a packing."""

import threading
from dataclasses import dataclass

import numpy as np

from grassview.base.arrays import Bools, Floats, Ints
from grassview.base.checks import real_number
from grassview.base.errors import InputError, stop_if_cancelled
from grassview.geometry.metric import Metric
from grassview.geometry.packing import PackingLike, as_packing
from grassview.geometry.pairs import squared_distances

PROOF_LIMIT = 100
# Lengths that agree to this fraction count as equal.
_TOLERANCE = 1e-9


def cycle_standing(proven: bool) -> str:
    return "proven shortest" if proven else "near-shortest"


@dataclass(frozen=True, eq=False)
class Cycle:
    """A closed circuit through every subspace. `packing.take(cycle.order)` puts them in its order."""

    order: Ints
    """The (N,) indices, starting at 0."""
    length: float
    """The sum of the N distances, not squared."""
    proven: bool
    """Whether no circuit is shorter, to one part in 10⁹."""

    @property
    def standing(self) -> str:
        return cycle_standing(self.proven)


def _cycle(distances: Floats, order: Ints, proven: bool) -> Cycle:
    order = np.roll(order, -int(np.argmin(order)))
    if order[1] > order[-1]:
        order = np.roll(order[::-1], 1)
    return Cycle(order, float(distances[order, np.roll(order, -1)].sum()), proven)


def shortest_cycle(
    packing: PackingLike,
    metric: Metric | str = Metric.CHORDAL,
    *,
    prove: bool = True,
    seconds: float = 60.0,
    cancel: threading.Event | None = None,
) -> Cycle:
    """The shortest circuit through the subspaces of a packing.

    Local search gives a near-shortest one at once. Up to 100 subspaces, an integer program then finds
    the shortest and proves it so.

    Parameters
    ----------
    packing : Packing or array_like, shape (N, n, m)
        The subspaces, each spanned by n rows.
    metric : {"chordal", "geodesic", "max-angle"}
        The length of a step.
    prove : bool
        Whether to run the integer program.
    seconds : float
        The longest that the integer program may take.
    cancel : threading.Event, optional
        Setting it from another thread raises `Cancelled` here.

    Returns
    -------
    Cycle
        With the (N,) `order`, which starts at 0, its `length`, and whether it is `proven` shortest.
        ``packing.take(cycle.order)`` puts the subspaces in that order.

    Examples
    --------
    >>> cycle = shortest_cycle([[1, 0], [0, 1], [1, 1], [1, -1]])
    >>> cycle.order.tolist(), round(cycle.length**2, 9), cycle.proven
    ([0, 2, 1, 3], 8.0, True)
    """
    packing = as_packing(packing)
    seconds = real_number(seconds, "seconds", 0)
    stop_if_cancelled(cancel)
    distances = np.sqrt(squared_distances(packing, metric))
    N = packing.N
    if N <= 3:
        return _cycle(distances, np.arange(N), True)
    from grassview.tour.cycle_search import circuit_length, greedy_circuit, improve_circuit

    # Each subspace has two edges, which are at best its two shortest. The diagonal adds a 0 to each row.
    floor = sum(np.partition(row, 2)[:3].sum() for row in distances) / 2
    slack = _TOLERANCE * max(floor, 1)
    order = improve_circuit(
        distances, greedy_circuit(distances), 2000 if prove else 200, floor + slack, cancel
    )
    stop_if_cancelled(cancel)
    proven = bool(circuit_length(distances, order) <= floor + slack)
    if prove and not proven and N <= PROOF_LIMIT:
        from grassview.tour.cycle_proof import prove_circuit

        order, proven = prove_circuit(distances, np.ones((N, N), bool), order, slack, seconds, cancel)
    return _cycle(distances, order, proven)


def _no_cycle(reason: str) -> InputError:
    return InputError(f"the contact graph has no Hamiltonian cycle: {reason}; use the shortest cycle instead")


def _hamiltonian(touching: Bools, seconds: float, cancel: threading.Event | None) -> Ints:
    from scipy.sparse.csgraph import connected_components

    from grassview.tour.cycle_proof import prove_circuit
    from grassview.tour.cycle_search import circuit_length, greedy_circuit, improve_circuit

    N, degrees = len(touching), touching.sum(axis=1)
    if degrees.min() < min(2, N - 1):
        raise _no_cycle(
            f"subspace {degrees.argmin() + 1} touches {'only one' if degrees.min() else 'no'} other"
        )
    if (parts := connected_components(touching, directed=False)[0]) > 1:
        raise _no_cycle(f"it falls into {parts} separate parts")
    if N <= 3:
        return np.arange(N)
    jumps = np.where(touching, 0.0, 1.0)
    order, settled = improve_circuit(jumps, greedy_circuit(jumps), 4000, 0, cancel), True
    if circuit_length(jumps, order) > 0:
        order, settled = prove_circuit(jumps, touching, order, 0.5, seconds, cancel)
    if not settled:
        raise InputError(
            f"no Hamiltonian cycle of the contact graph was found in {seconds:g} s, though one may exist; "
            "use the shortest cycle instead"
        )
    if circuit_length(jumps, order) > 0:
        raise _no_cycle("it is connected, but an integer program rules out every circuit")
    return order


def contact_cycle(
    packing: PackingLike,
    metric: Metric | str = Metric.CHORDAL,
    *,
    seconds: float = 60.0,
    cancel: threading.Event | None = None,
) -> Cycle:
    """A circuit that steps only between subspaces at the least distance.

    Parameters
    ----------
    packing : Packing or array_like, shape (N, n, m)
        The subspaces, each spanned by n rows.
    metric : {"chordal", "geodesic", "max-angle"}
        The distance that decides which subspaces touch.
    seconds : float
        The longest that the integer program may take, where local search finds no circuit.
    cancel : threading.Event, optional
        Setting it from another thread raises `Cancelled` here.

    Returns
    -------
    Cycle
        As for `shortest_cycle`.

    Raises
    ------
    InputError
        If the contact graph has no Hamiltonian cycle. The message gives the reason.

    Examples
    --------
    >>> contact_cycle([[1, 0], [0, 1], [1, 1], [1, -1]]).order.tolist()
    [0, 2, 1, 3]
    """
    from grassview.analysis.contacts import contact_pairs

    packing = as_packing(packing)
    seconds = real_number(seconds, "seconds", 0)
    stop_if_cancelled(cancel)
    touching = np.zeros((packing.N, packing.N), bool)
    first, second = contact_pairs(packing, metric).T
    touching[first, second] = touching[second, first] = True
    distances = np.sqrt(squared_distances(packing, metric))
    cycle = _cycle(distances, _hamiltonian(touching, seconds, cancel), False)
    # Contacts agree only to a tolerance, which may be wider than the one that "proven" promises.
    floor = packing.N * distances[first, second].min()
    return Cycle(cycle.order, cycle.length, bool(cycle.length <= floor * (1 + _TOLERANCE)))
