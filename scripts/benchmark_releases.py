"""What the search reaches in one second on one core, as the mean of three seeds.

It uses only public names, so that it also runs with an earlier release on PYTHONPATH.
"""

import statistics

import grassview

CELLS = {
    "chordal": [
        (3, 1, 20), (3, 1, 45), (3, 1, 200), (5, 1, 30), (9, 1, 45),
        (4, 2, 21), (5, 2, 30), (7, 2, 37), (6, 3, 30), (8, 3, 45),
    ],
    "geodesic": [(4, 2, 14)],
    "max-angle": [(5, 2, 20)],
}  # fmt: skip

if __name__ == "__main__":
    print(f"grassview {grassview.__version__}")
    for metric, cells in CELLS.items():
        for cell in cells:
            values = [
                grassview.optimize(*cell, metric=metric, seconds=1, jobs=1, seed=seed).value
                for seed in range(3)
            ]
            print(f"{cell!s:<12}{metric:<10} {statistics.mean(values):.6f}", flush=True)
