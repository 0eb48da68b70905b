"""A scene in space, and the shapes that scenes are made of. Colours are RGBA from 0 to 1."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from grassview.analysis.measurement import Measurement
from grassview.base.arrays import Bools, Floats, Ints
from grassview.render.palette import category_colours, channels
from grassview.render.theme import LIGHT, Theme

_PIECE = 0.15  # radians of an arc that are drawn as one straight piece
_NEXT = np.array([1, 2, 0])
_LAST = np.array([2, 0, 1])
DEFAULT_OPTIONS = {
    "caps": True,
    "contacts": True,
    "diameters": False,
    "hull": False,
    "labels": True,
    "axes": False,
}


@dataclass(frozen=True)
class Look:
    """How a packing is drawn, and what the user has picked in it."""

    theme: Theme = LIGHT
    options: Mapping[str, bool] = field(default_factory=DEFAULT_OPTIONS.copy)
    selection: tuple[int, ...] = ()
    focus: int | None = None  # the subspace to light up


@dataclass
class Dots:
    points: Floats  # (K, 3)
    owners: Ints  # the subspace that each stands for, or −1
    colours: Floats  # (K, 4)
    hollow: Bools | None = None
    size: float = 1.0


@dataclass
class Strokes:
    paths: Floats  # (K, V, 3)
    colours: Floats  # (4,) or (K, 4)
    width: float | Floats = 1.0  # or (K,)
    # On the "surface", only on its "near" half, all in "front" of the glass or seen "through" it,
    # or "woven" over and under each other.
    layer: str = "surface"
    owners: Ints | None = None  # makes them pickable


@dataclass
class Patches:
    polygons: Floats  # (K, V, 3), convex
    colours: Floats
    flat: bool = False  # faces of a solid, which are lit; otherwise they lie on the sphere


@dataclass
class SphereScene:
    camera: str  # the key of its camera in the document
    caption: str = ""
    glass: float = 0.72  # how much the ball hides of what is behind it; with 0 there is none
    crowding: float = 0.1  # dots within so many of their own radii of each other are fanned out
    margin: float = 18.0  # pixels between the sphere and the edge, in a large picture
    far_labels: bool = False
    dots: list[Dots] = field(default_factory=list)
    strokes: list[Strokes] = field(default_factory=list)
    patches: list[Patches] = field(default_factory=list)


def rgba(colour: str, alpha: float = 1.0) -> Floats:
    """From #rrggbb."""
    return np.array([*bytes.fromhex(colour[1:]), 255 * alpha]) / 255


def subspace_colours(count: int, alpha: float = 1.0) -> Floats:
    return np.column_stack([channels(category_colours(count)) / 255, np.full(count, alpha)])


def unit(vectors: Floats) -> Floats:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300)


def cross(first: Floats, second: Floats) -> Floats:
    """`np.cross`, without the checks that take most of its time on a frame's small arrays."""
    return first[..., _NEXT] * second[..., _LAST] - first[..., _LAST] * second[..., _NEXT]


def perpendicular(points: Floats) -> Floats:
    """Some unit vector at right angles to each of the (K, 3) points."""
    return unit(cross(points, np.eye(3)[np.abs(points).argmin(axis=-1)]))


def arcs(starts: Floats, ends: Floats) -> Floats:
    """Great-circle arcs between (K, 3) unit vectors, as (K, V, 3), in as few pieces as look round."""
    cosines = np.clip(np.sum(starts * ends, axis=-1, keepdims=True), -1, 1)
    towards = unit(ends - cosines * starts + 1e-9 * perpendicular(starts))
    vertices = 2 + int(np.arccos(cosines.min(initial=1)) / _PIECE)
    swept = (np.arccos(cosines) * np.linspace(0, 1, vertices))[..., None]
    return np.cos(swept) * starts[:, None] + np.sin(swept) * towards[:, None]


def circles(centres: Floats, radius: ArrayLike, vertices: int = 49) -> Floats:
    """Closed circles of an angular `radius` about (K, 3) unit vectors, as (K, vertices, 3)."""
    first = perpendicular(centres)
    turns = np.linspace(0, 2 * np.pi, vertices)[:, None]
    rim = np.cos(turns) * first[:, None] + np.sin(turns) * cross(centres, first)[:, None]
    angle = np.reshape(radius, (-1, 1, 1))
    return np.cos(angle) * centres[:, None] + np.sin(angle) * rim


def graticule(colour: str) -> Strokes:
    """Faint great circles in the coordinate planes, which give the eye its bearings."""
    return Strokes(circles(np.eye(3), np.pi / 2, 57), rgba(colour, 0.28), 0.8)


def antipodal(shapes: Floats) -> Floats:
    return np.concatenate([shapes, -shapes])


def neighbour_pairs(measured: Measurement, index: int) -> Ints:
    """A subspace with each of its nearest neighbours, as (K, 2)."""
    return np.array([(index, other) for other in measured.neighbours(index)])


def force_strokes(paths: Floats, forces: Floats, colour: str, weight: float, layer: str) -> Strokes:
    """Arcs that are wider and darker the more they bear. A typical one is `weight` pixels wide."""
    load = np.sqrt(forces.clip(0, 3))
    colours = np.tile(rgba(colour), (len(forces), 1))
    colours[:, 3] = np.clip(0.12 + 0.55 * load, 0, 0.85)
    return Strokes(paths, colours, weight * (0.25 + 0.75 * load), layer)


def polyhedron(points: Floats, eye: Floats) -> tuple[Floats, Ints, Bools] | None:
    """The convex hull of (K, 3) points, or None if they lie in a plane.

    Returns its (F, 3, 3) triangles, the (E, 2) ends of its edges, and which edges face the `eye`.
    """
    from scipy.spatial import ConvexHull

    if np.linalg.matrix_rank(points - points[0], 1e-4) < 3:
        return None
    hull = ConvexHull(points)
    normals = hull.equations[:, :3]
    # An edge between two triangles of one flat face is left out, and each other edge is taken once.
    bent = np.einsum("fk,fck->fc", normals, normals[hull.neighbors]) < 1 - 1e-7
    faces, corners = np.nonzero(bent & (hull.neighbors > np.arange(len(normals))[:, None]))
    edges = hull.simplices[faces[:, None], (corners[:, None] + [1, 2]) % 3]
    facing = normals @ eye > 0
    return points[hull.simplices], edges, facing[faces] | facing[hull.neighbors[faces, corners]]
