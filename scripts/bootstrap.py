"""Makes the project's environment with nothing but Python. `start.py` and `test.py` use it."""

import ctypes
import hashlib
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


class _Manager(NamedTuple):
    """A package manager's words for installing, and its names for what we need."""

    install: str
    qt: str
    virtual_screen: str
    for_tests: dict[str, str]  # the package of each program that some tests use


_MANAGERS = {
    "apt-get": _Manager(
        install="install -y",
        qt="libegl1 libgl1 libgl1-mesa-dri libglib2.0-0 libdbus-1-3 libfontconfig1 fontconfig "
        "fonts-dejavu-core libxkbcommon-x11-0 libx11-xcb1 libxcb-cursor0 libxcb-icccm4 libxcb-image0 "
        "libxcb-keysyms1 libxcb-randr0 libxcb-render-util0 libxcb-shape0 libxcb-xkb1",
        virtual_screen="xvfb xauth",
        for_tests={"chromium": "chromium", "chromedriver": "chromium-driver", "dirstat": "mrtrix3"},
    ),
    "dnf": _Manager(
        install="install -y",
        qt="mesa-libEGL mesa-libGL mesa-dri-drivers glib2 dbus-libs fontconfig dejavu-sans-fonts "
        "libxkbcommon-x11 xcb-util-cursor xcb-util-image xcb-util-keysyms xcb-util-renderutil xcb-util-wm",
        virtual_screen="xorg-x11-server-Xvfb xorg-x11-xauth",
        for_tests={"chromium": "chromium", "chromedriver": "chromedriver"},
    ),
    "pacman": _Manager(
        install="-S --needed --noconfirm",
        qt="mesa libglvnd glib2 dbus fontconfig ttf-dejavu libxkbcommon-x11 xcb-util-cursor xcb-util-image "
        "xcb-util-keysyms xcb-util-renderutil xcb-util-wm",
        virtual_screen="xorg-server-xvfb xorg-xauth",
        for_tests={"chromium": "chromium"},
    ),
}
_LIBRARIES = (
    "EGL.so.1 GL.so.1 glib-2.0.so.0 dbus-1.so.3 fontconfig.so.1 xkbcommon-x11.so.0 X11-xcb.so.1 "
    "xcb-cursor.so.0 xcb-icccm.so.4 xcb-image.so.0 xcb-keysyms.so.1 xcb-randr.so.0 xcb-render-util.so.0 "
    "xcb-shape.so.0 xcb-xkb.so.1"
)


def _install(manager: str, packages: str, needed: bool = True) -> None:
    """As root or with a sudo that asks for no password. Otherwise print the line, and stop if `needed`."""
    commands = [[manager, *_MANAGERS[manager].install.split(), *packages.split()]]
    if manager == "apt-get":
        commands.insert(0, ["apt-get", "update"])
    prefix = [] if os.geteuid() == 0 else ["sudo", "-n"]
    allowed = not prefix or (
        shutil.which("sudo") and not subprocess.run([*prefix, "true"], capture_output=True).returncode
    )
    if allowed:
        print(f"Installing system packages: {packages}", flush=True)
        quiet = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        # A failed update need not stop the install, so only the last command counts.
        statuses = [
            subprocess.run(prefix + each, env=quiet, stdout=subprocess.DEVNULL).returncode
            for each in commands
        ]
        if statuses[-1] == 0:
            return
    line = " && ".join(shlex.join(["sudo", *command]) for command in commands)
    if needed:
        sys.exit(f"Some system packages are missing. Run this, and then try again:\n\n    {line}\n")
    print(f"Some tests will be skipped for want of these packages:\n\n    {line}\n", flush=True)


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _has_fonts() -> bool:
    return bool(shutil.which("fc-list") and subprocess.run(["fc-list"], capture_output=True).stdout)


def _system_packages(virtual_screen: bool) -> None:
    missing = [f"lib{name}" for name in _LIBRARIES.split() if not _loads(f"lib{name}")]
    missing += [] if _has_fonts() else ["a font"]
    no_screen = [name for name in ("xvfb-run", "xauth") if virtual_screen and not shutil.which(name)]
    if not missing and not no_screen:
        return
    manager = next(filter(shutil.which, _MANAGERS), None)
    if manager is None:
        sys.exit(
            f"Install these with your package manager, and then try again: {', '.join(missing + no_screen)}"
        )
    names = _MANAGERS[manager]
    _install(manager, f"{names.qt} {names.virtual_screen}" if no_screen else names.qt)


def _programs_for_tests() -> None:
    """Chromium tests the web page, and MRtrix the gradient tables. Without them, those tests are skipped."""
    manager = next(filter(shutil.which, _MANAGERS), None)
    if manager is None:
        return
    packages = _MANAGERS[manager].for_tests
    missing = [package for program, package in packages.items() if not shutil.which(program)]
    if missing:
        _install(manager, " ".join(missing), needed=False)


def _create() -> None:
    command = [sys.executable, "-m", "venv", "--clear", str(ENVIRONMENT)]
    if subprocess.run(command, capture_output=True).returncode:
        # Debian and Ubuntu package venv apart from Python.
        if shutil.which("apt-get"):
            _install("apt-get", "python{}.{}-venv".format(*sys.version_info))
        if subprocess.run(command).returncode:
            sys.exit("Python could not make a virtual environment.")


def prepare(testing: bool) -> Path:
    """Bring the environment up to date with pyproject.toml, and return its Python."""
    if sys.version_info < (3, 11):  # noqa: UP036 - this runs before anything checks the version
        sys.exit(f"grassview needs Python 3.11 or newer, and this is {sys.version.split()[0]}.")
    if sys.platform == "linux":
        _system_packages(virtual_screen=testing)
        if testing:
            _programs_for_tests()
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()[:16]
    stamp = ENVIRONMENT / f"{'test' if testing else 'start'}-{digest}"
    if not (stamp.exists() and PYTHON.exists()):
        if not PYTHON.exists() or subprocess.run([PYTHON, "-m", "pip", "-V"], capture_output=True).returncode:
            _create()
        print("Installing into .venv. The first time takes a minute or two.", flush=True)
        target = ".[dev]" if testing else "."
        # An older wheel is better than a newer source: numba's latest has no wheel for an Intel Mac.
        install = [PYTHON, "-m", "pip", "install", "--quiet", "--prefer-binary", "--editable", target]
        if subprocess.run(install, cwd=ROOT).returncode:
            sys.exit("pip could not install the dependencies; its message is above.")
        stamp.touch()
    return PYTHON
