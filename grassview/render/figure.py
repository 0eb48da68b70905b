"""The page of an exported view: a square plot, and beside it the legend and the dial. It needs no display.

Lengths are in the logical pixels of a page that is `SIDE` high, with y downwards.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Circle, Rectangle
from matplotlib.textpath import text_to_path
from numpy.typing import NDArray

from grassview.base.arrays import Floats
from grassview.base.errors import InputError
from grassview.data.colouring import FEW_CATEGORIES, MISSING_CODE, Colouring
from grassview.render.dial import dial_layout
from grassview.render.fonts import fonts_for, tolerating_missing_glyphs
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


def check_side(pixels: int) -> None:
    if not SMALLEST <= pixels <= LARGEST:
        raise InputError(f"a picture's height must be between {SMALLEST} and {LARGEST} pixels, not {pixels}")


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


def _listed_entries(scene: Scene, colouring: Colouring | None) -> tuple[list[tuple[int, str]], int]:
    """The legend's entries for the classes on show, or for the largest of many, and the number left out."""
    entries = (
        [entry for entry in legend_entries(colouring) if entry[0] not in scene.hidden] if colouring else []
    )
    if len(entries) <= FEW_CATEGORIES + 1:
        return entries, 0
    counts = np.bincount(scene.codes, minlength=len(scene.palette))
    largest = sorted(entries, key=lambda entry: -counts[entry[0]])[:FEW_CATEGORIES]
    return sorted(largest), len(entries) - FEW_CATEGORIES


class Panel:
    """The legend and the dial, as wide as their labels need."""

    def __init__(self, scene: Scene, names: Sequence[str], colouring: Colouring | None) -> None:
        if len(names) != scene.points.shape[1]:
            raise InputError(f"there are {scene.points.shape[1]} columns but {len(names)} names")
        self._scene = scene
        self._colouring = colouring
        self._names = short_names(names)
        self._ink, self._faint = ("#e4e6ea", "#5d626b") if scene.dark else ("#22252a", "#b4b8bf")
        entries, self._unlisted = _listed_entries(scene, colouring)
        self._codes = [code for code, _ in entries]
        self._labels = short_names([label for _, label in entries], 30)
        self._title = short_names([colouring.name], 30)[0] if colouring else ""
        self._ticks = (
            [colouring.scale_text(part) for part in (1, 0.5, 0)] if colouring and colouring.limits else []
        )
        self.fonts = fonts_for([*self._names, *self._labels, self._title])
        self.width = 2 * _MARGIN + max(
            2 * (_RADIUS + 6 + _widest(self._names, self.fonts.sized(_DIAL_FONT))) - _MARGIN,
            20 + _widest([*self._labels, *self._ticks], self.fonts.sized(_LEGEND_FONT)),
            _widest([self._title], self.fonts.sized(_LEGEND_FONT, bold=True)),
        )

    def _text(self, axes: Axes, x: float, y: float, text: str, font: FontProperties, **style: Any) -> Any:
        literal: dict[str, Any] = {"parse_math": False, "usetex": False, "fontproperties": font}
        return axes.text(x, y + 0.35 * font.get_size(), text, color=self._ink, **literal, **style)

    def draw_legend(self, axes: Axes) -> None:
        if self._colouring is None:
            return
        x = SIDE + _MARGIN
        y = _MARGIN + 10.0
        font = self.fonts.sized(_LEGEND_FONT)
        palette = self._scene.inks
        self._text(axes, x, y, self._title, self.fonts.sized(_LEGEND_FONT, bold=True))
        y += _LEGEND_LINE + 3
        if self._colouring.limits is not None:
            bar = channels(palette[:MISSING_CODE])[:, None]
            axes.imshow(bar, extent=(x, x + 13, y + _SCALE_HEIGHT, y), origin="lower", aspect="auto")
            for along, tick in zip((0, 0.5, 1), self._ticks, strict=True):
                self._text(axes, x + 20, y + along * _SCALE_HEIGHT, tick, font)
            y += _SCALE_HEIGHT + 1.3 * _LEGEND_LINE
        for code, label in zip(self._codes, self._labels, strict=True):
            axes.add_artist(Circle((x + 6, y), 5, facecolor=css(palette[code]), linewidth=0))
            self._text(axes, x + 20, y, label, font)
            y += _LEGEND_LINE
        if self._unlisted:
            self._text(axes, x + 20, y - 3, f"and {self._unlisted:,} more", font, alpha=0.6)

    def draw_dial(self, axes: Axes, frame: Floats) -> list[Any]:
        """Add the dial, and return its artists."""
        centre = np.array([SIDE + self.width / 2, SIDE - _MARGIN - _RADIUS - 1.5 * _DIAL_LINE])
        spokes = dial_layout(self._scene.facing(frame), _RADIUS, _DIAL_LINE)
        named = [spoke for spoke in spokes if spoke.anchor]
        rim: dict[str, Any] = {"fill": False, "edgecolor": self._faint, "linewidth": 1}
        square = Rectangle(tuple(centre - _RADIUS), 2 * _RADIUS, 2 * _RADIUS, **rim)
        artists: list[Any] = [square if len(frame) == 1 else Circle(tuple(centre), _RADIUS, **rim)]
        leaders = [centre + np.array([spoke.tip, spoke.anchor]) for spoke in named]
        artists.append(LineCollection(leaders, colors=self._faint, linewidths=0.7, linestyles=":"))
        lines = [centre + np.array([spoke.base, spoke.tip]) for spoke in spokes]
        inks = [(self._ink, 0.25 + 0.75 * spoke.strength) for spoke in spokes]
        artists.append(LineCollection(lines, colors=inks, linewidths=1.4, capstyle="round"))
        for artist in artists:
            axes.add_artist(artist)
        for spoke in named:
            x, y = centre + spoke.anchor
            side = "left" if spoke.rightwards else "right"
            label = self._names[spoke.column]
            artists.append(
                self._text(axes, x, y, label, self.fonts.sized(_DIAL_FONT), ha=side, alpha=spoke.strength)
            )
        return artists


class Painter:
    """Paints whole pages, `height` pixels high. Both sides are made even, as video requires."""

    def __init__(self, scene: Scene, names: Sequence[str], colouring: Colouring | None, height: int) -> None:
        check_side(height)
        self._scene = scene
        self._rasteriser = Rasteriser()
        self._panel = Panel(scene, names, colouring)
        self.fonts = self._panel.fonts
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
