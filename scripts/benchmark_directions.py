"""Gradient tables beside MRtrix3's dirgen, dirflip and dirorder, and beside Cheng's published schemes.

Everything runs on one core, and times are processor seconds. The default takes about two minutes; `--full`
adds the large sizes and takes about eight.
"""

import argparse
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from grassview import optimize
from grassview.base.arrays import Floats
from grassview.directions import measures
from grassview.directions.arrange import arrange_gradients
from grassview.directions.design import design_gradients
from grassview.directions.score import score_gradients
from grassview.directions.table import GradientTable
from grassview.files.gradients import read_gradients

# Cheng's score of his schemes of three equal shells (DiffusionMRITool/dmritool-MultiShellSampling).
CHENG_DEG = {5: 47.165, 10: 34.167, 15: 28.398, 20: 22.934, 25: 21.465, 28: 20.456, 90: 11.158}


def child_seconds(*words: object) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([str(word) for word in words], check=True, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def mrtrix(tool: str, source: object, target: Path, *options: object) -> tuple[Floats, float]:
    """The directions that one of MRtrix's tools writes, and its time."""
    seconds = child_seconds(tool, source, target, "-cartesian", "-quiet", "-force", "-nthreads", 0, *options)
    return read_gradients(target).directions, seconds


def one_shell(folder: Path, full: bool) -> None:
    optimize(3, 1, 20, objective="energy", starts=30, jobs=1)
    print(
        "| N | dirgen's energy | ours | dirgen, s | ours to reach it, s | ratio |\n|---|---|---|---|---|---|"
    )
    for count in (6, 12, 20, 30, 45, 60, 90, 128, *((200, 300) if full else ())):
        directions, theirs = mrtrix("dirgen", count, folder / "dirgen.txt")
        energy = measures.energy(directions)
        times = []
        energies = []
        for seed in range(5):
            began = time.process_time()
            # The target allows for rounding in the sum, where both find the same optimum.
            result = optimize(
                3, 1, count, objective="energy", target=energy * (1 + 1e-11), seconds=30, seed=seed, jobs=1
            )
            times.append(time.process_time() - began)
            energies.append(measures.energy(result.packing.bases[:, 0]))
        ours = float(np.median(times))
        print(
            f"| {count} | {energy:.4f} | {max(energies):.4f} | "
            f"{theirs:.2f} | {ours:.3f} | {theirs / ours:.1f} |"
        )
    print("Ours: the worst energy and the median time of five seeds.")


def three_shells(_folder: Path, full: bool) -> None:
    print("| A shell | Cheng's score | ours |\n|---|---|---|")
    for count, published in CHENG_DEG.items():
        if count < 90 or full:
            shells = dict.fromkeys((1000, 2000, 3000), count)
            table = design_gradients(shells, objective="angle", seconds=10 if count < 90 else 60, jobs=1)
            print(f"| {count} | {published:.3f}° | {score_gradients(table).cheng_score_deg:.3f}° |")


def prefix_ratios(ours: Floats, theirs: Floats) -> str:
    """For each order: the geometric mean over prefixes of our condition number over theirs, and the worst."""
    ratios: dict[int, list[float]] = {}
    for length in range(6, len(ours)):
        other = measures.condition_numbers(theirs[:length])
        for order, number in measures.condition_numbers(ours[:length]).items():
            ratios.setdefault(order, []).append(number / other[order])
    return ", ".join(
        f"{order}: {np.exp(np.mean(np.log(each))):.2f} ({max(each):.2f})" for order, each in ratios.items()
    )


def arranging(folder: Path, full: bool) -> None:
    print("| N | dirflip's asymmetry | ours | Condition ratio by order: mean (worst) | theirs, s | ours, s |")
    print("|---|---|---|---|---|---|")
    for count in (30, 45, 60, *((90,) if full else ())):
        source = folder / "dirgen.txt"
        directions, _ = mrtrix("dirgen", count, source)
        flipped, flipping = mrtrix("dirflip", source, folder / "flipped.txt", "-permutations", 10**6)
        ordered, ordering = mrtrix("dirorder", source, folder / "ordered.txt")
        began = time.process_time()
        ours = arrange_gradients(GradientTable(directions, [1000] * count)).directions
        seconds = time.process_time() - began
        print(
            f"| {count} | {measures.asymmetry(flipped):.4f} | {measures.asymmetry(ours):.4f} | "
            f"{prefix_ratios(ours, ordered)} | {flipping + ordering:.1f} | {seconds:.1f} |"
        )
        if count == 60:
            firsts = [
                [round(measures.condition_numbers(each[:length])[4], 2) for length in (20, 30, 45)]
                for each in (ordered, ours)
            ]
    print(f"Order 4 for the first 20, 30 and 45 of 60: dirorder {firsts[0]}, ours {firsts[1]}.")


def large(folder: Path, _full: bool) -> None:
    path = folder / "large.b"
    shells = [f"{b}:200" for b in range(1000, 6000, 1000)]
    command = (sys.executable, "-m", "grassview", "directions", "design", "--jobs", 1, "-o", path)
    child_seconds(*command, "--shell", "1000:6", "2000:6", "--b0", 1, "--starts", 1)
    began = time.perf_counter()
    seconds = child_seconds(*command, "--shell", *shells, "--b0", 50)
    waited = time.perf_counter() - began
    megabytes = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    score = score_gradients(read_gradients(path))
    print(
        f"5 shells of 200: {seconds:.1f} s ({waited:.1f} s on the clock), {megabytes:.0f} MB; least angles "
        f"{min(shell.min_angle_deg or 0 for shell in score.shells):.2f}° within shells and "
        f"{score.combined.min_angle_deg:.2f}° over all; order-8 condition at most "
        f"{max(shell.conditions[8] for shell in score.shells):.3f}; {len(score.warnings)} warnings"
    )


PARTS = {"energy": one_shell, "shells": three_shells, "arrange": arranging, "large": large}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--part", action="append", choices=PARTS, help="default: all")
    parser.add_argument("--full", action="store_true", help="add the large sizes")
    arguments = parser.parse_args()
    if not shutil.which("dirgen"):
        parser.error("MRtrix3 is not installed: on Debian, apt-get install mrtrix3")
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.part or PARTS:
            PARTS[name](Path(folder), arguments.full)
            print(flush=True)


if __name__ == "__main__":
    main()
