"""Colours as people write them: #rrggbb, #rgb, and the names of CSS and R."""

import re
from collections.abc import Sequence

from grassview.base.errors import InputError
from grassview.base.wording import shown

_HEX = re.compile(r"#([0-9a-f]{3}|[0-9a-f]{6}|[0-9a-f]{8})")
_NUMBERED = re.compile(r"([a-z]+)(\d{0,3})")
# R's red1 to red4, and the like, are the colour at full brightness and at these parts of it.
_SHADES = {"1": 1.0, "2": 0.932, "3": 0.804, "4": 0.548}


def _channels(text: str) -> Sequence[float] | None:
    from PIL import ImageColor

    if _HEX.fullmatch(text):
        return ImageColor.getrgb(text)[:3]
    match = _NUMBERED.fullmatch(text)
    if match is None or match[1] not in ImageColor.colormap:
        return None
    name, number = match.groups()
    rgb = ImageColor.getrgb(name)[:3]
    if not number:
        return rgb
    if name in ("grey", "gray"):
        return [2.55 * int(number)] * 3 if int(number) <= 100 else None
    if number not in _SHADES or not max(rgb):
        return None
    return [channel * 255 / max(rgb) * _SHADES[number] for channel in rgb]


def find_colour(text: str) -> int | None:
    """The opaque colour 0xFFRRGGBB that `text` names, or None."""
    rgb = _channels(text.strip().lower())
    return None if rgb is None else int.from_bytes([255, *map(round, rgb)])


def parse_colour(text: object) -> int:
    colour = find_colour(text) if isinstance(text, str) else None
    if colour is None:
        raise InputError(f"{shown(text)} is not a colour: give a name such as teal, or #rrggbb")
    return colour
