"""Lines as antipodal pairs of points: on the sphere in R³, and toured in higher dimensions."""

import numpy as np

from grassview.base.arrays import Floats
from grassview.geometry import Packing
from grassview.gui.commands.editing import EditCommands
from grassview.gui.commands.viewing import ViewCommands
from grassview.gui.model.document import Document, of_lines
from grassview.gui.spheres.canvas import SphereCanvas
from grassview.gui.spheres.shadow_tour import ShadowTour
from grassview.gui.views.view import View
from grassview.gui.widgets.parts import Actions
from grassview.render.spheres.lines import (
    add_symmetry,
    directions,
    free_points_scene,
    lines_scene,
    shadows_scene,
)
from grassview.render.spheres.shapes import SphereScene


class LinesCanvas(SphereCanvas):
    def __init__(self, document: Document, viewing: ViewCommands, editing: EditCommands) -> None:
        super().__init__(document, "Lines as antipodal points on a sphere", viewing, editing)
        self._shadows = ShadowTour(self)

    def draggable(self) -> bool:
        return self.document.packing.m <= 3

    def moved(self, camera: str, dot: int, point: Floats, packing: Packing) -> Packing:
        line = point[: packing.m]
        if not line.any():
            return packing
        return packing.replace(
            dot % packing.N, line[None] if packing.n == 1 else np.linalg.svd(line[None]).Vh[1:]
        )

    def scenes(self) -> list[SphereScene]:
        document = self.document
        packing, measured, look = document.packing, document.measured, document.look
        if not of_lines(document):
            return []
        if packing.m > 3:
            shadows = self._shadows.project(directions(packing), moving=document.focus is None)
            space = packing.grassmannian.ambient(typeset=True)
            return [
                shadows_scene(
                    shadows, f"A tour of three-dimensional shadows of {space}. Point at a line to hold it."
                )
            ]
        eye = document.camera("lines").eye
        scene = lines_scene(packing, measured, look, eye)
        if packing.m == 2:
            return [scene]
        if look.options["axes"] and document.structure and (group := document.structure.groups.point_group):
            add_symmetry(scene, group, look.theme)
        if not look.options["free"] or measured is None:
            return [scene]
        scene.caption = f"{packing.N} lines: {np.degrees(measured.least_angle):.4f}°"
        if document.free_points is None:
            return [scene, SphereScene("lines", f"Arranging {2 * packing.N} free points…")]
        return [scene, free_points_scene(*document.free_points, look, eye)]


class LinesView(View):
    def __init__(
        self, document: Document, actions: Actions, viewing: ViewCommands, editing: EditCommands
    ) -> None:
        super().__init__(document, actions)
        tools = "caps", "contacts", "diameters", "hull", "labels", "axes", "free"
        self.arrange(
            LinesCanvas(document, viewing, editing), *tools, hint="In R³, drag a point to move its line."
        )
