"""What a tour's picture shows, apart from the frame, and the look that suits a dataset."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from grassview.base.arrays import Bools, Floats
from grassview.base.errors import InputError
from grassview.data.colouring import Colouring
from grassview.data.sampling import sample_rows
from grassview.render.palette import (
    DARK_BACKGROUND,
    LIGHT_BACKGROUND,
    Colours,
    category_palette,
    channels,
    palette_for,
)
from grassview.render.viewport import Viewport
from grassview.tour.targets import grand_targets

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
    view = array.view()
    view.flags.writeable = False
    return view


def _sample(points: NDArray[np.floating]) -> Floats:
    return points[sample_rows(len(points), min(5000, 400_000 // points.shape[1]))].astype(float)


def default_extent(points: NDArray[np.floating]) -> float:
    """A radius that holds a small table, or all but the outliers of a large one, in nearly any view.

    The widest view of all would leave the usual ones tiny when there are many columns.
    """
    sample = _sample(points)
    radii = np.linalg.norm(grand_targets(points.shape[1], 100) @ sample.T, axis=1)
    usual = np.quantile(radii, 0.999, axis=1, method="higher").max()
    return float(1.04 * min(np.linalg.norm(sample, axis=1).max(), 1.1 * usual)) or 1.0


def default_slice(points: NDArray[np.floating], share: float = 0.1) -> float:
    """The thickness at which a slice through the centre holds about `share` of the rows."""
    sample = _sample(points)
    seen = np.square(grand_targets(points.shape[1], 8) @ sample.T).sum(axis=1)
    apart = np.square(sample).sum(axis=1) - seen
    return float(np.sqrt(max(np.quantile(apart, share), 1e-4 * np.square(sample).mean()))) or 1.0


@dataclass(frozen=True, eq=False)
class Scene:
    """Immutable: make one with `Scene.of` and change it with `but`."""

    points: NDArray[np.float32]
    """(rows, m), turning about the origin."""
    codes: NDArray[np.uint8]
    """(rows,) indices into the palette."""
    palette: Colours
    """(256,) colours."""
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

    def __post_init__(self) -> None:
        # The kernels check no index, so nothing of the wrong shape may reach them.
        for name, dtype in (("points", np.float32), ("codes", np.uint8), ("palette", np.uint32)):
            object.__setattr__(self, name, read_only(np.ascontiguousarray(getattr(self, name), dtype)))
        if self.points.ndim != 2 or self.points.shape[1] < 2:
            raise InputError(f"points must have shape (rows, m) with m at least 2, not {self.points.shape}")
        if self.selected is not None:
            object.__setattr__(self, "selected", np.ascontiguousarray(self.selected, bool))
        rows = len(self.points)
        for name, size in (("codes", rows), ("selected", rows), ("palette", 256)):
            if (array := getattr(self, name)) is not None and array.shape != (size,):
                raise InputError(f"{name} must have shape ({size},), not {array.shape}")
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
    ) -> "Scene":
        """A scene with the scale, point size and opacity that suit `points`, which should be centred."""
        array = np.asarray(points, np.float32)
        if not array.size:
            raise InputError("there are no points to draw")
        classes = np.zeros(len(array), np.uint8) if codes is None else np.asarray(codes, np.uint8)
        size, opacity = (np.interp(np.log(len(array)), np.log(_LOOKS[:, 0]), look) for look in _LOOKS.T[1:])
        if palette is None:
            palette = category_palette(int(classes.max()) + 1)
        scene = cls(
            array, classes, palette, point_size=round(float(size), 1), opacity=round(float(opacity), 2)
        )
        background = DARK_BACKGROUND if dark else LIGHT_BACKGROUND
        return scene.but(view=Viewport(default_extent(array)), background=background)

    def coloured(self, colouring: Colouring | None) -> "Scene":
        """A copy with other colours, or all in one, and no class hidden."""
        codes = np.zeros(len(self.points), np.uint8) if colouring is None else colouring.codes
        palette = category_palette(1) if colouring is None else palette_for(colouring)
        return self.but(codes=codes, palette=palette, hidden=frozenset())

    def but(self, **changes: Any) -> "Scene":
        """A copy with some fields changed. The arrays are shared."""
        return replace(self, **changes)

    @property
    def dark(self) -> bool:
        return bool(channels(self.background).mean() < 128)

    @cached_property
    def shown(self) -> Bools | None:
        """The rows whose class is not hidden, or None for all."""
        return ~np.isin(np.arange(256), list(self.hidden)).take(self.codes) if self.hidden else None

    def projected(self, frame: Floats) -> Floats:
        """The (rows, 2) coordinates in the data's units."""
        blocks = np.array_split(self.points, 1 + self.points.size // 1_000_000)
        return np.concatenate([block @ np.asarray(frame, float).T for block in blocks])

    def fitted(self, frame: Floats) -> "Scene":
        """A copy zoomed and panned so that this one view fills a square picture, but for rare outliers."""
        x, y = frame @ _sample(self.points).T
        low = np.quantile([x, y], 0.0005, axis=1, method="lower")
        high = np.quantile([x, y], 0.9995, axis=1, method="higher")
        radius = 0.56 * float((high - low).max()) or self.view.extent
        across, up = ((low + high) / 2).tolist()
        return self.but(view=Viewport(self.view.extent, self.view.extent / radius, (across, up)))

    def miniature(self, side: int, most: int = 20_000) -> "Scene":
        """A copy for a thumbnail `side` logical pixels wide, on at most `most` rows."""
        rows = sample_rows(len(self.points), most)
        size = float(np.clip(0.4 * side / np.sqrt(len(rows)), 1, max(side / 32, 1)))
        return self.but(
            points=self.points[rows],
            codes=self.codes[rows],
            selected=None if self.selected is None else self.selected[rows],
            point_size=size,
            opacity=float(np.clip(0.12 * side**2 / len(rows), 0.15, 0.85)),
        )
