"""Module paths that an earlier release offered, and where their contents live now.

Importing an old path gives the new module itself, so there is one copy of every class.
"""

import importlib
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "grassview.files.figure": "grassview.render.figure",
    "grassview.files.movies": "grassview.render.movies",
    "grassview.files.stills": "grassview.render.stills",
    "grassview.tour.colouring": "grassview.data.colouring",
    "grassview.tour.dataset": "grassview.data.dataset",
    "grassview.tour.palette": "grassview.render.palette",
    "grassview.tour.raster": "grassview.render.raster",
    "grassview.tour.scene": "grassview.render.scene",
    "grassview.tour.table": "grassview.data.table",
    "grassview.tour.view": "grassview.render.viewport",
}
# For an old path: the names that it held, and that its new module lacks, each with its present home.
RENAMED = {
    "grassview.tour.scene": {"View": "grassview.render.viewport.Viewport"},
    "grassview.tour.view": {"View": "grassview.render.viewport.Viewport"},
}


class _Forwarder:
    """Python's import system asks this finder and loader last, for modules that have no file."""

    def find_spec(self, name: str, _path: object = None, _target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, _spec: ModuleSpec) -> None:
        return None

    def exec_module(self, placeholder: ModuleType) -> None:
        old_path = placeholder.__name__
        module = importlib.import_module(MOVED[old_path])
        for old_name, home in RENAMED.get(old_path, {}).items():
            path, _, name = home.rpartition(".")
            setattr(module, old_name, getattr(importlib.import_module(path), name))
        sys.modules[old_path] = module


def install() -> None:
    sys.meta_path.append(_Forwarder())
