"""Commands that change what is looked at, and not the packing: views, selection, cameras and options."""

from collections.abc import Callable

from grassview.gui.model.document import Document
from grassview.render.spheres.binocular import SIDES
from grassview.render.spheres.camera import Camera
from grassview.render.spheres.portrait import first_cameras


class ViewCommands:
    def __init__(self, document: Document) -> None:
        self._document = document
        self.show_view = document.show_view
        self.show_workspace = document.show_workspace
        self.point_at = document.point_at

    def pick(self, *indices: int, adding: bool = False) -> None:
        """Select these subspaces, or with `adding` keep the last selected one beside them."""
        self._document.select(*(self._document.selection if adding else ()), *indices)

    def select_next(self, step: int) -> None:
        document = self._document
        document.point_at(None)
        document.select(
            (document.selection[-1] + step if document.selection else min(step, 0)) % document.packing.N
        )

    def select_second(self) -> None:
        """Keep the first selected subspace, and move the second on to the next."""
        document = self._document
        first = document.selection[0]
        second = (document.selection[-1] + 1) % document.packing.N
        document.select(first, (second + (second == first)) % document.packing.N)

    def toggle(self, option: str) -> None:
        self._document.set_options({option: not self._document.options[option]})

    def _move_camera(self, key: str, move: Callable[[Camera], Camera]) -> None:
        document = self._document
        keys = list(SIDES) if key in SIDES and document.options["linked"] else [key]
        document.set_cameras({each: move(document.camera(each)) for each in keys})

    def orbit(self, key: str, across: float, down: float) -> None:
        self._move_camera(key, lambda camera: camera.orbited(across, down))

    def zoom(self, key: str, factor: float) -> None:
        self._move_camera(key, lambda camera: camera.zoomed(factor))

    def reset_cameras(self) -> None:
        document = self._document
        document.set_cameras(dict.fromkeys(document.cameras, Camera()) | first_cameras(document.packing))
