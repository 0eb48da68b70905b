"""The orthogonal matrices that carry out a given permutation of the subspaces.

The projections Pᵢ generate an algebra. A matrix with gᵀPᵢg = P_π(i) takes any polynomial in the Pᵢ to the
same polynomial in the P_π(i). If a symmetric one has distinct eigenvalues, that fixes g up to the signs
of its eigenvectors. If none has, a circle of rotations fixes every subspace.
"""

import numpy as np

from grassview.base.arrays import Floats, Ints, Scalars
from grassview.geometry.packing import nearest_orthonormal

_FACTORS = 10
_TRIALS = 4


def weighted_projection(bases: Scalars, weights: Floats) -> Scalars:
    """Σ wᵢPᵢ, of shape (m, m)."""
    m = bases.shape[-1]
    return (bases * weights[:, None, None]).reshape(-1, m).T @ bases.reshape(-1, m).conj()


def mismatch(bases: Floats, targets: Floats, matrix: Floats) -> float:
    """The most that an image Aᵢg misses its target by, as the root mean square sine of the angles."""
    images = bases @ matrix
    residual = images - images @ targets.mT @ targets
    return float(np.sqrt(np.einsum("iam,iam->i", residual, residual).max() / bases.shape[1]))


def _polynomial(bases: Floats, weights: Floats) -> Floats:
    m = bases.shape[-1]
    product = np.eye(m)
    for row in weights:
        term = weighted_projection(bases, row)
        product = product + product @ term * (0.9 / np.sqrt(np.linalg.norm(term @ term)))
    return product + product.T


class Intertwiner:
    """Finds matrices for permutations of (N, n, m) distinct `bases`, if the group is finite."""

    def __init__(self, bases: Floats, tolerance: float) -> None:
        self._bases = bases
        self._tolerance = tolerance
        self.near_misses = 0
        N, _, m = bases.shape
        rng = np.random.default_rng(0)
        widest = -1.0
        for _ in range(_TRIALS):
            weights = rng.standard_normal((_FACTORS, N))
            values, vectors = np.linalg.eigh(_polynomial(bases, weights))
            gap = np.diff(values).min() / np.abs(values).max()
            if gap > widest:
                widest = gap
                self._weights = weights
                self._frame = vectors
            if gap > max(0.1 / m, 100 * tolerance):
                break
        # In many dimensions eigenvalues come close by chance, so a smaller gap must count as distinct.
        self.finite = bool(widest > min(3 * tolerance, 0.01 / m**2))
        self._probes = rng.standard_normal((8, N))
        self._entries = self._in_frame(bases, self._frame)
        self._ties = np.sqrt(np.mean(self._entries**2, axis=0))
        self._tree = self._spanning_tree()

    def _in_frame(self, bases: Floats, frame: Floats) -> Floats:
        turned = bases @ frame
        return np.array([weighted_projection(turned, row) for row in self._probes])

    def _spanning_tree(self) -> list[tuple[int, int]]:
        """Each eigenvector after the first, with the earlier one that best ties its sign down."""
        from scipy.sparse.csgraph import breadth_first_order, minimum_spanning_tree

        # Only the order of the costs matters, and scipy takes one near 0 for no edge.
        costs = 1.0 + np.argsort(np.argsort(-self._ties, axis=None)).reshape(self._ties.shape)
        order, parents = breadth_first_order(minimum_spanning_tree(costs), 0, directed=False)
        return [(int(node), int(parents[node])) for node in order[1:]]

    def kernel(self) -> list[Floats]:
        """Independent involutions that generate the matrices which fix every subspace. The first is −I.

        Each negates a branch of the tree that hangs by a tie no stronger than noise.
        """
        found = [-np.eye(len(self._frame))]
        weak = np.sqrt(self._tolerance) * self._ties.max()
        for cut in (edge for edge in self._tree if self._ties[edge] < weak):
            signs = np.ones(len(self._frame))
            for node, parent in self._tree:
                signs[node] = -1 if (node, parent) == cut else signs[parent]
            if (flip := self._polished((self._frame * signs) @ self._frame.T, self._bases)) is not None:
                found.append(flip)
        return found

    def matrix(self, permutation: Ints) -> Floats | None:
        """An orthogonal g that takes subspace i to subspace `permutation[i]` within the tolerance."""
        targets = self._bases[permutation]
        frame = np.linalg.eigh(_polynomial(targets, self._weights))[1]
        agreement = np.einsum("kab,kab->ab", self._entries, self._in_frame(targets, frame))
        signs = np.ones(len(frame))
        for node, parent in self._tree:
            signs[node] = signs[parent] * (1 if agreement[node, parent] > 0 else -1)
        return self._polished((self._frame * signs) @ frame.T, targets)

    def _polished(self, matrix: Floats, targets: Floats) -> Floats | None:
        """Improve the fit by g ← polar(Σ Pᵢ g Qᵢ), which never lowers the total overlap, and verify it."""
        m = len(matrix)
        error = mismatch(self._bases, targets, matrix)
        for _ in range(200):
            if error < 1e-14:
                break
            shadows = self._bases @ matrix @ targets.mT @ targets
            # The small multiple of g keeps directions that no subspace sees.
            matrix = nearest_orthonormal(self._bases.reshape(-1, m).T @ shadows.reshape(-1, m) + matrix / 99)
            before = error
            error = mismatch(self._bases, targets, matrix)
            # Slow progress is worth waiting for only while the fit is still outside the tolerance.
            if error > (0.98 if error > self._tolerance else 0.8) * before:
                break
        self.near_misses += self._tolerance < error < 300 * self._tolerance
        orthogonal = np.abs(matrix @ matrix.T - np.eye(m)).max() < 1e-12
        return matrix if orthogonal and error <= self._tolerance else None
