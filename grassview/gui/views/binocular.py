"""Planes in R⁴ as matched points on two spheres."""

import numpy as np
from PySide6.QtCore import QPointF, Qt, QTimer
from PySide6.QtGui import QPainter, QPainterPath, QPen

from grassview.base.arrays import Floats, Ints
from grassview.geometry import Packing, binocular_code, from_binocular_code
from grassview.gui.model.document import Document
from grassview.gui.spheres.paint_qt import qcolours
from grassview.gui.spheres.scene import (
    Dots,
    Scene,
    Strokes,
    antipodal,
    arcs,
    graticule,
    rgba,
    subspace_colours,
    unit,
)
from grassview.gui.spheres.stage import Stage
from grassview.gui.views.view import View
from grassview.gui.workbench import Workbench

_SIDES = {"left": "Left code ±ℓ", "right": "Right code ±r"}
_TRAIL = 40
_MOST_CONTACTS = 400


def _pair_arcs(codes: tuple[Floats, Floats], side: int, pairs: Ints) -> Floats:
    """Arcs of φ or ψ, with the signs for which φ + ψ ≤ π."""
    first, second = pairs.T
    signs = np.where(sum(np.sum(code[first] * code[second], axis=1) for code in codes) < -1e-9, -1, 1)
    return antipodal(arcs(codes[side][first], signs[:, None] * codes[side][second]))


class BinocularStage(Stage):
    """Filled dots are (ℓ, r) and hollow ones (−ℓ, −r). A `small` stage only shows the tour."""

    def __init__(self, document: Document, small: bool = False) -> None:
        super().__init__(document, "Left and right binocular codes")
        self.small, self.draggable = small, not small
        # The moving plane is a side show, and need not keep up with the tour's own frame rate.
        self._pace = QTimer(self, singleShot=True, interval=45)
        self._pace.timeout.connect(self.refresh)
        document.touring.moved.connect(self._follow_tour)

    def _follow_tour(self) -> None:
        if self.isVisible() and not self._pace.isActive():
            self._pace.start()

    def dot_size(self, radius: float) -> float:
        return 2.4 if self.small else min(1.25 * super().dot_size(radius), 10.5)

    def margin(self, side: float) -> float:
        return 6 if self.small else min(30.0, side / 12)

    def moved(self, camera: str, dot: int, point: Floats) -> Packing:
        packing = self.document.packing
        index, sign = dot % packing.N, 1 if dot < packing.N else -1
        code = dict(zip(_SIDES, binocular_code(packing[index]), strict=True)) | {camera: sign * point}
        return packing.replace(index, from_binocular_code(code["left"], code["right"]))

    def _touring(self) -> tuple[Floats, Floats] | None:
        """The codes of the tour's plane and of those that it has just left, each (K, 3)."""
        tour = self.document.tour
        if tour is None or (plane := tour.plane_in_four) is None:
            return None
        if not self.small and tour.route.packing != self.document.packing and not self.document.live:
            return None
        player, planes = tour.player, plane[None]
        if player.on_path:
            behind = player.path.frames(player.distance - np.linspace(0, 1.2, _TRAIL))
            planes = behind[:, :, tour.columns]
        return binocular_code(planes)

    def scenes(self) -> list[Scene]:
        document, theme = self.document, self.document.theme
        packing = document.tour and document.tour.route.packing if self.small else document.packing
        scenes = [
            Scene(key, caption, crowding=1.5, far_labels=True, strokes=[graticule(theme.muted)])
            for key, caption in _SIDES.items()
        ]
        if packing and packing.space[:2] == (4, 2):
            self._add_codes(scenes, packing)
        if (moving := self._touring()) is not None:
            for scene, trail in zip(scenes, moving, strict=True):
                pieces = np.stack([trail[:-1], trail[1:]], axis=1)
                fading = rgba(theme.text) * np.column_stack(
                    [np.ones((len(pieces), 3)), np.linspace(0.9, 0, len(pieces))]
                )
                scene.strokes.append(Strokes(antipodal(pieces), np.tile(fading, (2, 1)), 2.2))
                colours, size = np.tile(rgba(theme.text), (2, 1)), 2 if self.small else 0.8
                scene.dots.append(Dots(antipodal(trail[:1]), np.full(2, -1), colours, size=size))
        return scenes

    def _add_codes(self, scenes: list[Scene], packing: Packing) -> None:
        document, N, codes = self.document, packing.N, binocular_code(packing)
        facts, focus = (None, None) if self.small else (document.facts, document.focus)
        colours, pairs = subspace_colours(N), np.zeros((0, 2), dtype=np.int64)
        # A few limiting pairs stand out, and a whole contact graph recedes.
        few = facts is not None and len(facts.contacts) <= N
        at_rest = facts is not None and not document.live and len(facts.contacts) <= _MOST_CONTACTS
        look = (
            (rgba(document.theme.warning), 2.0) if few else (rgba(document.theme.muted, min(0.3, 4 / N)), 1.0)
        )
        if facts is not None and focus is not None:
            neighbours = facts.neighbours(focus)
            colours[:, 3] = np.where(
                np.isin(np.arange(N), [*neighbours, focus, *document.selection]), 1, 0.22
            )
            pairs, look = (
                np.column_stack([np.full(len(neighbours), focus), neighbours]),
                (colours[focus] * [1, 1, 1, 0.75], 1.8),
            )
        elif facts is not None and document.options["contacts"] and (few or at_rest):
            pairs = facts.contacts
        owners = np.full(2 * N, -1) if self.small else np.tile(np.arange(N), 2)
        for side, scene in enumerate(scenes):
            hollow = None if self.small else np.arange(2 * N) >= N
            scene.dots.append(Dots(antipodal(codes[side]), owners, np.tile(colours, (2, 1)), hollow))
            scene.strokes.append(Strokes(_pair_arcs(codes, side, pairs), *look))

    def overlay(self, painter: QPainter) -> None:
        """The links from ℓ to r, and dashed from −ℓ to −r."""
        focus, N = self.document.focus, self.document.packing.N
        left, right = (sketch.marks for sketch in self.sketches)
        if self.small or focus is None or left is None or right is None or len(left.places) < 2 * N:
            return
        colour = qcolours(subspace_colours(N))[focus]
        for dot, style, bend in ((focus, Qt.PenStyle.SolidLine, -1), (focus + N, Qt.PenStyle.DashLine, 1)):
            start, end = left.places[dot], right.places[dot]
            middle = (start + end) / 2 + bend * 0.16 * (end - start)[::-1] * [-1, 1]
            # The link stops at the rims, so that both labels stay readable.
            ends = [
                QPointF(*(place + (marks.radii[dot] + 3) * unit(middle - place)))
                for place, marks in ((start, left), (end, right))
            ]
            path = QPainterPath(ends[0])
            path.quadTo(QPointF(*middle), ends[1])
            painter.strokePath(path, QPen(colour, 2.4, style, Qt.PenCapStyle.RoundCap))


class BinocularView(View):
    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        tools = "linked", "contacts", "labels", "swap", "flip", "solve"
        self.arrange(BinocularStage(self.document), *tools, hint="Shift-click selects a second plane.")
