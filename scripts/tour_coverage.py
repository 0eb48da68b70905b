"""The 99th-percentile gap that one lap of a packed tour leaves, beside a random tour of the same length."""

from grassview.geometry.pairs import least_squared_distance
from grassview.search.engine import Search
from grassview.tour.coverage import coverage
from grassview.tour.cycle import shortest_cycle
from grassview.tour.path import TourPath
from grassview.tour.plan import stored_planes
from grassview.tour.targets import packed_targets


def main() -> None:
    print("| Space | N | d_c² | Lap, radians | Packed | Random |\n|---|---|---|---|---|---|")
    for m, N in ((4, 18), (4, 50), (6, 50), (10, 50)):
        packing = stored_planes(m, N) or Search(m, 2, N, seed=0, seconds=5).run().packing
        path = TourPath(packed_targets(packing, shortest_cycle(packing).order))
        packed, random = coverage(path).at(path.length)
        value = least_squared_distance(packing)
        print(f"| G({m},2) | {N} | {value:.4f} | {path.length:.1f} | {packed:.3f} | {random:.3f} |")


if __name__ == "__main__":
    main()
