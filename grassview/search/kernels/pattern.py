"""The paper's optimizer: Hooke–Jeeves pattern search, exploring along the gradient."""

from typing import Any

import numpy as np
from numba import from_dtype, types

from grassview.base.arrays import Floats
from grassview.base.jit import entry_kernel
from grassview.search.kernels.bases import combine, retract
from grassview.search.kernels.evaluation import KEEP, evaluate
from grassview.search.kernels.workspace import FLOATS, WORKSPACE, Workspace

PATTERN = np.dtype(
    [
        ("offset", "f8"),  # the paper's A, which the objective's kernel is given in place of ρ
        ("step", "f8"),
        ("momentum", "f8"),  # 1 while the last move is being repeated, else 0
        ("score", "f8"),
    ]
)


@entry_kernel(WORKSPACE, FLOATS, from_dtype(PATTERN)[::1], types.float64[:, ::1], types.int64, seconds=1)
def pattern_search(workspace: Workspace, x: Floats, record: Any, work: Floats, steps: int) -> None:
    """A move that lowers f is repeated with more added. One that fails is forgotten, then halved."""
    pattern = record[0]
    gradient = work[0]
    move = work[1]
    trial = work[2]
    trial_gradient = work[3]
    f, pattern.score, _, _ = evaluate(workspace, x, gradient, pattern.offset, KEEP)
    for _step in range(steps):
        combine(move, pattern.momentum, move, -pattern.step, gradient)
        combine(trial, 1.0, x, 1.0, move)
        retract(workspace, trial)
        trial_f, score, _, _ = evaluate(workspace, trial, trial_gradient, pattern.offset, KEEP)
        if trial_f < f:
            combine(x, 1.0, trial, 0.0, trial)
            combine(gradient, 1.0, trial_gradient, 0.0, trial_gradient)
            f = trial_f
            pattern.score = score
            pattern.momentum = 1.0
            pattern.step *= 1.04
        else:
            pattern.step *= 0.5 + 0.5 * pattern.momentum
            pattern.momentum = 0.0
