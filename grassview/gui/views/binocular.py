"""Planes in R⁴ as matched points on two spheres, with the diagram of their matching between."""

from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPen

from grassview.base.arrays import Floats
from grassview.geometry import Packing, binocular_code, from_binocular_code
from grassview.gui.commands.editing import EditCommands
from grassview.gui.commands.matching import MatchCommands
from grassview.gui.commands.viewing import ViewCommands
from grassview.gui.model.document import Document, of_planes_in_four
from grassview.gui.spheres.canvas import SphereCanvas, pixel_of
from grassview.gui.theme import faded
from grassview.gui.tour.moving_plane import add_moving_plane
from grassview.gui.views.view import View
from grassview.gui.widgets.canvas import Align
from grassview.gui.widgets.parts import Actions
from grassview.render.spheres.binocular import SIDES, Cameras, Codes, binocular_scenes, position_colours
from grassview.render.spheres.matching import MatchingDiagram, diagram_box, diagram_width, matching_diagram
from grassview.render.spheres.shapes import SphereScene, subspace_colours
from grassview.render.spheres.sketch import Sketch


@dataclass
class _HeldLink:
    plane: int
    start: Floats
    pointer: Floats | None = None  # once it has been dragged


class BinocularCanvas(SphereCanvas):
    def __init__(
        self, document: Document, viewing: ViewCommands, editing: EditCommands, matching: MatchCommands
    ) -> None:
        super().__init__(document, "Left and right binocular codes, and their matching", viewing, editing)
        self._matching = matching
        self.diagram: MatchingDiagram | None = None
        self._drawn: tuple[Codes, Cameras, Floats] | None = None
        self._held: _HeldLink | None = None
        document.touring.moved.connect(self.refresh_soon)

    def gap(self) -> float:
        return diagram_width(self.width(), self.document.packing.N)

    def dot_size(self, radius: float) -> float:
        return min(1.15 * super().dot_size(radius), 10.5)

    def moved(self, camera: str, dot: int, point: Floats, packing: Packing) -> Packing:
        index = dot % packing.N
        code = dict(zip(SIDES, binocular_code(packing[index]), strict=True))
        code[camera] = point if dot < packing.N else -point
        return packing.replace(index, from_binocular_code(code["left"], code["right"]))

    def _colours(self, left: Floats) -> Floats:
        structure = self.document.structure
        symmetry = structure.groups.symmetry if structure else None
        if not self.document.options["by_orbit"] or symmetry is None or not symmetry.orbits:
            return position_colours(left, self.document.camera("left"))
        colours = np.empty((len(left), 4))
        orbits = sorted(symmetry.orbits, key=len, reverse=True)
        for orbit, colour in zip(orbits, subspace_colours(len(orbits)), strict=True):
            colours[list(orbit)] = colour
        return np.tile(colours, (2, 1))

    def scenes(self) -> list[SphereScene]:
        document = self.document
        self._drawn = None
        if not of_planes_in_four(document):
            return []
        codes = binocular_code(document.packing)
        colours = self._colours(codes[0])
        contacts = document.options["contacts" if document.workspace == "optimize" else "plane_contacts"]
        look = replace(document.look, options={"contacts": contacts})
        cameras = document.camera("left"), document.camera("right")
        scenes = binocular_scenes(codes, document.measured, look, cameras, colours)
        self._drawn = codes, cameras, colours
        tour = document.touring.current
        if tour is not None and tour.route.packing == document.packing:
            add_moving_plane(scenes, tour, look.theme, 0.8)
        return scenes

    def between(self) -> list[Sketch]:
        self.diagram = None
        if self._drawn is None or not self.gap():
            return []
        left, right = self.sketches
        self.diagram = matching_diagram(
            *self._drawn, self.document.look, diagram_box(left, right), self.settled
        )
        box = left.box[2], 0, self.gap(), self.height()
        return [replace(left, scene=SphereScene(""), box=box, shapes=self.diagram.shapes, marks=None)]

    def overlay(self, painter: QPainter) -> None:
        if (diagram := self.diagram) is None:
            return
        theme = self.document.theme
        box = diagram_box(*self.sketches)
        if self.document.focus is not None:
            self._join_to_spheres(painter, diagram, self.document.focus)
        painter.setFont(self.sized_font(0.8))
        for place, text in diagram.labels:
            self.write(painter, QPointF(*place), text, theme.muted, Align.AlignHCenter)
        for line, text in enumerate(("+  upper end with upper end", "−  upper end with lower end")):
            self.write(painter, QPointF(box[0] + 12, box[1] + box[3] + 14 + 13 * line), text, theme.muted)
        if self._held is not None and self._held.pointer is not None:
            painter.setPen(QPen(QColor(theme.text), 2.5))
            painter.drawLine(QLineF(*diagram.links[self._held.plane, 0], *self._held.pointer))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawEllipse(QPointF(*diagram.links[diagram.right_end_at(self._held.pointer), -1]), 8, 8)

    def _join_to_spheres(self, painter: QPainter, diagram: MatchingDiagram, plane: int) -> None:
        """From each end of a link to the point that it stands for."""
        painter.setPen(QPen(faded(self.document.theme.text, 0.6), 1.2, Qt.PenStyle.DotLine))
        for sketch, dots, end in zip(self.sketches, diagram.dots, diagram.links[plane, [0, -1]], strict=True):
            if sketch.marks is not None:
                line = QLineF(*end, *sketch.marks.places[dots[plane]])
                line.setLength(line.length() - sketch.marks.radii[dots[plane]] - 3)
                painter.drawLine(line)

    def _link_at(self, event: QMouseEvent) -> int | None:
        fits = self.diagram is not None and len(self.diagram.links) == self.document.packing.N
        return self.diagram.link_at(pixel_of(event)) if self.diagram and fits else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (plane := self._link_at(event)) is not None:
            self._held = _HeldLink(plane, pixel_of(event))
        else:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held is not None:
            if np.linalg.norm(pixel_of(event) - self._held.start) > 4:
                self._held.pointer = pixel_of(event)
                self.update()
        elif not event.buttons() and (plane := self._link_at(event)) is not None:
            self.point_at(plane)
        else:
            super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        held = self._held
        self._held = None
        if held is None or self.diagram is None:
            super().mouseReleaseEvent(event)
        elif held.pointer is None:
            self.click(held.plane, event)
        else:
            self.update()
            # A link that is let go away from the diagram stays as it was.
            near = abs(held.pointer[0] - self.diagram.links[0, -1, 0]) < self.gap()
            other = self.diagram.right_end_at(held.pointer)
            if near and other != held.plane:
                self._matching.swap_partners(held.plane, other)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if (plane := self._link_at(event)) is not None:
            self._matching.flip_sign(plane)
        else:
            super().mouseDoubleClickEvent(event)


class BinocularView(View):
    def __init__(
        self,
        document: Document,
        actions: Actions,
        viewing: ViewCommands,
        editing: EditCommands,
        matching: MatchCommands,
    ) -> None:
        super().__init__(document, actions)
        tools = "by_orbit", "plane_contacts", "labels", "linked", "swap", "flip", "solve"
        canvas = BinocularCanvas(document, viewing, editing, matching)
        self.arrange(canvas, *tools, hint="Drag a link to swap partners.")
