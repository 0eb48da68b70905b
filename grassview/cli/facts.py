"""The facts that every command gives about a packing."""

from grassview.geometry import Metric, Packing, best_bound, least_squared_distance, min_angle_deg
from grassview.geometry.sharing import largest_correlation


def packing_facts(packing: Packing) -> dict[str, object]:
    """`m`, `n`, `N`, `field`, `dc2`, `dg2` and `bound` (the best one on d_c²); for lines, their angle too."""
    m, n, N = packing.space
    facts: dict[str, object] = {
        "m": m,
        "n": n,
        "N": N,
        "field": str(packing.field),
        "dc2": least_squared_distance(packing),
        "dg2": least_squared_distance(packing, Metric.GEODESIC),
        "bound": best_bound(m, n, N, field=packing.field).value,
    }
    if n == 1:
        facts["min_angle_deg"] = min_angle_deg(packing)
        facts["coherence"] = largest_correlation(packing)
    return facts
