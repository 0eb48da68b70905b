"""Make the environment if need be, and run every test. With arguments, run just pytest with those."""

import os
import subprocess
import sys
import tempfile
from typing import NamedTuple

from bootstrap import ROOT, prepare


class Job(NamedTuple):
    title: str
    command: list[str]
    variables: dict[str, str]


def together(jobs: list[Job]) -> bool:
    """Run commands side by side, and print what each said once it has ended."""
    running = []
    for title, command, variables in jobs:
        log = tempfile.TemporaryFile()  # noqa: SIM115 - closed below
        process = subprocess.Popen(command, cwd=ROOT, env=os.environ | variables, stdout=log, stderr=log)
        running.append((title, process, log))
    for title, process, log in running:
        with log:
            process.wait()
            log.seek(0)
            print(f"== {title}\n{log.read().decode(errors='replace')}", end="", flush=True)
    return all(process.returncode == 0 for _, process, _ in running)


def main() -> int:
    python = str(prepare(testing=True))
    pytest = [python, "-m", "pytest", "-q"]
    screen = ["xvfb-run", "-a", "-s", "-screen 0 1600x1000x24"] if sys.platform == "linux" else []
    if sys.argv[1:]:
        return subprocess.call([*screen, *pytest, *sys.argv[1:]], cwd=ROOT)
    compile_parts = [python, "-m", "grassview.gui.warming"]
    search_parts = ["search", "paper", "energy", "subsets", "metrics"]
    with_opengl = {"QT_QPA_PLATFORM": "xcb", "GRASSVIEW_EXPECT_GL": "1"} if screen else {}
    painting = [f"tests/gui/test_{name}.py" for name in ("spheres", "window")]
    # The window's tests take a core of their own.
    workers = str(min(4, max(1, (os.cpu_count() or 1) - 1)))
    rounds = [
        [
            Job("compiling the search", [*compile_parts, *search_parts], {}),
            Job("compiling the rest", [*compile_parts, "tour", "cycle", "matching"], {}),
        ],
        [
            Job("the window, with OpenGL", [*screen, *pytest, "tests/gui"], with_opengl),
            Job("its painting, without OpenGL", [*pytest, *painting], {"QT_QPA_PLATFORM": "offscreen"}),
            Job("everything else", [*pytest, "--ignore=tests/gui", "-n", workers], {}),
        ],
    ]
    passed = [together(jobs) for jobs in rounds]
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
