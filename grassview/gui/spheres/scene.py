"""A scene in space, and the shapes that scenes are made of. Colours are RGBA from 0 to 1."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtGui import QColor

from grassview.base.arrays import Bools, Floats, Ints
from grassview.render.palette import category_colours, channels

_PIECE = 0.15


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
    width: float = 1.0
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
class Scene:
    camera: str  # the key of its camera in the document
    caption: str = ""
    glass: float = 0.72  # how much the ball hides of what is behind it; with 0 there is none
    crowding: float = 0.1  # dots within so many radii of each other are fanned out
    far_labels: bool = False
    dots: list[Dots] = field(default_factory=list)
    strokes: list[Strokes] = field(default_factory=list)
    patches: list[Patches] = field(default_factory=list)


def rgba(colour: str, alpha: float = 1.0) -> Floats:
    parsed = QColor(colour)
    return np.array([parsed.redF(), parsed.greenF(), parsed.blueF(), alpha])


def subspace_colours(count: int, alpha: float = 1.0) -> Floats:
    return np.column_stack([channels(category_colours(count)) / 255, np.full(count, alpha)])


def unit(vectors: Floats) -> Floats:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300)


def _perpendicular(points: Floats) -> Floats:
    return unit(np.cross(points, np.eye(3)[np.abs(points).argmin(axis=-1)]))


def arcs(starts: Floats, ends: Floats) -> Floats:
    """Great-circle arcs between (K, 3) unit vectors, as (K, V, 3), in as few pieces as look round."""
    cosines = np.clip(np.sum(starts * ends, axis=-1, keepdims=True), -1, 1)
    towards = unit(ends - cosines * starts + 1e-9 * _perpendicular(starts))
    vertices = 2 + int(np.arccos(cosines.min(initial=1)) / _PIECE)
    swept = (np.arccos(cosines) * np.linspace(0, 1, vertices))[..., None]
    return np.cos(swept) * starts[:, None] + np.sin(swept) * towards[:, None]


def circles(centres: Floats, radius: ArrayLike, vertices: int = 49) -> Floats:
    """Closed circles of an angular `radius` about (K, 3) unit vectors, as (K, vertices, 3)."""
    first = _perpendicular(centres)
    turns = np.linspace(0, 2 * np.pi, vertices)[:, None]
    rim = np.cos(turns) * first[:, None] + np.sin(turns) * np.cross(centres, first)[:, None]
    angle = np.reshape(radius, (-1, 1, 1))
    return np.cos(angle) * centres[:, None] + np.sin(angle) * rim


def graticule(colour: str) -> Strokes:
    """Faint great circles in the coordinate planes, which give the eye its bearings."""
    return Strokes(circles(np.eye(3), np.pi / 2, 57), rgba(colour, 0.28), 0.8)


def antipodal(shapes: Floats) -> Floats:
    return np.concatenate([shapes, -shapes])
