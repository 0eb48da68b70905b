"""The Gram matrix of lines as pixels: the phase of an inner product is a hue, and its modulus a strength."""

from functools import lru_cache

import numpy as np

from grassview.base.arrays import Scalars, adjoint
from grassview.geometry import Field, Packing
from grassview.render.heat_map import sample_stride
from grassview.render.palette import Colours, phase_colours
from grassview.render.spheres.lines import are_lines, directions, fits_one_sphere

# Below this an inner product is rounding, and has no phase.
NEGLIGIBLE = 1e-6


def is_best_seen_by_gram_matrix(packing: Packing) -> bool:
    """Complex lines beyond C² have no sphere, and no shadows either, since their phases are open."""
    return packing.field is Field.COMPLEX and are_lines(packing) and not fits_one_sphere(packing)


@lru_cache(maxsize=2)
def phased_vectors(packing: Packing) -> Scalars:
    """(N, m) unit vectors along the lines, whose Gram matrix depends only on how the lines lie to each other.

    A line leaves its vector's phase open. Each is chosen to make the product with the first line positive,
    or where that is zero, the product with a line whose phase is already chosen.
    """
    vectors = directions(packing).astype(complex)
    waiting = np.arange(packing.N)
    chosen: list[int] = []
    while len(waiting):
        if not chosen:
            chosen = [waiting[0]]
            waiting = waiting[1:]
        products = vectors[waiting] @ vectors[chosen.pop(0)].conj()
        linked = np.abs(products) > NEGLIGIBLE
        vectors[waiting[linked]] /= np.sign(products[linked])[:, None]
        chosen += waiting[linked].tolist()
        waiting = waiting[~linked]
    return vectors


def gram_shares(packing: Packing) -> Scalars:
    """The Gram matrix over its largest modulus, with a zero diagonal. A large packing's is a sample."""
    vectors = phased_vectors(packing)[:: sample_stride(packing.N)]
    gram = vectors @ adjoint(vectors)
    np.fill_diagonal(gram, 0)
    return gram / max(np.abs(gram).max(), NEGLIGIBLE)


def gram_pixels(shares: Scalars, background: int, diagonal: int) -> Colours:
    pixels = phase_colours(shares, background)
    np.fill_diagonal(pixels, diagonal)
    return pixels
