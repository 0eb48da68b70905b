"""Langevin dynamics of the soft energy. Momentum crosses a basin far sooner than diffusion does."""

import math

from numba import types

from grassview.base.arrays import Floats
from grassview.base.jit import entry_kernel, inner_kernel
from grassview.search.kernels.bases import combine, dot, make_tangent, retract
from grassview.search.kernels.chance import SEED, Seed, jolt
from grassview.search.kernels.evaluation import KEEP, evaluate, hold_kept, restore_symmetry
from grassview.search.kernels.workspace import FLOATS, WORKSPACE, Workspace

_WORK = types.float64[:, ::1]
_PERSISTENCE = 0.8  # the share of the velocity that survives a stride
STRIDE = 16


@inner_kernel
def _stir(workspace: Workspace, x: Floats, velocity: Floats, keep: float, size: float, seed: Seed) -> None:
    """Damp the velocity and add noise. Short orbits get none, since it would break their symmetry."""
    span = 8 * workspace.n * workspace.m
    longest = 0.0
    for weight in workspace.weights:
        longest = max(longest, weight)
    for block in range(workspace.moving):
        for lane in range(8):
            noise = size if workspace.weights[8 * block + lane] == longest else 0.0
            for i in range(block * span + lane, (block + 1) * span, 8):
                velocity[i] = keep * velocity[i] + noise * jolt(seed)
    for i in range(workspace.moving * span, len(x)):
        velocity[i] *= keep
    hold_kept(workspace, velocity)
    make_tangent(workspace, velocity, x)


@entry_kernel(WORKSPACE, FLOATS, _WORK, types.float64, SEED, seconds=1)
def top_curvature(workspace: Workspace, x: Floats, work: Floats, rho: float, seed: Seed) -> float:
    """The largest eigenvalue of the Hessian, by power iteration. It limits the time step."""
    gradient = work[0]
    trial = work[2]
    response = work[3]
    probe = work[4]
    evaluate(workspace, x, gradient, rho, KEEP)
    _stir(workspace, x, probe, 0.0, 1.0, seed)
    tail = 8 * workspace.moving * workspace.n * workspace.m
    for claim in range(len(workspace.claims)):
        probe[tail + claim] = 1.0
    curvature = 0.0
    for _ in range(10):
        combine(trial, 1.0, x, 1e-6 / math.sqrt(dot(probe, probe) + 1e-300), probe)
        retract(workspace, trial)
        evaluate(workspace, trial, response, rho, KEEP)
        combine(probe, 1e6, response, -1e6, gradient)
        curvature = math.sqrt(dot(probe, probe))
    return curvature


@entry_kernel(WORKSPACE, FLOATS, _WORK, *[types.float64] * 3, types.int64, SEED, seconds=1)
def simulate(
    workspace: Workspace,
    x: Floats,
    work: Floats,
    rho: float,
    temperature: float,
    dt: float,
    strides: int,
    seed: Seed,
) -> float:
    """Leapfrog for `strides` × `STRIDE` steps, with the velocity in work[1]. Returns the last score."""
    gradient = work[0]
    velocity = work[1]
    noise = math.sqrt((1 - _PERSISTENCE * _PERSISTENCE) * temperature)
    score = 0.0
    for _ in range(strides):
        restore_symmetry(workspace, x)
        _stir(workspace, x, velocity, _PERSISTENCE, noise, seed)
        for _ in range(STRIDE):
            score = evaluate(workspace, x, gradient, rho, KEEP)[1]
            combine(velocity, 1.0, velocity, -dt, gradient)
            combine(x, 1.0, x, dt, velocity)
            retract(workspace, x)
            if workspace.symmetry.strict:
                restore_symmetry(workspace, x)
            make_tangent(workspace, velocity, x)
    return score
