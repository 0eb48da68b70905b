"""More members or fewer, for those who change a packing by hand."""

import numpy as np

from grassview.base.checks import random_generator
from grassview.base.compiling import prepare
from grassview.geometry import Metric, Packing, PackingLike, as_packing
from grassview.search.reduction import ReducedProblem
from grassview.search.warmup import resizing_kernels


def resize(packing: PackingLike, N: int, metric: Metric | str = Metric.CHORDAL, seed: int = 0) -> Packing:
    """Grow a packing by filling its deepest holes, or shrink it by removing its most crowded subspaces.

    The subspaces that stay are not moved, and keep their order. New ones follow them, each as far as
    possible from all those before it. Holes are found by descents from random places, so in a large space
    the deepest may be missed. When hundreds are added, several holes are filled from each such survey.

    Parameters
    ----------
    packing : Packing or array_like, shape (K, n, m) or (K, m)
        The subspaces, each spanned by its rows.
    N : int
        How many there are to be.
    metric : {"chordal", "geodesic", "max-angle"}
        The distance by which holes and crowding are judged.
    seed : int
        Seeds the random places.

    Returns
    -------
    Packing
        N subspaces.

    Examples
    --------
    >>> seven = resize(construct("icosahedron"), 7)
    >>> round(min_angle_deg(seven), 2)
    37.38
    """
    packing = as_packing(packing)
    rng = random_generator(seed)
    reduced = ReducedProblem(packing.m, packing.n, N, Metric(metric), field=packing.field)
    prepare(resizing_kernels(reduced.problem))
    staying, bases = reduced.resized(packing, rng)
    added = reduced.packing(bases).bases[len(staying) :]
    return Packing(np.concatenate([packing.bases[staying], added]))
