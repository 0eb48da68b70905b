"""Random numbers for kernels: SplitMix64 on a state that the caller owns, so that runs repeat."""

import numpy as np
from numba import types
from numpy.typing import NDArray

from grassview.base.jit import inline_kernel

Seed = NDArray[np.uint64]
SEED = types.uint64[::1]


@inline_kernel
def uniform(seed: Seed) -> float:
    seed[0] += np.uint64(0x9E3779B97F4A7C15)
    z = (seed[0] ^ (seed[0] >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(z >> np.uint64(11)) * 2.0**-53


@inline_kernel
def jolt(seed: Seed) -> float:
    """Zero mean and unit variance. A thermostat needs no more, and this is cheaper than a Gaussian."""
    return (uniform(seed) - 0.5) * 12**0.5
