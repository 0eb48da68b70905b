"""Fonts for exports that have the characters of the user's data, as far as any installed font does."""

import logging
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache

from matplotlib import font_manager
from matplotlib.font_manager import FontProperties, fontManager
from matplotlib.ft2font import FT2Font

logger = logging.getLogger(__name__)

# Matplotlib ships this one.
_FIRST = "DejaVu Sans"


@dataclass(frozen=True)
class Fonts:
    families: tuple[str, ...]
    """Each character is taken from the first family that has it."""
    missing: str
    """The characters that none has."""

    def sized(self, size: float, bold: bool = False) -> FontProperties:
        # Matplotlib complains of each further family that has no bold face.
        weight = "bold" if bold and len(self.families) == 1 else "normal"
        return FontProperties(family=list(self.families), weight=weight, size=size)

    @property
    def warning(self) -> str | None:
        if not self.missing:
            return None
        return (
            f"no installed font has the characters {self.missing[:12]}, so they show as boxes: "
            "install one that does, such as Noto, or save as .svg or .html"
        )


def _covered(path: str, wanted: frozenset[str]) -> frozenset[str]:
    try:
        font = FT2Font(path)
    except (RuntimeError, OSError) as error:
        logger.debug("cannot read the font %s: %s", path, error)
        return frozenset()
    # A last-resort font has a box for every character, and emoji fonts often hold only bitmaps.
    if not font.scalable or "lastresort" in font.family_name.lower().replace(" ", ""):
        return frozenset()
    return frozenset(letter for letter in wanted if font.get_char_index(ord(letter)))


def _plainest_first(path: str) -> tuple[bool, bool, str]:
    name = path.lower()
    return (
        any(word in name for word in ("bold", "italic", "oblique", "light", "thin")),
        "sans" not in name,
        name,
    )


@lru_cache(maxsize=8)
def _fonts_with(letters: frozenset[str]) -> Fonts:
    families = [_FIRST]
    wanted = letters - _covered(str(font_manager.findfont(_FIRST)), letters)
    # The system is asked again, since Matplotlib's list lacks fonts installed after its first run.
    for path in sorted(font_manager.findSystemFonts(), key=_plainest_first) if wanted else ():
        if not (found := _covered(path, wanted)):
            continue
        try:
            fontManager.addfont(path)
        except (RuntimeError, OSError) as error:
            logger.debug("cannot use the font %s: %s", path, error)
            continue
        families.append(FT2Font(path).family_name)
        wanted -= found
        if not wanted:
            break
    return Fonts(tuple(families), "".join(sorted(wanted)))


def fonts_for(texts: Iterable[str]) -> Fonts:
    return _fonts_with(frozenset("".join(texts)))


@contextmanager
def tolerating_missing_glyphs() -> Iterator[None]:
    """Matplotlib warns of each character in each frame. `Fonts.warning` says it once."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        warnings.filterwarnings("ignore", "Matplotlib currently does not support")
        yield
