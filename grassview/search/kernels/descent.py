"""Descents by L-BFGS: plain, and in the rounds of the method of multipliers. A call can be resumed."""

import math
from typing import Any

import numpy as np
from numba import from_dtype, types

from grassview.base.arrays import Floats
from grassview.base.jit import entry_kernel, inline_kernel, part_of_kernel
from grassview.search.kernels.bases import combine, combine_and_dot, dot, retract
from grassview.search.kernels.evaluation import COMMIT, KEEP, evaluate, restore_symmetry
from grassview.search.kernels.workspace import FLOATS, WORKSPACE, Workspace

MEMORY = 6
GROWTH = 3.0
# The rows of the work array: gradient, direction, trial point, its gradient, then the pairs (s, y).
WORK_ROWS = 4 + 2 * MEMORY

# How a call of a descent ends.
RUNNING = 0
CONVERGED = 1
HOPELESS = 2  # It cannot reach the cutoff.
STALLED = 3
ENOUGH = 4  # It has come as far as it was asked to.

PROGRESS = np.dtype(
    [
        # Set by the caller.
        ("rho", "f8"),  # the stiffness, which grows when a round gains too little
        ("rho_limit", "f8"),
        ("care", "f8"),  # a round ends when a step promises less than this share of the residual
        ("tolerance", "f8"),  # the descent ends when `score` is this close to `estimate`
        ("cutoff", "f8"),  # or when `ceiling` falls below this
        ("enough", "f8"),  # or as soon as `score` reaches this
        ("gamma", "f8"),  # the step length per unit of gradient
        # Results.
        ("score", "f8"),  # as it is now
        ("estimate", "f8"),  # where the descent is heading
        ("ceiling", "f8"),  # what this basin cannot exceed, by weak duality
        ("steps", "i8"),
        ("rounds", "i8"),
        # Kept between calls.
        ("f", "f8"),
        ("residual", "f8"),
        ("last_residual", "f8"),
        ("gain", "f8"),  # the most that recent steps have promised
        ("held", "f8"),  # Σλ²/2
        ("round_steps", "i8"),
        ("pairs", "i8"),
        ("curvature", "f8", MEMORY),
        ("alpha", "f8", MEMORY),
    ],
    align=True,
)
_ARGUMENTS = (WORKSPACE, FLOATS, from_dtype(PROGRESS)[::1], types.float64[:, ::1], types.int64)


@inline_kernel
def _direction(progress: Any, work: Floats) -> float:
    """The two-loop recursion: work[1] = −H · work[0]. Returns their dot product.

    Each pass over the direction also takes the product that the next one needs.
    """
    gradient = work[0]
    direction = work[1]
    newest = progress.pairs - 1
    oldest = max(0, progress.pairs - MEMORY)
    if newest < 0:
        return combine_and_dot(direction, -progress.gamma, gradient, 0.0, gradient, gradient)
    product = combine_and_dot(direction, -1.0, gradient, 0.0, gradient, work[4 + 2 * (newest % MEMORY)])
    for pair in range(newest, oldest - 1, -1):
        i = pair % MEMORY
        alpha = progress.alpha[i] = product / progress.curvature[i]
        scale = 1.0 if pair > oldest else progress.gamma
        next_row = 4 + 2 * ((pair - 1) % MEMORY) if pair > oldest else 5 + 2 * i
        product = combine_and_dot(
            direction, scale, direction, -scale * alpha, work[5 + 2 * i], work[next_row]
        )
    for pair in range(oldest, newest + 1):
        i = pair % MEMORY
        weight = progress.alpha[i] - product / progress.curvature[i]
        next_row = 5 + 2 * ((pair + 1) % MEMORY) if pair < newest else 0
        product = combine_and_dot(direction, 1.0, direction, weight, work[4 + 2 * i], work[next_row])
    return product


@part_of_kernel
def _step(workspace: Workspace, x: Floats, progress: Any, work: Floats, slope: float) -> bool:
    """Search along the direction, move, and remember the curvature. False if no step helps."""
    gradient = work[0]
    direction = work[1]
    trial = work[2]
    trial_gradient = work[3]
    length = min(1.0, 0.5 * math.sqrt(8 * workspace.moving / dot(direction, direction)))
    noise = 2e-15 * (abs(progress.f) + workspace.n)
    for _ in range(20):
        combine(trial, 1.0, x, length, direction)
        retract(workspace, trial)
        if workspace.symmetry.strict:
            restore_symmetry(workspace, trial)
        f, score, residual, _stored = evaluate(workspace, trial, trial_gradient, progress.rho, KEEP)
        progress.steps += 1
        rise = f - progress.f
        if abs(rise) <= noise:
            # The values are lost in rounding, but the slopes still tell how they differ.
            rise = 0.5 * length * (slope + dot(trial_gradient, direction))
        if rise <= 1e-4 * length * slope:
            break
        length *= max(0.1, min(0.5, -0.5 * slope * length / (rise - slope * length)))
    else:
        return False
    combine(direction, 1.0, trial, -1.0, x)
    curvature = combine_and_dot(gradient, 1.0, trial_gradient, -1.0, gradient, direction)
    if curvature > 0:
        i = progress.pairs % MEMORY
        combine(work[4 + 2 * i], 1.0, direction, 0.0, direction)
        progress.curvature[i] = curvature
        progress.gamma = curvature / combine_and_dot(work[5 + 2 * i], 1.0, gradient, 0.0, gradient, gradient)
        progress.pairs += 1
    else:
        progress.gamma = min(3 * progress.gamma, 1e6)
        progress.pairs = 0
    combine(x, 1.0, trial, 0.0, trial)
    combine(gradient, 1.0, trial_gradient, 0.0, trial_gradient)
    progress.f = f
    progress.score = score
    progress.residual = residual
    return True


@part_of_kernel
def _aim(workspace: Workspace, x: Floats, progress: Any, work: Floats) -> float:
    """Choose the next direction, and return the slope of f along it."""
    if progress.round_steps == 0 or progress.round_steps % 32 == 31:
        restore_symmetry(workspace, x)
    if progress.round_steps == 0:
        progress.f, progress.score, progress.residual, _ = evaluate(workspace, x, work[0], progress.rho, KEEP)
        progress.steps += 1
    progress.round_steps += 1
    return _direction(progress, work)


@entry_kernel(*_ARGUMENTS, seconds=2.5)
def minimize(workspace: Workspace, x: Floats, record: Any, work: Floats, until: int) -> int:
    """Descend on a smooth objective, until that ends or has made `until` evaluations in all.

    Nothing bounds what a smooth basin can reach, so it is judged by what the last few steps promised.
    """
    progress = record[0]
    while progress.steps < until:
        slope = _aim(workspace, x, progress, work)
        moved = slope < 0 and _step(workspace, x, progress, work, slope)
        progress.estimate = progress.score
        progress.gain = max(-slope, 0.5 * progress.gain)
        if not math.isfinite(progress.f):
            return STALLED
        if progress.score >= progress.enough:
            return ENOUGH
        if not moved:
            if progress.pairs == 0:
                return CONVERGED if -slope <= progress.tolerance else STALLED
            progress.pairs = 0
        elif progress.round_steps > MEMORY:
            if 50 * progress.gain <= progress.tolerance:
                return CONVERGED
            if progress.score + 500 * progress.gain < progress.cutoff:
                return HOPELESS
    return RUNNING


@entry_kernel(*_ARGUMENTS, seconds=2.5)
def descend(workspace: Workspace, x: Floats, record: Any, work: Floats, until: int) -> int:
    """Run the method of multipliers, until it ends or has made `until` evaluations in all."""
    progress = record[0]
    while progress.steps < until:
        slope = _aim(workspace, x, progress, work)
        settled = progress.round_steps > 4 and -slope <= progress.care * progress.residual
        if not settled and slope < 0 and _step(workspace, x, progress, work, slope):
            if progress.score >= progress.enough:
                return ENOUGH
            continue

        f, score, residual, stored = evaluate(workspace, x, work[0], progress.rho, COMMIT)
        progress.steps += 1
        progress.rounds += 1
        progress.round_steps = 0
        progress.score = score
        progress.ceiling = progress.held / progress.rho - f
        progress.estimate = progress.ceiling - residual / 2
        progress.held = stored * progress.rho
        if not math.isfinite(f):
            return STALLED
        if abs(progress.estimate - score) <= progress.tolerance and residual <= progress.tolerance:
            return CONVERGED
        if progress.ceiling < progress.cutoff:
            return HOPELESS
        if not settled:
            progress.pairs = 0
        # Too soft a penalty lets the multipliers cycle, and too stiff a one makes each round slow.
        if progress.rho < progress.rho_limit and residual > 0.1 * progress.last_residual:
            progress.rho *= GROWTH
            progress.gamma /= GROWTH
            progress.pairs = 0
        progress.last_residual = residual
    return RUNNING
