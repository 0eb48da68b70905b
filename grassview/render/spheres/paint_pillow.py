"""Painting sketches with Pillow, for movies, which are made without a window."""

from functools import cache, lru_cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

from grassview.base.arrays import Floats
from grassview.render.spheres.sketch import LAMP, Ball, Discs, Polygons, Segments, Shape

# Pillow does not smooth edges, so everything is drawn this many times too large and then shrunk.
_SCALE = 2


@cache
def _font(size: int) -> ImageFont.FreeTypeFont:
    import matplotlib

    return ImageFont.truetype(Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf"), size)


def _bytes(colours: Floats) -> list[tuple[int, ...]]:
    return [tuple(each) for each in np.rint(np.atleast_2d(colours).clip(0, 1) * 255).astype(int).tolist()]


@lru_cache(maxsize=2)
def _ball(radius: int, lit: tuple[int, ...], shade: tuple[int, ...]) -> Image.Image:
    down, across = (np.indices((2 * radius, 2 * radius)) + 0.5) / radius - 1
    squared_height = 1 - across**2 - down**2
    light = np.stack([across, -down, np.sqrt(squared_height.clip(min=0))], axis=-1) @ LAMP
    share = ((light + 0.55) / 1.65).clip(0, 1)[..., None]
    pixels = shade + share**2 * (3 - 2 * share) * np.subtract(lit, shade)
    pixels[squared_height < 0] = 0
    return Image.fromarray(pixels.astype(np.uint8))


class Page:
    """A picture whose coordinates are a sketch's."""

    def __init__(self, size: tuple[int, int], background: str) -> None:
        self._image = Image.new("RGB", (_SCALE * size[0], _SCALE * size[1]), background)
        self._draw = ImageDraw.Draw(self._image, "RGBA")

    def paint(self, shapes: list[Shape]) -> None:
        draw = self._draw
        for shape in shapes:
            match shape:
                case Ball(centre, radius, lit, shade):
                    ball = _ball(round(_SCALE * radius), *_bytes(lit), *_bytes(shade))
                    left, top = np.rint(_SCALE * (centre - radius)).astype(int).tolist()
                    self._image.paste(ball, (left, top), ball)
                case Polygons(corners, colours):
                    for outline, colour in zip(_SCALE * corners, _bytes(colours), strict=True):
                        draw.polygon(outline.ravel().tolist(), colour)
                case Segments(ends, colours, widths):
                    for line, colour, width in zip(_SCALE * ends, _bytes(colours), widths, strict=True):
                        draw.line(line.ravel().tolist(), colour, max(1, round(_SCALE * width)))
                case Discs(centres, radii, fills, edges, widths):
                    looks = zip(
                        _bytes(fills), _bytes(edges), np.rint(_SCALE * widths).astype(int), strict=True
                    )
                    for centre, radius, look in zip(_SCALE * centres, _SCALE * radii, looks, strict=True):
                        draw.circle(centre.tolist(), radius, *look)

    def paint_pixels(self, rgb: NDArray[np.uint8], left: int, top: int, side: int) -> None:
        square = Image.fromarray(rgb).resize((_SCALE * side, _SCALE * side), Image.Resampling.NEAREST)
        self._image.paste(square, (_SCALE * left, _SCALE * top))

    def write(self, place: Floats, text: str, colour: Floats, size: float, anchor: str = "mm") -> None:
        """`anchor` is Pillow's: "mm" centres the text on `place`, and "lm" begins it there."""
        x, y = _SCALE * place
        self._draw.text((x, y), text, _bytes(colour)[0], _font(round(_SCALE * size)), anchor)

    def pixels(self) -> NDArray[np.uint8]:
        return np.asarray(self._image.reduce(_SCALE))
