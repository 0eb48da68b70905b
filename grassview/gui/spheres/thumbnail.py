"""Small pictures of packings. They are painted into images, so a worker thread may make them."""

from collections import defaultdict
from collections.abc import Callable

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter

from grassview.analysis.measurement import measure
from grassview.geometry import Metric, Packing
from grassview.gui.spheres.paint_qt import paint_shapes
from grassview.gui.widgets.canvas import image_of
from grassview.render.gram import gram_pixels, gram_shares, is_best_seen_by_gram_matrix
from grassview.render.spheres.camera import Camera
from grassview.render.spheres.portrait import first_cameras, portrait
from grassview.render.spheres.shapes import Look, SphereScene
from grassview.render.spheres.sketch import dot_radius, lay_out
from grassview.render.theme import Theme

# Scenes are laid out this many times too large and then shrunk, which thins their strokes to suit.
_SHRINK = 2.2


def _blank(size: tuple[int, int], ratio: float, theme: Theme) -> QImage:
    image = QImage(round(size[0] * ratio), round(size[1] * ratio), QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(ratio)
    image.fill(QColor(theme.canvas))
    return image


def scenes_image(
    scenes: list[SphereScene],
    count: int,
    size: tuple[int, int],
    ratio: float,
    theme: Theme,
    camera: Callable[[str], Camera] = lambda _: Camera(),
) -> QImage:
    """Scenes of `count` subspaces without their captions, at a logical `size` and a pixel `ratio`."""
    for scene in scenes:
        scene.caption = ""
    room = size[0] * _SHRINK, size[1] * _SHRINK
    sketches = lay_out(scenes, room, camera, theme, lambda radius: dot_radius(count, radius))
    image = _blank(size, ratio, theme)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(1 / _SHRINK, 1 / _SHRINK)
        for sketch in sketches:
            paint_shapes(painter, sketch.shapes)
    return image


def _gram_image(packing: Packing, size: tuple[int, int], ratio: float, theme: Theme) -> QImage:
    pixels = gram_pixels(gram_shares(packing), QColor(theme.canvas).rgb(), QColor(theme.border).rgb())
    image = _blank(size, ratio, theme)
    side = min(size) - 8
    with QPainter(image) as painter:
        painter.drawImage(QRectF((size[0] - side) / 2, (size[1] - side) / 2, side, side), image_of(pixels))
    return image


def packing_image(packing: Packing, size: tuple[int, int], ratio: float, theme: Theme) -> QImage:
    if is_best_seen_by_gram_matrix(packing):
        return _gram_image(packing, size, ratio, theme)
    cameras = defaultdict(Camera, first_cameras(packing))
    scenes = portrait(measure(packing, Metric.CHORDAL), Look(theme), cameras.__getitem__)
    return scenes_image(scenes, packing.N, size, ratio, theme, cameras.__getitem__)
