"""Evaluating whichever objective a workspace names.

An objective's kernel is called by its address. So it is compiled apart from the descents and the dynamics,
which serve every objective, and a search compiles only the objective and the distance that it uses.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba import types

from grassview.base.arrays import Floats
from grassview.base.jit import entry_kernel, inline_kernel, inner_kernel
from grassview.search.kernels.addresses import caller
from grassview.search.kernels.bases import make_tangent
from grassview.search.kernels.lanes import filled, store
from grassview.search.kernels.workspace import EACH_OTHER, FLOATS, IMAGES, WORKSPACE, Workspace

# An objective's kernel takes (workspace, x, the blocks that x feels, gradient, ρ, commit). It adds ∇f to the
# gradient, and with `commit` it replaces its multipliers λ by the forces W. It returns:
#   f, which a descent minimises;
#   the score, which the search maximises;
#   the residual Σ(W − λ)²/ρ and the stored energy ΣW²/2ρ, which are 0 without multipliers.
Evaluation = tuple[float, float, float, float]
ObjectiveKernel = Callable[[Workspace, Floats, Floats, Floats, float, bool], Evaluation]
OBJECTIVE_ARGUMENTS = (WORKSPACE, FLOATS, FLOATS, FLOATS, types.float64, types.boolean)
_call_objective = caller(types.UniTuple(types.float64, 4), *OBJECTIVE_ARGUMENTS)
_call_symmetry = caller(types.none, WORKSPACE, FLOATS)
_call_projectors = caller(types.none, WORKSPACE, FLOATS, FLOATS)

# Numba compiles a kernel again for each plain True or False that it is passed, but not for these.
KEEP: Any = np.False_
COMMIT: Any = np.True_


@inline_kernel
def restore_symmetry(workspace: Workspace, x: Floats) -> None:
    if workspace.feels == IMAGES and len(workspace.symmetry.stabilizers) > 0:
        _call_symmetry(workspace.symmetry.restore_stabilizers, (workspace, x))


@inline_kernel
def hold_kept(workspace: Workspace, vectors: Floats) -> None:
    """Zero the part of a gradient or velocity that would move the kept members."""
    span = 8 * workspace.n * workspace.m
    for member in range(workspace.kept):
        first = (member >> 3) * span + (member & 7)
        for i in range(first, first + span, 8):
            vectors[i] = 0.0


@inner_kernel
def evaluate(workspace: Workspace, x: Floats, gradient: Floats, rho: float, commit: bool) -> Evaluation:
    """Run the objective's kernel, and leave in `gradient` the part of ∇f along which x can move."""
    if workspace.feels == IMAGES:
        _call_symmetry(workspace.symmetry.make_images, (workspace, x))
    others = x if workspace.feels == EACH_OTHER else workspace.others
    for i in range(0, len(x), 8):
        store(gradient, i, filled(0.0))
    if workspace.projected:
        _call_projectors(workspace.project, (workspace, x, others))
    evaluation = _call_objective(workspace.objective, (workspace, x, others, gradient, rho, commit))
    if workspace.projected:
        _call_projectors(workspace.pull_back, (workspace, x, gradient))
    make_tangent(workspace, gradient, x)
    hold_kept(workspace, gradient)
    return evaluation


@entry_kernel(WORKSPACE, FLOATS, FLOATS, types.float64, types.boolean, seconds=0.5)
def evaluate_once(workspace: Workspace, x: Floats, gradient: Floats, rho: float, commit: bool) -> Evaluation:
    return evaluate(workspace, x, gradient, rho, commit)
