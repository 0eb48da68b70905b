"""The page of an exported view: a square plot, and beside it the legend and the dial. It needs no display.

Lengths are in the logical pixels of a page that is `SIDE` high, with y downwards.
"""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, fontManager
from matplotlib.patches import Circle
from matplotlib.textpath import text_to_path
from numpy.typing import NDArray

from grassview.base.arrays import Floats
from grassview.base.errors import InputError
from grassview.data.colouring import MAX_CATEGORIES, MISSING_CODE, Colouring
from grassview.render.dial import dial_layout
from grassview.render.names import short_names
from grassview.render.palette import channels, css, legend_entries
from grassview.render.raster import Rasteriser
from grassview.render.scene import Scene

SIDE = 640
SMALLEST, LARGEST = 64, 4096

_MARGIN = 18
_RADIUS = 68
_DIAL_FONT, _DIAL_LINE = 11.5, 14
_LEGEND_FONT, _LEGEND_LINE = 13, 19
_SCALE_HEIGHT = 150
# Matplotlib ships the first, which lacks East Asian scripts.
_FAMILIES = ("DejaVu Sans", "Noto Sans CJK JP", "Microsoft YaHei", "Hiragino Sans", "Arial Unicode MS")


def check_side(pixels: int) -> None:
    if not SMALLEST <= pixels <= LARGEST:
        raise InputError(f"a picture's height must be between {SMALLEST} and {LARGEST} pixels, not {pixels}")


@cache
def _font(size: float, weight: Any = "normal") -> FontProperties:
    installed = {font.name for font in fontManager.ttflist}
    return FontProperties(
        family=[family for family in _FAMILIES if family in installed], weight=weight, size=size
    )


@contextmanager
def tolerating_missing_glyphs() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def _widest(texts: Sequence[str], font: FontProperties) -> float:
    with tolerating_missing_glyphs():
        return max(
            (text_to_path.get_text_width_height_descent(text, font, False)[0] for text in texts), default=0
        )


def blank_axes(width: float, left: float, background: int, dpi: float = 72) -> Axes:
    """A figure `width` by `SIDE` points, whose coordinates are the page's from `left` on."""
    figure = Figure((width / 72, SIDE / 72), dpi, facecolor=css(background))
    figure.set_layout_engine("none")
    axes = figure.add_axes((0, 0, 1, 1), xlim=(left, left + width), ylim=(SIDE, 0))
    axes.set_axis_off()
    return axes


class Panel:
    """The legend and the dial, as wide as their labels need."""

    def __init__(self, scene: Scene, names: Sequence[str], colouring: Colouring | None) -> None:
        if len(names) != scene.points.shape[1]:
            raise InputError(f"there are {scene.points.shape[1]} columns but {len(names)} names")
        self._scene, self._colouring, self._names = scene, colouring, short_names(names)
        self._ink, self._faint = ("#e4e6ea", "#5d626b") if scene.dark else ("#22252a", "#b4b8bf")
        entries = legend_entries(colouring) if colouring else []
        entries = [entry for entry in entries if entry[0] not in scene.hidden][: MAX_CATEGORIES + 1]
        self._codes = [code for code, _ in entries]
        self._labels = short_names([label for _, label in entries], 30)
        self._title = short_names([colouring.name], 30)[0] if colouring else ""
        self.width = 2 * _MARGIN + max(
            2 * (_RADIUS + 6 + _widest(self._names, _font(_DIAL_FONT))) - _MARGIN,
            20 + _widest(self._labels, _font(_LEGEND_FONT)),
            _widest([self._title], _font(_LEGEND_FONT, "bold")),
        )

    def _text(self, axes: Axes, x: float, y: float, text: str, font: FontProperties, **style: Any) -> Any:
        literal: dict[str, Any] = {"parse_math": False, "usetex": False, "fontproperties": font}
        return axes.text(x, y + 0.35 * font.get_size(), text, color=self._ink, **literal, **style)

    def draw_legend(self, axes: Axes) -> None:
        if self._colouring is None:
            return
        x, y, font, palette = SIDE + _MARGIN, _MARGIN + 10.0, _font(_LEGEND_FONT), self._scene.palette
        self._text(axes, x, y, self._title, _font(_LEGEND_FONT, "bold"))
        y += _LEGEND_LINE + 3
        if self._colouring.limits is not None:
            low, high = self._colouring.limits
            bar = channels(palette[:MISSING_CODE])[:, None]
            axes.imshow(bar, extent=(x, x + 13, y + _SCALE_HEIGHT, y), origin="lower", aspect="auto")
            # Enough digits to tell the ends apart, as with years or times.
            digits = next((k for k in range(4, 16) if abs(high - low) > 10 ** (2 - k) * abs(high)), 4)
            for along in (0, 0.5, 1):
                value = (1 - along) * high + along * low
                self._text(axes, x + 20, y + along * _SCALE_HEIGHT, f"{value:.{digits}g}", font)
            y += _SCALE_HEIGHT + 1.3 * _LEGEND_LINE
        for code, label in zip(self._codes, self._labels, strict=True):
            axes.add_artist(Circle((x + 6, y), 5, facecolor=css(palette[code]), linewidth=0))
            self._text(axes, x + 20, y, label, font)
            y += _LEGEND_LINE

    def draw_dial(self, axes: Axes, frame: Floats) -> list[Any]:
        """Add the dial, and return its artists."""
        centre = np.array([SIDE + self.width / 2, SIDE - _MARGIN - _RADIUS - 1.5 * _DIAL_LINE])
        spokes = dial_layout(frame, _RADIUS, _DIAL_LINE)
        named = [spoke for spoke in spokes if spoke.anchor]
        artists: list[Any] = [Circle(tuple(centre), _RADIUS, fill=False, edgecolor=self._faint, linewidth=1)]
        leaders = [centre + np.array([spoke.tip, spoke.anchor]) for spoke in named]
        artists.append(LineCollection(leaders, colors=self._faint, linewidths=0.7, linestyles=":"))
        lines = [centre + np.array([(0, 0), spoke.tip]) for spoke in spokes]
        inks = [(self._ink, 0.25 + 0.75 * spoke.strength) for spoke in spokes]
        artists.append(LineCollection(lines, colors=inks, linewidths=1.4, capstyle="round"))
        for artist in artists:
            axes.add_artist(artist)
        for spoke in named:
            (x, y), side = centre + spoke.anchor, "left" if spoke.rightwards else "right"
            label = self._names[spoke.column]
            artists.append(self._text(axes, x, y, label, _font(_DIAL_FONT), ha=side, alpha=spoke.strength))
        return artists


class Painter:
    """Paints whole pages, `height` pixels high. Both sides are made even, as video requires."""

    def __init__(self, scene: Scene, names: Sequence[str], colouring: Colouring | None, height: int) -> None:
        check_side(height)
        self._scene, self._rasteriser, self._panel = scene, Rasteriser(), Panel(scene, names, colouring)
        self.height = height + height % 2
        self._ratio = self.height / SIDE
        self.width = self.height + 2 * int(np.ceil(self._panel.width * self._ratio / 2))
        self._plot = np.empty((self.height, self.height), np.uint32)
        # Matplotlib rounds a figure's size down, which the slightly raised resolution makes harmless.
        dpi = 72 * self._ratio * (1 + 1e-9)
        self._axes = blank_axes((self.width - self.height) / self._ratio, SIDE, scene.background, dpi)
        self._canvas: Any = FigureCanvasAgg(self._axes.figure.figure)
        self._panel.draw_legend(self._axes)
        with tolerating_missing_glyphs():
            self._canvas.draw()
        self._legend = self._canvas.copy_from_bbox(self._axes.bbox)

    def paint(self, frame: Floats) -> NDArray[np.uint8]:
        """The (height, width, 3) RGB page."""
        page = np.empty((self.height, self.width, 3), np.uint8)
        self._rasteriser.draw(self._plot, self._scene, frame, self._ratio)
        for channel, shift in enumerate((16, 8, 0)):
            page[:, : self.height, channel] = self._plot >> shift
        self._canvas.restore_region(self._legend)
        with tolerating_missing_glyphs():
            for artist in self._panel.draw_dial(self._axes, frame):
                self._axes.draw_artist(artist)
                artist.remove()
        page[:, self.height :] = np.asarray(self._canvas.buffer_rgba())[..., :3]
        return page
