"""The method of multipliers, with L-BFGS for each round. A call does some steps and can be resumed."""

import math
from typing import Any

import numpy as np

from grassview.base.arrays import Floats
from grassview.base.jit import bare_kernel, inline_kernel, part_of_kernel
from grassview.search.kernels.energy import COMMIT, KEEP, evaluate
from grassview.search.kernels.field import Field
from grassview.search.kernels.frames import combine, dot, restore_stabilizers, retract

MEMORY = 6
GROWTH = 3.0
# The rows of the work array: gradient, direction, trial point, its gradient, then the pairs (s, y).
WORK_ROWS = 4 + 2 * MEMORY
RUNNING, CONVERGED, HOPELESS, STALLED = 0, 1, 2, 3

PROGRESS = np.dtype(
    [
        # Set by the caller.
        ("rho", "f8"),  # the stiffness, which grows when a round gains too little
        ("rho_limit", "f8"),
        ("care", "f8"),  # a round ends when a step promises less than this share of the residual
        ("tolerance", "f8"),  # the descent ends when `least` is this close to `estimate`
        ("cutoff", "f8"),  # or when `ceiling` falls below this
        ("gamma", "f8"),  # the step length per unit of gradient
        # Results.
        ("least", "f8"),  # the least d² now
        ("estimate", "f8"),  # where the descent is heading
        ("ceiling", "f8"),  # what this basin cannot exceed, by weak duality
        ("steps", "i8"),
        ("rounds", "i8"),
        # Kept between calls.
        ("f", "f8"),
        ("residual", "f8"),
        ("last_residual", "f8"),
        ("held", "f8"),  # Σλ²/2
        ("round_steps", "i8"),
        ("pairs", "i8"),
        ("curvature", "f8", MEMORY),
        ("alpha", "f8", MEMORY),
    ],
    align=True,
)


@inline_kernel
def _direction(state: Any, work: Floats) -> None:
    """The two-loop recursion: work[1] = −H · work[0]."""
    direction, oldest = work[1], max(0, state.pairs - MEMORY)
    combine(direction, -1.0, work[0], 0.0, work[0])
    for pair in range(state.pairs - 1, oldest - 1, -1):
        i = pair % MEMORY
        state.alpha[i] = dot(work[4 + 2 * i], direction) / state.curvature[i]
        combine(direction, 1.0, direction, -state.alpha[i], work[5 + 2 * i])
    combine(direction, state.gamma, direction, 0.0, direction)
    for pair in range(oldest, state.pairs):
        i = pair % MEMORY
        beta = dot(work[5 + 2 * i], direction) / state.curvature[i]
        combine(direction, 1.0, direction, state.alpha[i] - beta, work[4 + 2 * i])


@part_of_kernel
def _step(field: Field, x: Floats, state: Any, work: Floats, slope: float) -> bool:
    """Search along the direction, move, and remember the curvature. False if no step helps."""
    gradient, direction, trial, trial_gradient = work[0], work[1], work[2], work[3]
    length = min(1.0, 0.5 * math.sqrt(8 * field.moving / dot(direction, direction)))
    noise = 2e-15 * (abs(state.f) + field.n)
    for _ in range(20):
        combine(trial, 1.0, x, length, direction)
        retract(trial, field.moving, field.n, field.m)
        f, least, residual, _stored = evaluate(field, trial, trial_gradient, state.rho, KEEP)
        state.steps += 1
        rise = f - state.f
        if abs(rise) <= noise:
            # The values are lost in rounding, but the slopes still tell how they differ.
            rise = 0.5 * length * (slope + dot(trial_gradient, direction))
        if rise <= 1e-4 * length * slope:
            break
        length *= max(0.1, min(0.5, -0.5 * slope * length / (rise - slope * length)))
    else:
        return False
    combine(direction, 1.0, trial, -1.0, x)
    combine(gradient, 1.0, trial_gradient, -1.0, gradient)
    curvature = dot(direction, gradient)
    if curvature > 0:
        i = state.pairs % MEMORY
        combine(work[4 + 2 * i], 1.0, direction, 0.0, direction)
        combine(work[5 + 2 * i], 1.0, gradient, 0.0, gradient)
        state.curvature[i], state.gamma = curvature, curvature / dot(gradient, gradient)
        state.pairs += 1
    else:
        state.gamma, state.pairs = min(3 * state.gamma, 1e6), 0
    combine(x, 1.0, trial, 0.0, trial)
    combine(gradient, 1.0, trial_gradient, 0.0, trial_gradient)
    state.f, state.least, state.residual = f, least, residual
    return True


@bare_kernel
def descend(field: Field, x: Floats, progress: Any, work: Floats, until: int) -> int:
    """Go on until the descent ends or has made `until` evaluations in all. Returns its status."""
    state = progress[0]
    while state.steps < until:
        if state.round_steps == 0:
            restore_stabilizers(field, x)
            state.f, state.least, state.residual, _ = evaluate(field, x, work[0], state.rho, KEEP)
            state.steps += 1
        state.round_steps += 1
        if state.round_steps % 32 == 0:
            restore_stabilizers(field, x)
        _direction(state, work)
        slope = dot(work[0], work[1])
        settled = state.round_steps > 4 and -slope <= state.care * state.residual
        if not settled and slope < 0 and _step(field, x, state, work, slope):
            continue

        f, least, residual, stored = evaluate(field, x, work[0], state.rho, COMMIT)
        state.steps, state.rounds, state.round_steps = state.steps + 1, state.rounds + 1, 0
        state.least, state.ceiling = least, state.held / state.rho - f
        state.estimate, state.held = state.ceiling - residual / 2, stored * state.rho
        if not math.isfinite(f):
            return STALLED
        if abs(state.estimate - least) <= state.tolerance and residual <= state.tolerance:
            return CONVERGED
        if state.ceiling < state.cutoff:
            return HOPELESS
        if not settled:
            state.pairs = 0
        # Too soft a penalty lets the multipliers cycle, and too stiff a one makes each round slow.
        if state.rho < state.rho_limit and residual > 0.1 * state.last_residual:
            state.rho, state.gamma, state.pairs = state.rho * GROWTH, state.gamma / GROWTH, 0
        state.last_residual = residual
    return RUNNING
