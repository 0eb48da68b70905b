"""One subspace more or fewer, for those who change a packing by hand."""

from grassview.geometry import Metric, Packing
from grassview.search.translation import Translation


def resize(packing: Packing, N: int, metric: Metric | str = Metric.CHORDAL, seed: int = 0) -> Packing:
    """Grow to N subspaces by appending at the deepest holes, or shrink by removing the most crowded."""
    translation = Translation(packing.m, packing.n, N, Metric(metric), None, None)
    return translation.packing(translation.candidate(packing, [seed]).bases)
