"""The facts that every command gives about a packing."""

from grassview.geometry import Metric, Packing, best_bound, least_squared_distance, min_angle_deg


def packing_facts(packing: Packing) -> dict[str, object]:
    """`m`, `n`, `N`, `dc2`, `dg2`, `bound` (the best one on d_c²), and `min_angle_deg` for lines."""
    m, n, N = packing.space
    facts: dict[str, object] = {
        "m": m,
        "n": n,
        "N": N,
        "dc2": least_squared_distance(packing),
        "dg2": least_squared_distance(packing, Metric.GEODESIC),
        "bound": best_bound(m, n, N).value,
    }
    if n == 1:
        facts["min_angle_deg"] = min_angle_deg(packing)
    return facts
