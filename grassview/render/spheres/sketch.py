"""A scene as the camera sees it: flat shapes in logical pixels, from the back to the front."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from grassview.base.arrays import Floats, Ints
from grassview.render.spheres.camera import Camera
from grassview.render.spheres.shapes import Patches, SphereScene, Strokes, rgba
from grassview.render.theme import Theme

LAMP = np.array([-0.42, 0.55, 0.72])
_LEAST_LABELLED_RADIUS = 6.4
_MOST_FANNED = 500
_CIRCLE = np.column_stack([wave(np.linspace(0, 2 * np.pi, 97)) for wave in (np.cos, np.sin)])
CAPTION_HEIGHT = 22
# Dots on the outline count as near, so that rounding does not dim one of a pair at random.
NEAR_SIDE = -0.03


@dataclass
class Ball:
    centre: Floats
    radius: float
    lit: Floats
    shade: Floats


@dataclass
class Polygons:
    corners: Floats  # (K, V, 2)
    colours: Floats


@dataclass
class Segments:
    ends: Floats  # (K, 2, 2)
    colours: Floats
    widths: Floats


@dataclass
class Discs:
    centres: Floats
    radii: Floats
    fills: Floats
    edges: Floats
    edge_widths: Floats


@dataclass
class Marks:
    """The dots again, in the order of `SphereScene.dots`, for labels, rings and picking."""

    places: Floats  # (K, 2), where each is drawn
    points: Floats  # (K, 3), in the scene
    depths: Floats  # positive towards the eye
    radii: Floats
    owners: Ints
    ink: Floats  # (K, 4), the colour of its label; transparent if there is no room for one
    label_size: float  # in pixels


Shape = Ball | Polygons | Segments | Discs


@dataclass
class Sketch:
    scene: SphereScene
    centre: Floats
    radius: float
    rotation: Floats
    box: tuple[float, float, float, float]  # left, top, width and height, outside which nothing is drawn
    shapes: list[Shape] = field(default_factory=list)
    marks: Marks | None = None

    @property
    def caption_place(self) -> Floats:
        """The middle of the caption: under the sphere, or at the foot of the box if it is zoomed."""
        _, top, _, height = self.box
        return np.array(
            [self.centre[0], min(self.centre[1] + self.radius + self.scene.margin + 16, top + height - 13)]
        )

    def project(self, points: Floats) -> tuple[Floats, Floats]:
        """(..., 3) → pixels (..., 2) and depths (...)."""
        seen = points @ self.rotation.T
        return self.centre + seen[..., :2] * [self.radius, -self.radius], seen[..., 2]

    def pick(self, pixel: Floats) -> tuple[int | None, int | None]:
        """The subspace under a pixel, and the dot if it is one. Near dots are preferred."""
        if (marks := self.marks) is not None:
            gaps = np.linalg.norm(marks.places - pixel, axis=1)
            hits = np.flatnonzero((gaps <= np.maximum(marks.radii + 1, 5)) & (marks.owners >= 0))
            if len(hits):
                dot = int(hits[np.argmin(gaps[hits] + 0.8 * marks.radii[hits] * (marks.depths[hits] < 0))])
                return int(marks.owners[dot]), dot
        for strokes in self.scene.strokes:
            if strokes.owners is not None:
                gaps = distances_to_paths(pixel, self.project(strokes.paths)[0])
                if gaps.min() < 7:
                    return int(strokes.owners[gaps.argmin()]), None
        return None, None

    def on_sphere(self, pixel: Floats, front: bool) -> Floats:
        """The point of the unit sphere under a pixel, or the nearest on its outline."""
        flat = (pixel - self.centre) / [self.radius, -self.radius]
        flat /= max(1.0, float(np.linalg.norm(flat)))
        return (
            np.append(flat, np.sqrt(max(0.0, float(1 - flat @ flat))) * (1 if front else -1)) @ self.rotation
        )


def distances_to_paths(pixel: Floats, paths: Floats) -> Floats:
    """From a pixel to each of the (K, V, 2) paths."""
    start = paths[:, :-1]
    along = np.diff(paths, axis=1)
    share = np.sum((pixel - start) * along, axis=2) / (np.sum(along**2, axis=2) + 1e-12)
    return np.linalg.norm(start + share.clip(0, 1)[..., None] * along - pixel, axis=2).min(axis=1)


def _patches(sketch: Sketch, patches: Patches, shade: Floats) -> Polygons:
    """The near side only: through the glass, far patches would muddy the picture."""
    corners, depths = sketch.project(patches.polygons)
    colours = np.array(np.broadcast_to(patches.colours, (len(corners), 4)))
    if patches.flat:
        a, b, c = np.moveaxis(patches.polygons[:, :3] @ sketch.rotation.T, 1, 0)
        normals = np.cross(b - a, c - a)
        normals *= (np.sign(np.sum(normals * a, axis=1)) / (np.linalg.norm(normals, axis=1) + 1e-30))[:, None]
        colours[:, :3] += (shade[:3] - colours[:, :3]) * (1 - normals @ LAMP)[:, None]
        shown = normals[:, 2] > 0
    else:
        # The part of a cap that is round the edge is folded onto the outline.
        beyond = depths < 0
        offsets = corners - sketch.centre
        outline = sketch.centre + offsets * sketch.radius / (
            np.linalg.norm(offsets, axis=-1, keepdims=True) + 1e-9
        )
        corners, shown = np.where(beyond[..., None], outline, corners), np.asarray(~beyond.all(axis=1))
    return Polygons(corners[shown], colours[shown])


def _strokes(sketch: Sketch, strokes: Strokes, front: bool, canvas: Floats) -> Segments:
    pixels, depths = sketch.project(strokes.paths)
    count, vertices = depths.shape
    ends = np.stack([pixels[:, :-1], pixels[:, 1:]], axis=2).reshape(-1, 2, 2)
    depth = (depths[:, :-1] + depths[:, 1:]).ravel() / 2
    colours = np.repeat(np.broadcast_to(strokes.colours, (count, 4)), vertices - 1, axis=0)
    widths = np.repeat(np.broadcast_to(strokes.width, count), vertices - 1)
    if strokes.layer != "woven":
        sides = {
            "surface": depth >= 0,
            "near": depth >= 0,
            "front": depth < np.inf,
            "through": depth > np.inf,
        }
        shown = sides[strokes.layer] == front
        return Segments(ends[shown], colours[shown], widths[shown])
    # Each piece is drawn over a wider one in the background's colour, so that it cuts what lies behind.
    order = np.argsort(depth)
    ends, colours, nearness = ends[order], colours[order], np.tanh(1.5 * depth[order])
    along = ends[:, 1] - ends[:, 0]
    along *= 0.8 / (np.linalg.norm(along, axis=1, keepdims=True) + 1e-9)
    solid = colours[:, 3:] * (0.86 + 0.14 * nearness[:, None])
    colours, halos = solid * colours + (1 - solid) * canvas, np.tile(canvas, (len(order), 1))
    colours[:, 3], halos[:, 3] = 1, solid[:, 0] > 0.5
    widths = widths[order] * (1 + 0.3 * nearness)
    return Segments(
        np.stack([ends, ends + np.stack([-along, along], axis=1)], axis=1).reshape(-1, 2, 2),
        np.stack([halos, colours], axis=1).reshape(-1, 4),
        np.stack([widths * 1.3 + 2, widths], axis=1).ravel(),
    )


def _fan_out(points: Floats, pixels: Floats, owners: Ints, radii: Floats, reach: float) -> Floats:
    """Where to draw the dots: those within `reach` of each other form a ring, so that each can be picked."""
    places = pixels.copy()
    if len(points) > _MOST_FANNED:
        return places
    squares, free = np.sum(points**2, axis=1), owners >= 0
    together = (squares[:, None] + squares - 2 * points @ points.T < reach**2) & free
    for leader in np.flatnonzero((together.sum(axis=1) > 1) & free):
        members = np.flatnonzero(together[leader] & free)
        if free[leader] and len(members) > 1:
            members = members[np.argsort(owners[members], kind="stable")]
            turns = 2 * np.pi * np.arange(len(members)) / len(members)
            ring = (radii[members] + 0.4) / np.sin(np.pi / len(members))
            offsets = ring[:, None] * np.column_stack([np.sin(turns), -np.cos(turns)])
            places[members], free[members] = pixels[members].mean(axis=0) + offsets, False
    return places


def _dots(sketch: Sketch, theme: Theme, size: float, fanned: float) -> tuple[list[Shape], list[Shape]]:
    groups, canvas = sketch.scene.dots, rgba(theme.canvas)
    points, owners, colours = (
        np.concatenate([getattr(dots, name) for dots in groups]) for name in ("points", "owners", "colours")
    )
    hollow = np.concatenate(
        [np.zeros(len(dots.points), bool) if dots.hollow is None else dots.hollow for dots in groups]
    )
    pixels, depths = sketch.project(points)
    radii = np.concatenate([np.full(len(dots.points), size * dots.size) for dots in groups])
    radii *= 0.92 + 0.1 * np.clip(depths, -1, 1)
    places = pixels
    if fanned:
        reach = sketch.scene.crowding * size / sketch.radius
        places = pixels + fanned * (_fan_out(points, pixels, owners, radii, reach) - pixels)
    strength = colours[:, 3:]
    tint = np.column_stack([(strength * colours + (1 - strength) * canvas)[:, :3], np.ones(len(points))])
    fills = np.where(hollow[:, None], canvas, tint)
    edges = np.where(hollow[:, None], tint, canvas * [1, 1, 1, 0.9])
    edge_widths = np.where(hollow, np.clip(radii / 4, 1, 2.4), np.minimum(1, radii / 6))

    near = (depths > NEAR_SIDE) | (sketch.scene.glass < 0.3)
    ink = np.where((fills[:, :3] @ [0.3, 0.59, 0.11] > 0.58)[:, None], rgba("#15181e"), rgba("#ffffff"))
    ink[:, 3] = (
        np.where(near, 1, 0.5 * sketch.scene.far_labels) * np.maximum(strength[:, 0], 0.4) * (owners >= 0)
    )
    faint = ~near | (strength[:, 0] < 0.6)
    ink[faint, :3] = rgba(theme.text)[:3]
    rank = np.argsort(np.argsort(depths + 4 * (owners >= 0) * near, kind="stable"))
    if size >= _LEAST_LABELLED_RADIUS and len(points) <= _MOST_FANNED:
        spots = places @ [1, 1j]
        gaps = np.abs(spots[:, None] - spots)
        ink[((gaps < 0.55 * radii[:, None] + radii) & (rank > rank[:, None])).any(axis=1), 3] = 0
    else:
        ink[:, 3] = 0
    sketch.marks = Marks(
        places, points, depths, radii, owners, ink, size * (1.05 if owners.max() < 99 else 0.85)
    )
    order = np.argsort(rank)
    back, front = (
        Discs(places[side], radii[side], fills[side], edges[side], edge_widths[side])
        for side in (order[~near[order]], order[near[order]])
    )
    return [back], [front]


def _draw(sketch: Sketch, theme: Theme, dot_size: float, fanned: float) -> Sketch:
    """Fill in the shapes. The far side goes under a ball of frosted glass, which is what dims it."""
    scene, canvas = sketch.scene, rgba(theme.canvas)
    sides = _dots(sketch, theme, dot_size, fanned) if scene.dots else ([], [])
    for front, dots in zip((False, True), sides, strict=True):
        if front and scene.glass:
            lit, shade = rgba(theme.ball_lit, scene.glass), rgba(theme.ball_shade, scene.glass)
            sketch.shapes.append(Ball(sketch.centre, sketch.radius, lit, shade))
            rim = sketch.centre + sketch.radius * _CIRCLE
            pieces = np.stack([rim[:-1], rim[1:]], axis=1)
            colours = np.tile(rgba(theme.border, scene.glass), (len(pieces), 1))
            sketch.shapes.append(Segments(pieces, colours, np.ones(len(pieces))))
        sketch.shapes += [
            _patches(sketch, patches, rgba(theme.ball_shade)) for patches in scene.patches if front
        ]
        sketch.shapes += [
            _strokes(sketch, strokes, front, canvas)
            for strokes in scene.strokes
            if len(strokes.paths) and (front or strokes.layer in ("surface", "through"))
        ]
        sketch.shapes += dots
    return sketch


def dot_radius(count: int, radius: float) -> float:
    """In pixels, for `count` subspaces on a sphere of that `radius`."""
    return float(np.clip(0.33 * radius / np.sqrt(count), 1.5, min(12, radius / 13)))


def lay_out(
    scenes: list[SphereScene],
    size: tuple[float, float],
    camera: Callable[[str], Camera],
    theme: Theme,
    dot_size: Callable[[float], float],
    gap: float = 0.0,
    fanned: float = 1.0,
) -> list[Sketch]:
    """Sketch the scenes side by side with a `gap` between them, or one above another in a tall picture.

    `dot_size` gives the dots' radius from the sphere's. `fanned`, from 0 to 1, is how far coincident dots
    have moved out into their ring.
    """
    count = max(1, len(scenes))
    across = size[0] >= size[1] or gap > 0
    width = (size[0] - gap * (count - 1)) / count if across else size[0]
    height = size[1] if across else size[1] / count
    sketches = []
    for place, scene in enumerate(scenes):
        left = place * (width + gap) if across else 0.0
        top = 0.0 if across else place * height
        room = height - (CAPTION_HEIGHT if scene.caption else 0)
        side = min(width, room)
        view = camera(scene.camera)
        radius = max(4.0, side / 2 - scene.margin * min(1.0, side / 400) ** 2) * view.zoom
        centre = np.array([left + width / 2, top + room / 2])
        sketch = Sketch(scene, centre, radius, view.rotation, (left, top, width, height))
        sketches.append(_draw(sketch, theme, dot_size(radius), fanned))
    return sketches
