"""Colours, as uint32 0xAARRGGBB, that show on light and dark backgrounds and suit colour-blind eyes."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from grassview.base.arrays import Floats, Scalars
from grassview.data.colouring import MISSING_CODE, Colouring, class_codes

Colours = NDArray[np.uint32]

LIGHT_BACKGROUND = 0xFFFFFFFF
DARK_BACKGROUND = 0xFF16181D
MISSING_COLOUR = 0xFF8E9196

# Okabe and Ito's colours, without the yellow and the black, which each vanish on one background.
_FIRST = (0xFF0072B2, 0xFFE69F00, 0xFF009E73, 0xFFCC79A7, 0xFF56B4E9, 0xFFD55E00)
_SCALE = (0xFF6247AA, 0xFF3572C0, 0xFF169BA3, 0xFF62B55A, 0xFFE8B923)
_DISTINCT = 255
_LEAST_CONTRAST = 36
# Linear RGB as seen with all cones, without L and without M (Viénot, Brettel and Mollon, 1999).
_EYES = np.array(
    [
        np.eye(3),
        [[0.1124, 0.8876, 0], [0.1124, 0.8876, 0], [0.0040, -0.0040, 1]],
        [[0.2928, 0.7072, 0], [0.2928, 0.7072, 0], [-0.0223, 0.0223, 1]],
    ]
)
# Ottosson's Oklab, in which distance follows perceived difference.
_CONES = np.array([[0.4122, 0.5363, 0.0514], [0.2119, 0.6807, 0.1074], [0.0883, 0.2817, 0.6300]])
_OKLAB = np.array([[0.2105, 0.7936, -0.0041], [1.9780, -2.4286, 0.4506], [0.0259, 0.7828, -0.8087]])


def channels(colours: ArrayLike) -> NDArray[np.uint8]:
    """Red, green and blue from 0 to 255: (...) → (..., 3)."""
    return (np.asarray(colours, np.uint32)[..., None] >> np.array([16, 8, 0], np.uint32)).astype(np.uint8)


def css(colour: int | np.uint32) -> str:
    """The form #rrggbb."""
    return f"#{int(colour) & 0xFFFFFF:06x}"


def _pack(rgb: NDArray[np.floating]) -> Colours:
    return (np.rint(rgb) @ [1 << 16, 1 << 8, 1] + 0xFF000000).astype(np.uint32)


def appearance(colours: ArrayLike) -> Floats:
    """Oklab coordinates for normal, protanopic and deuteranopic eyes: (K,) → (3, K, 3)."""
    rgb = channels(colours) / 255
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    return np.cbrt(np.clip(linear @ _EYES.mT, 0, 1) @ _CONES.T) @ _OKLAB.T


@cache
def _categories() -> Colours:
    """Each further colour is the one farthest from all before it, for whichever eye sees it least so."""
    grid = _pack(np.indices((14, 14, 14)).reshape(3, -1).T * (255 / 13))
    seen = appearance(grid)[0]
    chroma = np.hypot(seen[:, 1], seen[:, 2])
    usable = (seen[:, 0] > 0.5) & (seen[:, 0] < 0.8) & (chroma > 0.07) & (chroma < 0.2)
    colours = np.concatenate([np.array(_FIRST, np.uint32), grid[usable]])
    looks, room = appearance(colours), np.full(len(colours), np.inf)
    chosen: list[int] = []
    for count in range(_DISTINCT):
        chosen.append(count if count < len(_FIRST) else int(room.argmax()))
        apart = np.linalg.norm(looks - looks[:, chosen[-1], None], axis=2)
        # A dichromat's colours run out after a dozen, and then the normal eye's term decides.
        room = np.minimum(room, np.minimum(apart[0], 1.5 * apart[1:].min(axis=0) + 0.2 * apart[0]))
    return colours[chosen]


def category_colours(count: int) -> Colours:
    """`count` colours. The first ones never depend on `count`, and they repeat only after 255."""
    return np.resize(_categories(), count) if count > len(_FIRST) else np.array(_FIRST[:count], np.uint32)


def scale_colours(fractions: ArrayLike) -> Colours:
    """A numeric scale from violet at 0 to gold at 1, steadily lighter."""
    stops = np.linspace(0, 1, len(_SCALE))
    parts = [np.interp(np.asarray(fractions, dtype=float), stops, part) for part in channels(_SCALE).T]
    return _pack(np.stack(parts, axis=-1))


@cache
def _hue_circle() -> Floats:
    """(360, 3): red, green and blue round a circle of Oklab, so that no hue looks lighter than another."""
    hues = np.radians(np.arange(360) + 30)
    looks = np.column_stack([np.full(360, 0.74), 0.125 * np.cos(hues), 0.125 * np.sin(hues)])
    linear = np.linalg.solve(_CONES, np.linalg.solve(_OKLAB, looks.T) ** 3).T.clip(0, 1)
    return 255 * np.where(linear <= 0.0031308, 12.92 * linear, 1.055 * linear ** (1 / 2.4) - 0.055)


def phase_colours(numbers: Scalars, background: int) -> Colours:
    """Numbers of the unit disc: red if positive, cyan if negative, and fading into the background at 0."""
    hues = _hue_circle()[np.rint(np.angle(numbers, deg=True)).astype(int) % 360]
    behind = channels(background).astype(float)
    return _pack(behind + np.abs(numbers).clip(max=1)[..., None] * (hues - behind))


def category_palette(count: int) -> Colours:
    """At least 256 colours, for the codes of `count` classes. Others, `MISSING_CODE` among them, are grey."""
    palette = np.full(max(count, MISSING_CODE) + 1, MISSING_COLOUR, np.uint32)
    palette[class_codes(count)] = category_colours(count)
    return palette


def scale_palette() -> Colours:
    """The 256 colours of numeric codes: the scale from 0 to 254, then grey for `MISSING_CODE`."""
    return np.append(scale_colours(np.linspace(0, 1, MISSING_CODE)), np.uint32(MISSING_COLOUR))


def palette_for(colouring: Colouring) -> Colours:
    """The colours of a colouring's codes, with the user's own where there are any."""
    if colouring.categories is None:
        return scale_palette()
    palette = category_palette(len(colouring.categories))
    for name, code in colouring.code_of.items():
        palette[code] = colouring.own_colours.get(name, palette[code])
    return palette


def legible(palette: Colours, background: int) -> Colours:
    """The palette, with any colour that would vanish on `background`, such as white on white, made greyer."""
    rgb = channels(palette).astype(float)
    vanishing = np.abs(rgb - channels(background)).max(axis=1) < _LEAST_CONTRAST
    return np.where(vanishing, _pack((rgb + 128) / 2), palette)


def legend_entries(colouring: Colouring) -> list[tuple[int, str]]:
    """The code and name of each class, and of missing values if there are any. A scale has only those."""
    missing = [(MISSING_CODE, "missing")] if (colouring.codes == MISSING_CODE).any() else []
    return [*((code, name) for name, code in colouring.code_of.items()), *missing]
