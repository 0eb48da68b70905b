"""Lines on a sphere, with their caps, contacts, hull and symmetry.

A real line is a pair of antipodal points, and a line in C² is one point of the Bloch sphere.
"""

from functools import lru_cache

import numpy as np

from grassview.analysis.measurement import Measurement
from grassview.analysis.point_groups import PointGroup
from grassview.base.arrays import Floats, Ints, Scalars
from grassview.geometry import Field, Packing
from grassview.geometry.bloch import bloch_points
from grassview.render.spheres.shapes import (
    Dots,
    Look,
    Patches,
    SphereScene,
    Strokes,
    antipodal,
    arcs,
    circles,
    force_strokes,
    graticule,
    neighbour_pairs,
    polyhedron,
    rgba,
    subspace_colours,
    unit,
)
from grassview.render.theme import Theme

# Beyond this many lines, a moving picture keeps only its dots.
_MOST_DRESSED = 120
# Beyond this many points, caps have no rims.
_MOST_RIMMED = 300
_MOST_RIMMED_IN_MOTION = 100
_MOST_CONTACTS = 2500
# With more points than this, the far side of the Bloch sphere would only clutter the near one.
_MOST_SEEN_THROUGH = 14
# A cap round the edge shows as a crescent. One of less than this width is thin enough to pass for convex.
_LEAST_CRESCENT_ANGLE = 0.8
_BLOCH_CAPTION = "Bloch sphere: a line is one point, and perpendicular lines are opposite"


def are_lines(packing: Packing) -> bool:
    """Whether it can be drawn as lines: hyperplanes are drawn by their normals."""
    return 1 in (packing.n, packing.m - packing.n)


def fits_one_sphere(packing: Packing) -> bool:
    """Whether `lines_scene` can draw it."""
    return packing.m <= (3 if packing.field is Field.REAL else 2)


@lru_cache(maxsize=2)
def _normals(packing: Packing) -> Scalars:
    return packing.complement().bases[:, 0]


def directions(packing: Packing) -> Scalars:
    """(N, m) unit vectors along the lines, or normal to the hyperplanes."""
    return packing.bases[:, 0] if packing.n == 1 else _normals(packing)


def contact_arcs(points: Floats, pairs: Ints) -> Floats:
    """The short arcs between the lines of each pair, on both sides of the sphere."""
    first = points[pairs[:, 0]]
    second = points[pairs[:, 1]]
    signs = np.where(np.sum(first * second, axis=1) < -1e-9, -1, 1)
    return antipodal(arcs(first, second * signs[:, None]))


def _crescents(rims: Floats, tints: Floats, eye: Floats) -> Patches:
    """What shows of caps whose centres are round the edge, in convex strips from rim to outline."""
    outline = unit(rims - (rims @ eye)[..., None] * eye) - 1e-6 * eye
    strips = np.stack([rims[:, :-1], rims[:, 1:], outline[:, 1:], outline[:, :-1]], axis=2)
    return Patches(strips.reshape(-1, 4, 3), tints.repeat(strips.shape[1], axis=0))


def add_caps_and_hull(
    scene: SphereScene,
    look: Look,
    eye: Floats,
    points: Floats,
    colours: Floats,
    least_angle: float,
    moving: bool = False,
) -> None:
    theme = look.theme
    if look.options["hull"] and (hull := polyhedron(points, eye)) is not None:
        triangles, edges, facing = hull
        scene.patches.append(Patches(triangles, rgba(theme.ball_lit, 0.9), flat=True))
        scene.strokes.append(Strokes(points[edges[facing]], rgba(theme.muted), 1.2, "front"))
    elif not look.options["caps"]:
        scene.strokes.append(graticule(theme.muted))
    if look.options["caps"]:
        near = points @ eye > -np.sin(least_angle / 2)
        vertices = int(np.clip(46 * least_angle**0.62, 7, 57))
        rims = circles(points[near], least_angle / 2, vertices)
        tints = colours[near] * [1, 1, 1, 0.3 if theme.dark else 0.26]
        behind = (points[near] @ eye < 0) & (least_angle > _LEAST_CRESCENT_ANGLE)
        scene.patches.append(Patches(rims[~behind, :-1], tints[~behind]))
        if behind.any():
            scene.patches.append(_crescents(rims[behind], tints[behind], eye))
        if len(points) <= (_MOST_RIMMED_IN_MOTION if moving else _MOST_RIMMED):
            scene.strokes.append(Strokes(rims, colours[near] * [1, 1, 1, 0.7], 1.1, "near"))


def _arc_weight(near_points: float) -> float:
    return float(np.clip(13 / np.sqrt(near_points), 0.8, 3))


def _add_contacts(scene: SphereScene, look: Look, eye: Floats, lines: Floats, measured: Measurement) -> None:
    text = look.theme.text
    if look.options["contacts"]:
        paths = contact_arcs(lines, measured.pairs[:_MOST_CONTACTS])
        forces = np.tile(measured.forces[:_MOST_CONTACTS], 2)
        near = (paths @ eye).max(axis=1) > 0
        scene.strokes.append(force_strokes(paths[near], forces[near], text, _arc_weight(len(lines)), "near"))
    if look.focus is not None:
        pairs = neighbour_pairs(measured, look.focus)
        scene.strokes.append(Strokes(contact_arcs(lines, pairs), rgba(look.theme.accent), 3.5))


def _bloch_scene(packing: Packing, measured: Measurement | None, look: Look, eye: Floats) -> SphereScene:
    """No point has a twin on the near side, so a few points are shown as a solid within the glass."""
    N = packing.N
    solid = N <= _MOST_SEEN_THROUGH

    def join(pairs: Ints) -> Floats:
        return points[pairs] if solid else arcs(*points[pairs.T])

    points = bloch_points(directions(packing))
    colours = subspace_colours(N)
    scene = SphereScene("lines", _BLOCH_CAPTION, far_labels=solid)
    if solid:
        scene.glass = 0.55
    scene.dots.append(Dots(points, np.arange(N), colours))
    if look.options["diameters"]:
        radii = np.stack([0 * points, points], axis=1)
        scene.strokes.append(Strokes(radii, colours * [1, 1, 1, 0.9], 1.4, "through"))
    if measured is None or (measured.moving and N > 2 * _MOST_DRESSED):
        return scene
    add_caps_and_hull(scene, look, eye, points, colours, 2 * measured.least_angle, measured.moving)
    if look.options["contacts"]:
        paths = join(measured.pairs[:_MOST_CONTACTS])
        layer = "surface" if solid else "near"
        forces = measured.forces[:_MOST_CONTACTS]
        scene.strokes.append(force_strokes(paths, forces, look.theme.text, _arc_weight(N / 2), layer))
    if look.focus is not None:
        pairs = neighbour_pairs(measured, look.focus)
        scene.strokes.append(Strokes(join(pairs), rgba(look.theme.accent), 3.5))
    return scene


def lines_scene(
    packing: Packing, measured: Measurement | None, look: Look, eye: Floats, colours: Floats | None = None
) -> SphereScene:
    """Lines in R², R³ or C². Until the packing is `measured` there are only dots. `colours` are (N, 4)."""
    if packing.field is Field.COMPLEX:
        return _bloch_scene(packing, measured, look, eye)
    N = packing.N
    lines = np.pad(directions(packing), ((0, 0), (0, 3 - packing.m)))
    colours = subspace_colours(N) if colours is None else colours
    both = np.tile(colours, (2, 1))
    scene = SphereScene("lines", "The planes' normals" if packing.n > 1 else "")
    scene.dots.append(Dots(antipodal(lines), np.tile(np.arange(N), 2), both))
    if look.options["diameters"]:
        ends = np.stack([lines, -lines], axis=1)
        scene.strokes.append(Strokes(ends, colours * [1, 1, 1, 0.9], 1.4, "through"))
    if measured is not None and not (measured.moving and N > _MOST_DRESSED):
        add_caps_and_hull(scene, look, eye, antipodal(lines), both, measured.least_angle, measured.moving)
        _add_contacts(scene, look, eye, lines, measured)
    return scene


def shadows_scene(shadows: Floats, caption: str) -> SphereScene:
    """Lines of a higher dimension, by their (N, 3) shadows."""
    N = len(shadows)
    scene = SphereScene("lines", caption, glass=0.2)
    colours = np.tile(subspace_colours(N), (2, 1))
    scene.dots.append(Dots(antipodal(shadows), np.tile(np.arange(N), 2), colours, size=0.85))
    scene.strokes.append(
        Strokes(np.stack([shadows, -shadows], axis=1), subspace_colours(N, 0.4), 1.4, "through")
    )
    return scene


def free_points_scene(points: Floats, degrees: float, look: Look, eye: Floats) -> SphereScene:
    """Points that do not come in antipodal pairs, whose least angle is `degrees`."""
    scene = SphereScene("lines", f"{len(points)} free points: {degrees:.4f}°")
    colours = np.tile(rgba(look.theme.muted), (len(points), 1))
    scene.dots.append(Dots(points, np.full(len(points), -1), colours, size=0.7))
    add_caps_and_hull(scene, look, eye, points, colours, np.radians(degrees))
    if look.options["contacts"]:
        first, second = np.nonzero(np.triu(points @ points.T > np.cos(np.radians(degrees)) - 1e-6, 1))
        scene.strokes.append(Strokes(arcs(points[first], points[second]), rgba(look.theme.text, 0.55), 1.5))
    return scene


def add_symmetry(scene: SphereScene, group: PointGroup, theme: Theme) -> None:
    """Mirrors as great circles and, as crystallographers do, an axis of order k marked by a k-gon."""
    scene.strokes.append(Strokes(circles(group.mirrors, np.pi / 2, 73), rgba(theme.accent, 0.8), 1.2))
    poles = antipodal(group.axes)
    orders = np.tile(group.axis_orders, 2)
    scene.strokes.append(Strokes(np.stack([poles, 1.06 * poles], axis=1), rgba(theme.warning), 2))
    for order in np.unique(orders):
        corners = circles(poles[orders == order], 0.055, max(int(order), 2) + 1)
        scene.strokes.append(Strokes(1.06 * corners, rgba(theme.warning), 2))
