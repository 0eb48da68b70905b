"""Real lines as antipodal pairs of points, toured above R³, and lines in C² on the Bloch sphere."""

import numpy as np

from grassview.base.arrays import Floats, Ints
from grassview.directions.table import GradientTable
from grassview.geometry import Field, Packing
from grassview.geometry.bloch import from_bloch_point
from grassview.gui.commands.editing import EditCommands
from grassview.gui.commands.viewing import ViewCommands
from grassview.gui.model.document import Document, is_real, of_lines, of_three_dimensions
from grassview.gui.spheres.canvas import SphereCanvas
from grassview.gui.spheres.shadow_tour import ShadowTour
from grassview.gui.views.view import View
from grassview.gui.widgets.parts import Actions
from grassview.render.spheres.gradients import (
    GLASS,
    add_faults,
    add_near_duplicates,
    direction_dots,
    table_scene,
)
from grassview.render.spheres.lines import (
    add_symmetry,
    directions,
    fits_one_sphere,
    free_points_scene,
    lines_scene,
    shadows_scene,
)
from grassview.render.spheres.shapes import SphereScene, subspace_colours

_LEGEND = "● direction     ○ its opposite     ▬ a shell's closest pair     ◌ its largest hole"


class LinesCanvas(SphereCanvas):
    def __init__(self, document: Document, viewing: ViewCommands, editing: EditCommands) -> None:
        super().__init__(document, "Lines as points on a sphere", viewing, editing)
        self._shadows = ShadowTour(self)
        document.place_changed.connect(lambda _: self.refresh())

    def draggable(self) -> bool:
        return fits_one_sphere(self.document.packing)

    def moved(self, camera: str, dot: int, point: Floats, packing: Packing) -> Packing:
        if packing.field is Field.COMPLEX:
            return packing.replace(dot, from_bloch_point(point))
        shown = self._shown()
        far_end, place = divmod(dot, len(shown))
        line = (-point if far_end else point)[: packing.m]
        if not line.any():
            return packing
        return packing.replace(
            shown[place], line[None] if packing.n == 1 else np.linalg.svd(line[None]).Vh[1:]
        )

    def _shown(self) -> Ints:
        """The lines that have dots: all, unless a gradient table is cut short or down to one shell."""
        document = self.document
        view = document.table_view
        shown = np.arange(document.packing.N)
        if document.workspace != "explore":
            return shown
        shown = shown[: view.first]
        return (
            shown
            if view.shell is None
            else shown[document.members.shell_of(document.packing.N)[shown] == view.shell]
        )

    def _table_scene(self, table: GradientTable, eye: Floats) -> SphereScene:
        document = self.document
        look = document.look
        palette = subspace_colours(len(table.shells))
        colours = palette[table.shell_of]
        lines = directions(document.packing)
        if document.workspace != "explore":
            scene = lines_scene(document.packing, document.measured, look, eye, colours)
            scene.dots = direction_dots(lines, self._shown(), colours)
            scene.glass = GLASS
            return scene
        # During a drag or a slide the marks lag a frame behind, which is calmer than their blinking.
        scores = document.latest_scores
        if scores is None or scores.table is not table or (document.moment and document.moving):
            return table_scene(lines, self._shown(), colours, look, eye, None)
        shells = dict(zip(scores.shell_numbers, scores.score.shells, strict=True))
        chosen = document.table_view.shell
        together = scores.score.combined if chosen is None else shells.get(chosen)
        least = (
            None if together is None or together.min_angle_deg is None else np.radians(together.min_angle_deg)
        )
        scene = table_scene(lines, self._shown(), colours, look, eye, least)
        scene.caption = _LEGEND
        if together is not None:
            add_near_duplicates(scene, lines, together, look)
        for number, shell in shells.items():
            if chosen in (None, number) and look.options["contacts"]:
                add_faults(scene, lines, shell, palette[number], look)
        return scene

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
        table = document.members.table
        scene = lines_scene(packing, measured, look, eye) if table is None else self._table_scene(table, eye)
        if not of_three_dimensions(document):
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
        self.arrange(LinesCanvas(document, viewing, editing), *tools)
        document.committed.connect(self._say_how)
        self._say_how()

    def _say_how(self) -> None:
        self.set_hint(f"In {'R³' if is_real(self.document) else 'C²'}, drag a point to move its line.")
