"""Langevin dynamics of the soft energy. Momentum crosses a basin far sooner than diffusion does."""

import math

from grassview.base.arrays import Floats
from grassview.base.jit import bare_kernel
from grassview.search.kernels.chance import Seed, jolt
from grassview.search.kernels.energy import KEEP, evaluate
from grassview.search.kernels.field import Field
from grassview.search.kernels.frames import combine, dot, make_tangent, restore_stabilizers, retract

STRIDE = 16


@bare_kernel
def _stir(field: Field, x: Floats, velocity: Floats, keep: float, size: float, seed: Seed) -> None:
    """Damp the velocity and add noise. Short orbits get none, since it would break their symmetry."""
    span, longest = 8 * field.n * field.m, 0.0
    for weight in field.weights:
        longest = max(longest, weight)
    for block in range(field.moving):
        for lane in range(8):
            noise = size if field.weights[8 * block + lane] == longest else 0.0
            for i in range(block * span + lane, (block + 1) * span, 8):
                velocity[i] = keep * velocity[i] + noise * jolt(seed)
    velocity[len(x) - 8] *= keep
    make_tangent(velocity, x, field.moving, field.n, field.m)


@bare_kernel
def top_curvature(field: Field, x: Floats, work: Floats, rho: float, seed: Seed) -> float:
    """The largest eigenvalue of the Hessian, by power iteration. It limits the time step."""
    gradient, probe, trial, response = work[0], work[4], work[2], work[3]
    evaluate(field, x, gradient, rho, KEEP)
    _stir(field, x, probe, 0.0, 1.0, seed)
    probe[len(x) - 8], curvature = 1.0, 0.0
    for _ in range(10):
        combine(trial, 1.0, x, 1e-6 / math.sqrt(dot(probe, probe) + 1e-300), probe)
        retract(trial, field.moving, field.n, field.m)
        evaluate(field, trial, response, rho, KEEP)
        combine(probe, 1e6, response, -1e6, gradient)
        curvature = math.sqrt(dot(probe, probe))
    return curvature


@bare_kernel
def simulate(
    field: Field, x: Floats, work: Floats, rho: float, temperature: float, dt: float, strides: int, seed: Seed
) -> tuple[float, float]:
    """Leapfrog for `strides` × `STRIDE` steps, with the velocity in work[1]. Returns mean f and least d²."""
    gradient, velocity, keep = work[0], work[1], 0.8
    mean = least = 0.0
    for _ in range(strides):
        restore_stabilizers(field, x)
        _stir(field, x, velocity, keep, math.sqrt((1 - keep * keep) * temperature), seed)
        for _ in range(STRIDE):
            f, least, _residual, _stored = evaluate(field, x, gradient, rho, KEEP)
            mean += f
            combine(velocity, 1.0, velocity, -dt, gradient)
            combine(x, 1.0, x, dt, velocity)
            retract(x, field.moving, field.n, field.m)
            make_tangent(velocity, x, field.moving, field.n, field.m)
    return mean / (strides * STRIDE), least
