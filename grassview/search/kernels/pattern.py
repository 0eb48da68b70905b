"""The paper's optimizer: Hooke–Jeeves pattern search on Φ = Σ 1/(d − A), exploring along the gradient."""

import math

from grassview.base.arrays import Floats
from grassview.base.jit import bare_kernel
from grassview.search.kernels.energy import COMMIT, KEEP, clear_multipliers, evaluate
from grassview.search.kernels.field import CHORDAL, Field
from grassview.search.kernels.frames import combine, retract

# The entries of `state`.
A, STEP, POTENTIAL, LEAST, MOVING = range(5)


@bare_kernel
def potential(field: Field, count: int, x: Floats, gradient: Floats, offset: float) -> tuple[float, float]:
    """Φ for A = `offset`, and the least d². Φ is infinite where some d ≤ A, and otherwise has `gradient`.

    `evaluate` does the geometry. With t beyond every d² its multipliers become t − d², and with no
    stiffness its gradient is −Σ λ∇d² for any weights λ.
    """
    weights, beyond = field.multipliers, 2.5 * field.n
    half = len(weights) if field.metric == CHORDAL else len(weights) // 2
    x[len(x) - 8] = beyond / field.unit
    clear_multipliers(field, count)
    least = evaluate(field, x, gradient, 1.0, COMMIT)[1]
    if least <= offset * offset:
        return math.inf, least
    total = 0.0
    for pair in range(half):
        if weights[pair] >= 0:
            twin = (pair + half) % len(weights)
            nearer = pair if weights[pair] >= weights[twin] else twin
            distance = math.sqrt(max(beyond - weights[nearer], least))
            if distance <= offset:
                return math.inf, least
            total += 0.5 / (distance - offset)
            weights[pair] = weights[twin] = 0.0
            weights[nearer] = 0.5 / (distance * (distance - offset) ** 2)
    evaluate(field, x, gradient, 1e-30, KEEP)
    gradient[len(x) - 8] = 0.0
    return total, least


@bare_kernel
def pattern_search(field: Field, count: int, x: Floats, work: Floats, state: Floats, steps: int) -> None:
    """A move that lowers Φ is repeated with more added. One that fails is forgotten, then halved."""
    gradient, move, trial, trial_gradient = work[0], work[1], work[2], work[3]
    state[POTENTIAL], state[LEAST] = potential(field, count, x, gradient, state[A])
    for _ in range(steps):
        combine(move, state[MOVING], move, -state[STEP], gradient)
        combine(trial, 1.0, x, 1.0, move)
        retract(trial, field.moving, field.n, field.m)
        value, least = potential(field, count, trial, trial_gradient, state[A])
        if value < state[POTENTIAL]:
            combine(x, 1.0, trial, 0.0, trial)
            combine(gradient, 1.0, trial_gradient, 0.0, trial_gradient)
            state[POTENTIAL], state[LEAST], state[MOVING] = value, least, 1.0
            state[STEP] *= 1.04
        else:
            state[STEP] *= 0.5 + 0.5 * state[MOVING]
            state[MOVING] = 0.0
