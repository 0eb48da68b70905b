"""Planning a tour: which planes it visits, and in what order."""

from grassview.catalog import atlas
from grassview.geometry import Packing


def stored_planes(m: int, N: int) -> Packing | None:
    """N planes of G(m, 2) in the order of their shortest cycle, or None if none are stored."""
    planes = atlas.find(m, 2, N)
    if planes is None or not atlas.is_own(m, 2, N):
        return planes
    from grassview.tour.cycle import shortest_cycle

    return planes.take(shortest_cycle(planes).order)
