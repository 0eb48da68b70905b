"""Planes in R⁴ as matched points on two spheres. Filled dots are (ℓ, r) and hollow ones (−ℓ, −r)."""

import numpy as np

from grassview.analysis.measurement import Measurement
from grassview.base.arrays import Floats, Ints
from grassview.render.spheres.camera import Camera
from grassview.render.spheres.shapes import (
    Dots,
    Look,
    Patches,
    SphereScene,
    Strokes,
    antipodal,
    arcs,
    cross,
    force_strokes,
    graticule,
    neighbour_pairs,
    perpendicular,
    polyhedron,
    rgba,
    unit,
)

Codes = tuple[Floats, Floats]
Cameras = tuple[Camera, Camera]
SIDES = {"left": "Left code ±ℓ", "right": "Right code ±r"}
# Points this close, in radians, are one point of a code.
COINCIDENT = 1e-4

# The colours of the directions right, up and towards the eye in a camera's home view, and of their opposites.
# Across runs from blue to orange and upwards from dark to light, which colour-blind eyes also tell apart.
_COMPASS = np.array(
    [rgba(each) for each in ("#e69f00", "#f0e442", "#e0457b", "#1f8fe0", "#4b2a94", "#009e73")]
)
_MOST_TILED = 150
# Up to this many planes there is room to show the far side too, and a ring of neighbours.
_MOST_SPARSE = 18
_MOST_ARCS = 400
_MOST_ARCS_IN_MOTION = 120


def position_colours(left: Floats, camera: Camera) -> Floats:
    """(2N, 4) colours for the points ℓ and then −ℓ, which change smoothly over the sphere."""
    seen = antipodal(left) @ camera.home.T
    return np.concatenate([seen, -seen], axis=1).clip(min=0) ** 2 @ _COMPASS


def facing_cameras(codes: Codes) -> Cameras:
    """Cameras that look at one plane's left point, and at the side where its neighbours' partners lie.

    The plane is one whose nearest left neighbours are the most even, so that a regular code is seen face on.
    """
    left, right = antipodal(codes[0]), antipodal(codes[1])
    cosines = codes[0] @ left.T
    cosines[np.abs(cosines) > np.cos(COINCIDENT)] = -2
    centre = int(np.isclose(cosines, cosines.max(axis=1, keepdims=True), atol=1e-4).sum(axis=1).argmax())
    around = np.argsort(-cosines[centre], kind="stable")[:4]
    side = -1 if right[around].sum(axis=0) @ right[centre] < 0 else 1

    def camera(point: Floats, up: Floats) -> Camera:
        usable = abs(point @ up) < np.cos(COINCIDENT)
        return Camera.facing(point, up if usable else perpendicular(point[None])[0])

    return camera(left[centre], left[around[0]]), camera(side * right[centre], right[around[0]])


def empty_scenes() -> list[SphereScene]:
    return [SphereScene(key, caption, crowding=1.5, margin=29) for key, caption in SIDES.items()]


def _parted(points: Floats) -> Floats:
    """Coincident points moved a hair apart, in a ring, so that their common tile is cut into wedges."""
    together = points @ points.T > np.cos(COINCIDENT)
    turns = 2 * np.pi * np.tril(together, -1).sum(axis=1) / together.sum(axis=1)
    first = perpendicular(points[together.argmax(axis=1)])
    ring = np.cos(turns)[:, None] * first + np.sin(turns)[:, None] * cross(points, first)
    return unit(points + 10 * COINCIDENT * ring * (together.sum(axis=1) > 1)[:, None])


def _tiles(points: Floats, colours: Floats, eye: Floats, coarse: bool) -> Patches:
    """Each point's Voronoi cell, rounded and a little shrunk, on the near side."""
    distinct = np.sum(1 / (points @ points.T > np.cos(COINCIDENT)).sum(axis=1))
    if distinct < len(points) - 0.5:
        points = _parted(points)
    near = points @ eye > -min(0.6, 2.3 / np.sqrt(distinct))
    centres = points[near]
    others = points[np.argsort(-centres @ points.T, axis=1)[:, 1:16]]
    corners = 36 if distinct <= 40 else 12 if coarse else 18
    turns = np.linspace(0, 2 * np.pi, corners, endpoint=False)[:, None]
    first = perpendicular(centres)
    headings = np.cos(turns) * first[:, None] + np.sin(turns) * cross(centres, first)[:, None]
    # Along a heading h from p, the bisector with q is met at the angle whose cotangent is h·q / (1 − p·q).
    apart = np.maximum(1 - np.einsum("kc,kjc->kj", centres, others), 1e-12)
    reach = np.arctan2(1, ((others / apart[..., None]) @ headings.mT).max(axis=1))
    reach = 0.93 * np.minimum(reach, min(0.6, 2.3 / np.sqrt(distinct)))[..., None]
    return Patches(np.cos(reach) * centres[:, None] + np.sin(reach) * headings, colours[near])


def _pair_arcs(codes: Codes, side: int, pairs: Ints) -> Floats:
    """Arcs of φ or ψ, with the signs for which φ + ψ ≤ π."""
    first, second = pairs.T
    signs = np.where(sum(np.sum(code[first] * code[second], axis=1) for code in codes) < -1e-9, -1, 1)
    return antipodal(arcs(codes[side][first], signs[:, None] * codes[side][second]))


def _add_ring(scenes: list[SphereScene], codes: Codes, edges: Ints, eyes: Codes, colour: str) -> None:
    """Join the neighbours of one left point, and join their partners in the same order on the right."""
    left, right = antipodal(codes[0]), antipodal(codes[1])
    if (left @ left.T > np.cos(COINCIDENT)).sum() > len(left):
        return
    centre = int(np.minimum(left @ eyes[0], np.abs(right @ eyes[1])).argmax())
    ends = edges[(edges == centre).any(axis=1)]
    ring = ends[ends != centre]
    first = perpendicular(left[[centre]])[0]
    ring = ring[np.argsort(np.arctan2(left[ring] @ np.cross(left[centre], first), left[ring] @ first))]
    number = centre % len(codes[0]) + 1
    for scene, points, who in zip(
        scenes, (left, right), (f"{len(ring)} neighbours", "their partners"), strict=True
    ):
        scene.strokes.append(
            Strokes(points[np.append(ring, ring[0])][None], rgba(colour, 0.85), 2.4, "front")
        )
        low, high = np.degrees(np.arccos(np.sort(points[ring] @ points[centre])[[-1, 0]].clip(-1, 1))).round()
        angles = f"{low:.0f}°" if low == high else f"{low:.0f}° to {high:.0f}°"
        scene.caption += f": {who}, {angles} from {number}"


def binocular_scenes(
    codes: Codes, measured: Measurement | None, look: Look, cameras: Cameras, colours: Floats
) -> list[SphereScene]:
    """The left and right spheres. `colours` are (2N, 4): of the points (ℓ, r), and then of (−ℓ, −r)."""
    N = len(codes[0])
    theme = look.theme
    eyes = cameras[0].eye, cameras[1].eye
    scenes = empty_scenes()
    focus = None if measured is None else look.focus
    colours = colours.copy()
    if measured is not None and focus is not None:
        lit = np.isin(np.arange(N), [*measured.neighbours(focus), focus, *look.selection])
        colours[:, 3] = np.tile(np.where(lit, 1, 0.25), 2)
    # While many planes move, their polyhedra's edges would only flicker, and would slow every frame.
    bustling = measured is not None and measured.moving and N > _MOST_SPARSE
    hulls = [
        polyhedron(antipodal(code), eye) if N <= _MOST_TILED and not bustling else None
        for code, eye in zip(codes, eyes, strict=True)
    ]
    for side, scene in enumerate(scenes):
        points = antipodal(codes[side])
        scene.far_labels = N <= _MOST_SPARSE
        scene.dots.append(Dots(points, np.tile(np.arange(N), 2), colours, hollow=np.arange(2 * N) >= N))
        if N <= _MOST_TILED:
            tints = colours * [1, 1, 1, 0.5 if theme.dark else 0.45]
            scene.patches.append(_tiles(points, tints, eyes[side], coarse=bustling))
        if (hull := hulls[side]) is not None:
            _, edges, facing = hull
            scene.strokes.append(Strokes(points[edges[facing]], rgba(theme.text, 0.22), 1, "front"))
            if N <= _MOST_SPARSE:
                scene.strokes.append(Strokes(points[edges[~facing]], rgba(theme.text, 0.25), 1, "through"))
        elif not bustling:
            scene.strokes.append(graticule(theme.muted))
        if measured is not None and focus is not None:
            pairs = neighbour_pairs(measured, focus)
            scene.strokes.append(Strokes(_pair_arcs(codes, side, pairs), rgba(theme.text, 0.7), 1.8))
        elif measured is not None and look.options["contacts"]:
            scene.strokes.append(_contact_strokes(codes, side, measured, look))
    still = measured is not None and not measured.moving
    if (
        still
        and N <= _MOST_SPARSE
        and focus is None
        and not look.options["contacts"]
        and hulls[0] is not None
    ):
        _add_ring(scenes, codes, hulls[0][1], eyes, theme.text)
    return scenes


def _contact_strokes(codes: Codes, side: int, measured: Measurement, look: Look) -> Strokes:
    """A few limiting pairs stand out, and a whole contact graph recedes."""
    N = len(codes[0])
    strongest = np.argsort(-measured.forces)[: _MOST_ARCS_IN_MOTION if measured.moving else _MOST_ARCS]
    paths = _pair_arcs(codes, side, measured.pairs[strongest])
    if not measured.moving and len(measured.pairs) <= N / 2:
        return Strokes(paths, rgba(look.theme.warning), 2.2)
    forces = np.tile(measured.forces[strongest], 2)
    strokes = force_strokes(paths, forces, look.theme.text, float(np.clip(6 / np.sqrt(N), 0.8, 2)), "near")
    strokes.colours[:, 3] *= min(1, 4 / np.sqrt(N)) * forces.clip(0.3, 1)
    return strokes
