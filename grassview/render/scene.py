"""What a tour's picture shows, apart from the frame, and the look that suits a dataset."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from grassview.base.arrays import Bools, Floats, Ints
from grassview.base.errors import InputError
from grassview.data.colouring import Codes, Colouring
from grassview.data.lines import among
from grassview.data.sampling import sample_rows
from grassview.render.extent import bulk_of, default_extents, sample_of
from grassview.render.palette import (
    DARK_BACKGROUND,
    LIGHT_BACKGROUND,
    Colours,
    category_palette,
    channels,
    legible,
    palette_for,
)
from grassview.render.sage import Sage
from grassview.render.viewport import FULL_STRETCH, Viewport
from grassview.tour.targets import grand_targets

# A 3-D cloud is drawn in slabs from the back, which reach this share of the extent to each side.
DEPTH_SLABS = 12
DEPTH = 0.7
# A new slice holds this share of the rows.
SLICE_SHARE = 0.1

# Rows, point diameter and opacity, for a picture some 700 pixels wide. Others are interpolated.
_LOOKS = np.array(
    [
        (50, 9, 0.9),
        (300, 7, 0.85),
        (3_000, 3.6, 0.7),
        (30_000, 2, 0.5),
        (60_000, 1, 0.6),
        (1e6, 1, 0.25),
        (1e7, 1, 0.05),
    ]
)


def read_only(array: NDArray[Any]) -> NDArray[Any]:
    """A read-only view. Kernels are given only these, since numba would compile again for the other kind."""
    if not array.flags.writeable:
        return array
    view = array.view()
    view.flags.writeable = False
    return view


def default_view(points: NDArray[np.floating], dimension: int = 2) -> Viewport:
    """Densities take the whole width, with room for their tails. A 3-D cloud is seen from a little above."""
    extent, longer = default_extents(points)
    if dimension == 1:
        return Viewport(1.25 * extent, stretch=FULL_STRETCH)
    view = Viewport(extent, reach=longer / extent)
    return view if dimension == 2 else view.orbited(-0.45, 0.3)


def default_slice(points: NDArray[np.floating], share: float = SLICE_SHARE, dimension: int = 2) -> float:
    """The thickness at which a slice through the centre holds about `share` of the rows."""
    sample = sample_of(points)
    seen = np.square(grand_targets(points.shape[1], 8, d=dimension) @ sample.T).sum(axis=1)
    apart = np.square(sample).sum(axis=1) - seen
    return float(np.sqrt(max(np.quantile(apart, share), 1e-4 * np.square(sample).mean()))) or 1.0


@dataclass(frozen=True, eq=False)
class Scene:
    """Immutable: make one with `Scene.of` and change it with `but`."""

    points: NDArray[np.float32]
    """(rows, m), turning about the origin."""
    codes: Codes
    """(rows,) indices into the palette."""
    palette: Colours
    """256 colours, or more if there are more codes."""
    view: Viewport = field(default_factory=Viewport)
    point_size: float = 6.0
    """The diameter in logical pixels."""
    opacity: float = 0.85
    """The alpha of one point alone."""
    background: int = LIGHT_BACKGROUND
    hidden: frozenset[int] = frozenset()
    """The codes that are not drawn."""
    selected: Bools | None = None
    """(rows,). If any row is selected, the others fade."""
    slice: float | None = None
    """If set, rows farther than this from the plane through the origin are only hinted at."""
    lines: Ints | None = None
    """(K, 2) pairs of rows to join."""
    sage: Sage | None = None
    """If set, the centre of the picture is magnified. Densities ignore it."""
    edge_marks: bool = True
    """Whether rows beyond the picture are marked at its edge."""

    def __post_init__(self) -> None:
        # The kernels check no index, so nothing of the wrong shape may reach them.
        for name, dtype in (("points", np.float32), ("codes", np.uint16), ("palette", np.uint32)):
            object.__setattr__(self, name, read_only(np.ascontiguousarray(getattr(self, name), dtype)))
        if self.points.ndim != 2 or self.points.shape[1] < 2:
            raise InputError(f"points must have shape (rows, m) with m at least 2, not {self.points.shape}")
        if self.selected is not None:
            object.__setattr__(self, "selected", np.ascontiguousarray(self.selected, bool))
        rows = len(self.points)
        for name in ("codes", "selected"):
            if (array := getattr(self, name)) is not None and array.shape != (rows,):
                raise InputError(f"{name} must have shape ({rows},), not {array.shape}")
        if self.palette.ndim != 1 or len(self.palette) <= max(self.codes.max(initial=0), 255):
            raise InputError("the palette must have at least 256 colours, and one for every code")
        if self.lines is not None:
            object.__setattr__(self, "lines", pairs := np.asarray(self.lines, np.int64))
            if pairs.shape[1:] != (2,) or ((pairs < 0) | (pairs >= rows)).any():
                raise InputError(f"lines must be pairs of rows below {rows:,}, of shape (K, 2)")
        if not 0 < self.point_size <= 200:
            raise InputError(f"the point size must be above 0 and at most 200, not {self.point_size:g}")
        if not 0 < self.opacity <= 1:
            raise InputError(f"the opacity must be above 0 and at most 1, not {self.opacity:g}")

    @classmethod
    def of(
        cls,
        points: ArrayLike,
        codes: ArrayLike | None = None,
        palette: Colours | None = None,
        *,
        dark: bool = False,
        dimension: int = 2,
    ) -> "Scene":
        """A scene with the scale, point size and opacity that suit `points`, which should be centred."""
        array = np.asarray(points, np.float32)
        if not array.size:
            raise InputError("there are no points to draw")
        classes = np.zeros(len(array), np.uint16) if codes is None else np.asarray(codes, np.uint16)
        size, opacity = (np.interp(np.log(len(array)), np.log(_LOOKS[:, 0]), look) for look in _LOOKS.T[1:])
        if palette is None:
            palette = category_palette(int(classes.max()) + 1)
        scene = cls(
            array, classes, palette, point_size=round(float(size), 1), opacity=round(float(opacity), 2)
        )
        background = DARK_BACKGROUND if dark else LIGHT_BACKGROUND
        return scene.but(view=default_view(array, dimension), background=background)

    def coloured(self, colouring: Colouring | None) -> "Scene":
        """A copy with other colours, or all in one, and no class hidden."""
        codes = np.zeros(len(self.points), np.uint16) if colouring is None else colouring.codes
        palette = category_palette(1) if colouring is None else palette_for(colouring)
        return self.but(codes=codes, palette=palette, hidden=frozenset())

    def but(self, **changes: Any) -> "Scene":
        """A copy with some fields changed. The arrays are shared."""
        return replace(self, **changes)

    @property
    def dark(self) -> bool:
        return bool(channels(self.background).mean() < 128)

    @cached_property
    def inks(self) -> Colours:
        """The palette as it is drawn on this background."""
        return legible(self.palette, self.background)

    @cached_property
    def shown(self) -> Bools | None:
        """The rows whose class is not hidden, or None for all."""
        if not self.hidden:
            return None
        return ~np.isin(np.arange(len(self.palette)), list(self.hidden)).take(self.codes)

    def facing(self, frame: ArrayLike) -> Floats:
        """A frame of dimension 1, 2 or 3 as the viewer sees it. Any other shape is refused."""
        axes = np.asarray(frame, float)
        m = self.points.shape[1]
        if axes.shape not in ((1, m), (2, m), (3, m)):
            raise InputError(
                f"a frame for these points has shape (2, {m}), (1, {m}) or (3, {m}), not {axes.shape}"
            )
        return self.view.camera() @ axes if len(axes) == 3 else axes

    def projected(self, frame: Floats) -> Floats:
        """The (rows, d) coordinates in the data's units."""
        blocks = np.array_split(self.points, 1 + self.points.size // 1_000_000)
        return np.concatenate([block @ np.asarray(frame, float).T for block in blocks])

    def fitted(self, frame: Floats) -> "Scene":
        """A copy zoomed and panned so that this one view fills a square picture, but for rare outliers."""
        if len(frame) == 1 or self.sage is not None:
            return self
        places = self.facing(frame)[:2] @ bulk_of(self.points).T
        low = np.quantile(places, 0.0005, axis=1, method="lower")
        high = np.quantile(places, 0.9995, axis=1, method="higher")
        radius = 0.56 * float((high - low).max()) or self.view.extent
        across, up = ((low + high) / 2).tolist()
        return self.but(
            view=replace(self.view, zoom=self.view.extent * self.view.reach / radius, centre=(across, up))
        )

    def holding(self, frame: Floats) -> "Scene":
        """A copy whose scale is small enough, unless it is zoomed, for this view to lose only outliers."""
        if self.view != self.view.reset() or self.sage is not None:
            return self
        needed = 1.04 * np.abs(self.facing(frame)[:2] @ bulk_of(self.points).T).max(initial=0)
        return self.but(
            view=replace(self.view, extent=max(self.view.extent, float(needed) / self.view.reach))
        )

    def beside(self, points: NDArray[np.float32]) -> "Scene":
        """A fixed plot of (rows, 2) points within ±1, with these colours, hidden classes and selection."""
        size = max(0.7 * self.point_size, 1)
        return self.but(points=points, view=Viewport(1.06), point_size=size, slice=None, sage=None)

    def of_rows(self, rows: Ints) -> "Scene":
        """A copy with only these rows, and the lines between them."""
        return self.but(
            points=self.points[rows],
            codes=self.codes[rows],
            selected=None if self.selected is None else self.selected[rows],
            lines=None if self.lines is None else among(self.lines, rows, len(self.points)),
        )

    def miniature(self, side: int, most: int = 20_000) -> "Scene":
        """A copy for a thumbnail `side` logical pixels wide, on at most `most` rows."""
        rows = sample_rows(len(self.points), most)
        size = float(np.clip(0.4 * side / np.sqrt(len(rows)), 1, max(side / 32, 1)))
        return self.of_rows(rows).but(
            edge_marks=False,
            point_size=size,
            opacity=float(np.clip(0.12 * side**2 / len(rows), 0.15, 0.85)),
        )
