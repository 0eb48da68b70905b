import numpy as np
import pytest

from grassview.geometry import Packing


@pytest.fixture
def disguise(rng):
    """The same packing in a random frame, with random bases and optional noise, in the same order."""

    def apply(packing, noise=0.0):
        m, n, N = packing.space
        frame = np.linalg.qr(rng.standard_normal((m, m))).Q
        turns = np.linalg.qr(rng.standard_normal((N, n, n))).Q
        return Packing(turns @ packing.bases @ frame + noise * rng.standard_normal((N, n, m)))

    return apply
