"""Search for the least energy of each number of lines in R³, which `directions score` compares shells with.

A value in resources/directions/least_energy.csv is replaced only by a lower one, so runs add up.
"""

import argparse

import grassview
from grassview.base.atomic import atomic_path
from grassview.base.paths import resource_path
from grassview.directions.best_known import ENERGIES, least_energy
from grassview.directions.measures import energy

COUNTS = range(2, 301)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=1.0, help="the most for each count (default 1)")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=1)
    settings = vars(parser.parse_args())
    lines = ["N,energy"]
    for count in COUNTS:
        result = grassview.optimize(3, 1, count, objective="energy", agree=8, **settings)
        found = energy(result.packing.bases[:, 0])
        lines.append(f"{count},{min(found, least_energy(count) or found):.10g}")
    with atomic_path(resource_path(*ENERGIES)) as draft:
        draft.write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
