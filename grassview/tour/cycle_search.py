"""A near-shortest circuit by local search: chains of 2-opt moves, restarted by double-bridge kicks."""

import threading

import numpy as np

from grassview.base.arrays import Bools, Floats, Ints
from grassview.base.errors import is_cancelled
from grassview.base.jit import kernel

_NEIGHBOURS = 8
_DEPTH = 6
_GAIN = 1e-12
_KICKS_AT_A_TIME = 200


def circuit_length(cost: Floats, order: Ints) -> float:
    """Σ cost[order[k], order[k + 1]], closing on the first."""
    return float(cost[order, np.roll(order, -1)].sum())


@kernel
def _reverse(order: Ints, place: Ints, first: int, last: int) -> None:
    """Reverse the stretch from place `first` forwards to place `last`. Doing it twice undoes it."""
    N = len(order)
    count = (last - first) % N + 1
    if 2 * count > N:
        first, last, count = (last + 1) % N, (first - 1) % N, N - count
    for _ in range(count // 2):
        a, b = order[first], order[last]
        order[first], order[last], place[a], place[b] = b, a, last, first
        first = first + 1 if first + 1 < N else 0
        last = last - 1 if last > 0 else N - 1


@kernel
def _chain(cost: Floats, near: Ints, order: Ints, place: Ints, due: Bools, a: int, b: int, c: int) -> float:
    """Break the edge ab, join bc, and go on greedily. Keep the moves and return the gain, if there is one."""
    N = len(order)
    moves = np.empty((_DEPTH, 5), np.int64)
    gain, depth = cost[a, b], 0
    while depth < _DEPTH:
        way = 1 if order[(place[a] + 1) % N] == b else -1
        best, chosen, freed = -np.inf, -1, -1
        for other in near[b]:
            before = order[(place[other] - way) % N]
            if (depth == 0 and other != c) or other == a or before == b or gain - cost[b, other] < -_GAIN:
                continue
            if depth > 0 and other == moves[depth - 1, 3]:
                continue
            if cost[other, before] - cost[b, other] > best:
                best, chosen, freed = cost[other, before] - cost[b, other], other, before
        if chosen < 0:
            break
        first, last = (place[b], place[freed]) if way == 1 else (place[freed], place[b])
        _reverse(order, place, first, last)
        moves[depth] = (first, last, b, chosen, freed)
        gain, depth, b = gain + best, depth + 1, freed
        if gain - cost[a, b] > _GAIN:
            for step in range(depth):
                for column in range(2, 5):
                    due[moves[step, column]] = True
            due[a] = True
            return gain - cost[a, b]
    for step in range(depth - 1, -1, -1):
        _reverse(order, place, moves[step, 0], moves[step, 1])
    return 0.0


@kernel
def _descend(cost: Floats, near: Ints, order: Ints, place: Ints, due: Bools) -> float:
    N, total, busy = len(order), 0.0, True
    while busy:
        busy = False
        for a in range(N):
            if not due[a]:
                continue
            due[a] = False
            for attempt in range(2 * near.shape[1]):
                b = order[(place[a] + 2 * (attempt % 2) - 1) % N]
                gain = _chain(cost, near, order, place, due, a, b, near[b, attempt // 2])
                if gain > 0:
                    total, busy = total + gain, True
                    break
    return total


@kernel
def kick(cost: Floats, near: Ints, order: Ints, kicks: Ints) -> None:
    """For each (start, p, q) swap the p places after `start` with the next q, descend, and keep no loss."""
    N = len(order)
    trial, place, due = order.copy(), np.empty(N, np.int64), np.zeros(N, np.bool_)
    for kick in range(len(kicks)):
        start, p, q = kicks[kick, 0], kicks[kick, 1], kicks[kick, 2]
        gain = 0.0
        for k in range(p + q):
            trial[(start + 1 + k) % N] = order[(start + 1 + (k + p) % (p + q)) % N]
        for old, new in ((0, 0), (p, q), (p + q, p + q)):
            a, b = trial[(start + new) % N], trial[(start + new + 1) % N]
            gain += cost[order[(start + old) % N], order[(start + old + 1) % N]] - cost[a, b]
            due[a] = due[b] = True
        for k in range(N):
            place[trial[k]] = k
        keep = gain + _descend(cost, near, trial, place, due) > -_GAIN
        for k in range(N):
            order[k] = trial[k] = trial[k] if keep else order[k]


def greedy_circuit(cost: Floats) -> Ints:
    """From 0, always on to the nearest that is not yet visited."""
    order, barred = np.zeros(len(cost), np.int64), np.zeros(len(cost))
    for k in range(1, len(cost)):
        barred[order[k - 1]] = np.inf
        order[k] = np.argmin(cost[order[k - 1]] + barred)
    return order


def improve_circuit(
    cost: Floats, order: Ints, kicks: int, bound: float, cancel: threading.Event | None = None
) -> Ints:
    """A circuit no longer than `order`, for at least four points. Stops early at the length `bound`."""
    N, rng = len(cost), np.random.default_rng(0)
    order, near = order.copy(), np.empty((N, min(_NEIGHBOURS, N - 1)), np.int64)
    for point in range(N):
        # Ties are broken at random, or a symmetric packing's points would all prefer the same few.
        row = cost[point] + _GAIN * rng.random(N)
        row[point] = np.inf
        nearest = np.argpartition(row, near.shape[1])[: near.shape[1]]
        near[point] = nearest[np.argsort(row[nearest])]
    _descend(cost, near, order, np.argsort(order), np.ones(N, bool))
    longest = min(50, (N - 2) // 2)
    for _ in range(0, kicks, _KICKS_AT_A_TIME):
        if circuit_length(cost, order) <= bound or is_cancelled(cancel):
            break
        batch = rng.integers((0, 1, 1), (N, longest + 1, longest + 1), (_KICKS_AT_A_TIME, 3))
        kick(cost, near, order, batch)
    return order
