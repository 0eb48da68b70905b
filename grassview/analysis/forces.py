"""The forces between near subspaces: which pairs bear the load when a packing is pushed apart.

To raise the least distance as far as a short step can, push each near pair apart with a force w ≥ 0.
With the forces summing to 1, the best ones minimise

    Σ w · (the pair's distance above the least)  +  (reach / 2) · ‖the net force on the subspaces‖².

At a local optimum both terms vanish: only contacts are loaded, the forces balance, and a rattler feels none.
"""

from collections.abc import Iterator

import numpy as np

from grassview.base.arrays import Floats, Ints, Scalars, adjoint
from grassview.geometry import Metric, Packing, squared_distances

_MOST_PAIRS = 4000
_MOST_COORDINATES = 4_000_000
_ITERATIONS = 40


def near_pairs(packing: Packing, table: Floats) -> Ints:
    """The (K, 2) nearest pairs i < j: a quarter more than it takes to jam the packing, and any that tie."""
    N = packing.N
    wanted = min(5 * N * packing.grassmannian.dimension // 4, N * (N - 1) // 2)
    wanted = max(1, min(wanted, _MOST_PAIRS, _MOST_COORDINATES // (packing.n * packing.m)))
    # The N zeros of the diagonal come first, and then every pair twice.
    place = N + 2 * wanted - 1
    limit = np.partition(table, place, axis=None)[place]
    pairs = np.argwhere(table <= limit * (1 + 1e-6))
    return pairs[pairs[:, 0] < pairs[:, 1]][: 2 * wanted]


def _pushes(bases: Scalars, pairs: Ints, metric: Metric) -> Scalars:
    """(K, 2, n, m): for both members of each pair, the unit motion that parts them fastest."""
    own = bases[pairs]
    other = own[:, ::-1]
    overlap = other @ adjoint(own)
    towards = other - overlap @ own
    weights = adjoint(overlap)
    if metric is not Metric.CHORDAL and bases.shape[1] > 1:
        left, cosines, right = np.linalg.svd(weights)
        angle_over_sine = 1 / np.sinc(np.arccos(cosines.clip(max=1)) / np.pi)
        if metric is Metric.MAX_ANGLE:
            angle_over_sine[..., :-1] = 0
        weights = (left * angle_over_sine[..., None, :]) @ right
    pushes = -weights @ towards
    return pushes / np.maximum(np.linalg.norm(pushes, axis=(2, 3), keepdims=True), 1e-12)


def _solve(
    packing: Packing, pairs: Ints, table: Floats, metric: Metric, stride: float
) -> tuple[Floats, Scalars]:
    """The forces, and the (N, n, m) step that they make. `stride` is about how far a subspace may move."""
    # Motions are handled as lists of real numbers.
    size = packing.field.degree * packing.n * packing.m
    pushes = _pushes(packing.bases, pairs, metric).reshape(len(pairs), -1).view(np.float64)
    places = (pairs[:, :, None] * size + np.arange(size)).reshape(pushes.shape)

    def net(forces: Floats) -> Floats:
        return np.asarray(
            np.bincount(places.ravel(), (pushes * forces[:, None]).ravel(), packing.N * size), float
        )

    distances = np.sqrt(table[pairs[:, 0], pairs[:, 1]])
    reach = stride * packing.N
    slack = (distances - distances.min()) / reach
    # Accelerated projected gradients (FISTA). A penalty holds the sum near 1, since only the proportions of
    # the forces matter. Starting from equal forces keeps them symmetric.
    count = len(pairs)
    rate = 1 / (2 * np.bincount(pairs.ravel()).max() + 1)
    forces = ahead = np.full(count, 1 / count)
    for done in range(_ITERATIONS):
        gradient = slack + np.einsum("ij,ij->i", pushes, net(ahead)[places]) + (ahead.sum() - 1) / count
        before = forces
        forces = np.maximum(ahead - rate * gradient, 0)
        ahead = forces + done / (done + 3) * (forces - before)
    forces /= forces.sum()
    return forces, reach * net(forces).view(packing.field.dtype).reshape(packing.bases.shape)


def _spacing(table: Floats, pairs: Ints) -> float:
    return max(float(np.sqrt(np.median(table[pairs[:, 0], pairs[:, 1]]))), 1e-6)


def pair_forces(packing: Packing, pairs: Ints, table: Floats, metric: Metric) -> Floats:
    """The force on each of the (K, 2) `pairs`, scaled so that a typical loaded pair has 1.

    `table` holds the packing's squared distances in `metric`.
    """
    if len(pairs) * packing.n * packing.m > 2 * _MOST_COORDINATES:
        return np.ones(len(pairs))
    # A scattered packing has far to go, and many pairs push. Near lock-in only the contacts do.
    spacing = _spacing(table, pairs)
    to_go = spacing - np.sqrt(table[pairs[:, 0], pairs[:, 1]].min())
    forces, _ = _solve(
        packing, pairs, table, metric, float(np.clip(8 * to_go, 0.001 * spacing, 0.4 * spacing))
    )
    return forces / (forces @ forces)


def follow_forces(packing: Packing, metric: Metric, steps: int = 150) -> Iterator[Packing]:
    """A descent by ever shorter steps along the net forces. It is slow, but needs no compiled code."""
    for share in np.geomspace(0.25, 0.002, steps):
        table = squared_distances(packing, metric)
        pairs = near_pairs(packing, table)
        _, step = _solve(packing, pairs, table, metric, share * _spacing(table, pairs))
        longest = np.linalg.norm(step, axis=(1, 2)).max()
        packing = Packing(packing.bases + step * min(1, 0.4 * share / max(longest, 1e-12)))
        yield packing
