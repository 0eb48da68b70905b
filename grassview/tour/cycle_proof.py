"""The shortest circuit as an integer program, solved by HiGHS.

There is a variable 0 ≤ x_e ≤ 1 for each edge. Two edges meet at each point, and a proper subset S of
the points holds at most |S| − 1 of them. The subset constraints are added as solutions break them.
"""

import threading
import time
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, linprog, milp
from scipy.sparse.csgraph import connected_components

from grassview.base.arrays import Bools, Floats, Ints
from grassview.base.errors import stop_if_cancelled
from grassview.tour.cycle_search import circuit_length, improve_circuit

# HiGHS has absolute tolerances near 1e-6, and lengths are wanted to 1e-9.
_SCALE = 1e3
_INFEASIBLE = 2


def _thin_cuts(weights: Floats) -> list[Bools]:
    """Subsets left by less than weight 2, among the phases of Stoer and Wagner's minimum cut."""
    count, labels = connected_components(sparse.csr_array(weights > 1e-9), directed=False)
    if count > 1:
        return [labels == label for label in range(count)]
    weights, groups, cuts = weights.copy(), np.eye(len(weights), dtype=bool), []
    while len(weights) > 1:
        pull, last, previous, cut = np.zeros(len(weights)), 0, 0, 0.0
        for _ in range(len(weights) - 1):
            pull += weights[last]
            pull[last] = -np.inf
            previous, last = last, int(pull.argmax())
            cut = pull[last]
        if cut < 2 - 1e-4:
            cuts.append(groups[last].copy())
        groups[previous] |= groups[last]
        weights[previous] += weights[last]
        weights[:, previous] += weights[:, last]
        weights, groups = np.delete(np.delete(weights, last, 0), last, 1), np.delete(groups, last, 0)
    return cuts


def _loops(weights: Floats) -> list[Ints]:
    """The closed loops of a whole-number solution."""
    joined = np.nonzero(weights > 0.5)[1].reshape(-1, 2)
    left, loops = set(range(len(weights))), []
    while left:
        loop = [min(left)]
        while onward := [int(point) for point in joined[loop[-1]] if point in left and point != loop[0]]:
            loop.append(onward[0])
            left.remove(onward[0])
        left.remove(loop[0])
        loops.append(np.array(loop))
    return loops


def _splice(cost: Floats, loops: list[Ints]) -> Ints:
    """One circuit from several loops, each joined on by the cheapest exchange of two edges."""
    order = loops[0]
    for loop in loops[1:]:
        options = []
        for way in (loop, loop[::-1]):
            a, b, c, d = order[:, None], np.roll(order, -1)[:, None], np.roll(way, 1), way
            change = cost[a, d] + cost[c, b] - cost[a, b] - cost[c, d]
            i, j = divmod(int(change.argmin()), len(way))
            options.append((change[i, j], np.insert(order, i + 1, np.roll(way, -j))))
        order = min(options, key=lambda option: option[0])[1]
    return order


class _Program:
    def __init__(self, cost: Floats, edges: Bools) -> None:
        self.N = len(cost)
        self.first, self.second = np.nonzero(np.triu(edges, 1))
        self.cost = cost
        self.subsets = [np.zeros(self.N, bool)]

    def solve(self, whole: bool, seconds: float) -> Any:
        count = len(self.first)
        ends = (np.concatenate([self.first, self.second]), np.tile(np.arange(count), 2))
        degrees = sparse.csr_array((np.ones(2 * count), ends), shape=(self.N, count))
        subsets = np.array([subset if 2 * subset.sum() <= self.N else ~subset for subset in self.subsets])
        inside = sparse.csr_array(subsets[:, self.first] & subsets[:, self.second], dtype=float)
        most = np.maximum(subsets.sum(axis=1) - 1, 0)
        prices = _SCALE * self.cost[self.first, self.second]
        if not whole:
            return linprog(prices, inside, most, degrees, np.full(self.N, 2), (0, 1))
        rules = [LinearConstraint(degrees, 2, 2), LinearConstraint(inside, ub=most)]
        options = {"mip_rel_gap": 0, "time_limit": seconds}
        return milp(prices, integrality=1, bounds=Bounds(0, 1), constraints=rules, options=options)

    def weights(self, x: Floats) -> Floats:
        table = np.zeros((self.N, self.N))
        table[self.first, self.second] = x
        return table + table.T


def prove_circuit(
    cost: Floats, edges: Bools, order: Ints, slack: float, seconds: float, cancel: threading.Event | None
) -> tuple[Ints, bool]:
    """Improve `order`, and say whether no circuit on the (N, N) `edges` is shorter by more than `slack`."""
    deadline = time.monotonic() + seconds
    program, whole = _Program(cost, edges), False
    # HiGHS cannot be interrupted, so it gets short turns at first and longer ones only if it needs them.
    turn = 2.0
    while (left := deadline - time.monotonic()) > 0:
        stop_if_cancelled(cancel)
        result = program.solve(whole, min(turn, left))
        if result.status == _INFEASIBLE:
            return order, True
        if result.status != 0:
            turn *= 3
        if result.x is None:
            continue
        bound = (result.mip_dual_bound if whole else result.fun) / _SCALE + slack
        if whole:
            loops = _loops(program.weights(result.x))
            # With many ties the program finds endless sets of loops, but splicing them often costs nothing.
            spliced = improve_circuit(cost, _splice(cost, loops), 400, bound)
            order = min(order, spliced, key=lambda circuit: circuit_length(cost, circuit))
            if len(loops) > 1:
                program.subsets += [np.isin(np.arange(len(cost)), loop) for loop in loops]
            elif result.status == 0:
                return order, True
        gap = circuit_length(cost, order) - bound
        if gap <= 0:
            return order, True
        if not whole:
            cuts = _thin_cuts(program.weights(result.x))
            program.subsets += cuts
            if not cuts:
                # An edge whose reduced cost exceeds the gap is in no shorter circuit.
                useful = result.lower.marginals / _SCALE <= gap + slack
                program.first, program.second, whole = program.first[useful], program.second[useful], True
    return order, False
