"""Lines as antipodal pairs of points: on the sphere in R³, and toured in higher dimensions."""

from functools import lru_cache

import numpy as np

from grassview.base.arrays import Floats, Ints
from grassview.base.wording import real_space
from grassview.geometry import Metric, Packing
from grassview.gui.model.document import Document, of_lines
from grassview.gui.spheres.scene import (
    Dots,
    Patches,
    Scene,
    Strokes,
    antipodal,
    arcs,
    circles,
    graticule,
    rgba,
    subspace_colours,
)
from grassview.gui.spheres.stage import Stage
from grassview.gui.spheres.wander import Wander
from grassview.gui.views.view import View
from grassview.gui.workbench import Workbench

# Beyond this many lines, a moving picture keeps only its dots.
_MOST_DRESSED_LIVE = 150
_MOST_CONTACTS = 2500


@lru_cache(maxsize=2)
def _normals(packing: Packing) -> Floats:
    return packing.complement().bases[:, 0]


def directions(packing: Packing) -> Floats:
    """(N, m) unit vectors along the lines, or normal to the hyperplanes."""
    return packing.bases[:, 0] if packing.n == 1 else _normals(packing)


def contact_arcs(points: Floats, pairs: Ints) -> Floats:
    """The short arcs between the lines of each pair, on both sides of the sphere."""
    first, second = points[pairs[:, 0]], points[pairs[:, 1]]
    return antipodal(arcs(first, second * np.where(np.sum(first * second, axis=1) < -1e-9, -1, 1)[:, None]))


def _dress(scene: Scene, document: Document, points: Floats, colours: Floats, least: float) -> None:
    """Add the caps and the hull of points whose least angle is `least`."""
    theme, options = document.theme, document.options
    if options["hull"] and np.linalg.matrix_rank(points - points[0], 1e-6) == 3:
        from scipy.spatial import ConvexHull

        hull = ConvexHull(points)
        normals = hull.equations[:, :3]
        # An edge between triangles of one flat face is not drawn.
        faces, corners = np.nonzero(np.einsum("fk,fck->fc", normals, normals[hull.neighbors]) < 1 - 1e-7)
        edges = points[hull.simplices[faces[:, None], (corners[:, None] + [1, 2]) % 3]]
        facing = (normals @ document.camera(scene.camera).rotation[2] > 0)[faces]
        scene.patches.append(Patches(points[hull.simplices], rgba(theme.ball_lit, 0.9), flat=True))
        scene.strokes.append(Strokes(edges[facing], rgba(theme.muted), 1.2, "front"))
    elif not options["caps"]:
        scene.strokes.append(graticule(theme.muted))
    if options["caps"]:
        near = points @ document.camera(scene.camera).rotation[2] > -np.sin(least / 2)
        colours = colours[near]
        rims = circles(
            points[near], least / 2, int(np.clip(54 * least**0.62 / (1 + document.live / 2), 7, 57))
        )
        scene.patches.append(Patches(rims[:, :-1], colours * [1, 1, 1, 0.3 if theme.dark else 0.26]))
        if len(points) <= 2 * _MOST_DRESSED_LIVE:
            scene.strokes.append(Strokes(rims, colours * [1, 1, 1, 0.8], 1.1, "near"))


class LinesStage(Stage):
    def __init__(self, document: Document) -> None:
        super().__init__(document, "Lines as antipodal points on a sphere")
        self._wander = Wander(self)

    @property
    def draggable(self) -> bool:  # type: ignore[override]
        return self.document.packing.m <= 3

    def moved(self, camera: str, dot: int, point: Floats) -> Packing:
        packing = self.document.packing
        index, line = dot % packing.N, point[: packing.m]
        if not line.any():
            return packing
        return packing.replace(index, line if packing.n == 1 else np.linalg.svd(line[None]).Vh[1:])

    def scenes(self) -> list[Scene]:
        document = self.document
        packing, facts, theme, options = document.packing, document.facts, document.theme, document.options
        if not of_lines(document):
            return []
        N, flat = packing.N, packing.m <= 3
        lines = self._wander.project(directions(packing), moving=document.focus is None)
        colours = np.tile(subspace_colours(N), (2, 1))
        scene = Scene("lines", glass=0.72 if flat else 0.2)
        scene.dots.append(Dots(antipodal(lines), np.tile(np.arange(N), 2), colours, size=1 if flat else 0.85))
        if not flat:
            space = real_space(packing.m, typeset=True)
            scene.caption = f"A tour of three-dimensional shadows of {space}. Point at a line to hold it."
        elif packing.n > 1:
            scene.caption = "The planes' normals"
        if options["diameters"] or not flat:
            ends = np.stack([lines, -lines], axis=1)
            scene.strokes.append(Strokes(ends, subspace_colours(N, 0.9 if flat else 0.4), 1.4, "through"))
        if facts is None or (document.live and N > _MOST_DRESSED_LIVE):
            return [scene]
        least = np.sqrt(facts.summary.least[Metric.GEODESIC])
        if flat:
            _dress(scene, document, antipodal(lines), colours, least)
            pairs = facts.contacts[:_MOST_CONTACTS]
            look = (1.5, "surface") if N < 100 else (0.8, "near")
            if options["contacts"]:
                scene.strokes.append(Strokes(contact_arcs(lines, pairs), rgba(theme.text, 0.55), *look))
            if document.focus is not None:
                pairs = np.array([(document.focus, other) for other in facts.neighbours(document.focus)])
                scene.strokes.append(Strokes(contact_arcs(lines, pairs), rgba(theme.text), 3))
        if packing.m == 3 and options["axes"]:
            self._add_symmetry(scene)
        if packing.m != 3 or not options["free"]:
            return [scene]
        scene.caption = f"{N} lines: {np.degrees(least):.4f}°"
        return [scene, self._free_scene()]

    def _add_symmetry(self, scene: Scene) -> None:
        structure, theme = self.document.structure, self.document.theme
        if structure is None or (group := structure.point_group) is None:
            return
        scene.strokes.append(Strokes(circles(group.mirrors, np.pi / 2, 73), rgba(theme.accent, 0.8), 1.2))
        poles, orders = antipodal(group.axes), np.tile(group.axis_orders, 2)
        scene.strokes.append(Strokes(np.stack([poles, 1.06 * poles], axis=1), rgba(theme.warning), 2))
        # As crystallographers do, an axis of order k is marked by a k-gon.
        for order in np.unique(orders):
            corners = circles(poles[orders == order], 0.055, max(int(order), 2) + 1)
            scene.strokes.append(Strokes(1.06 * corners, rgba(theme.warning), 2))

    def _free_scene(self) -> Scene:
        document = self.document
        scene = Scene("lines", f"Arranging {2 * document.packing.N} free points…")
        if document.free_points is not None:
            points, degrees = document.free_points
            scene.caption = f"{len(points)} free points: {degrees:.4f}°"
            colours = np.tile(rgba(document.theme.muted), (len(points), 1))
            scene.dots.append(Dots(points, np.full(len(points), -1), colours, size=0.7))
            _dress(scene, document, points, colours, np.radians(degrees))
            first, second = np.nonzero(np.triu(points @ points.T > np.cos(np.radians(degrees)) - 1e-6, 1))
            if document.options["contacts"]:
                scene.strokes.append(
                    Strokes(arcs(points[first], points[second]), rgba(document.theme.text, 0.55), 1.5)
                )
        return scene


class LinesView(View):
    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        tools = "caps", "contacts", "diameters", "hull", "labels", "axes", "free"
        self.arrange(LinesStage(self.document), *tools, hint="In R³, drag a point to move its line.")
