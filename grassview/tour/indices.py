"""Projection pursuit indices: how interesting the data look in a plane. Larger is more so.

Each depends on the plane alone, not on the frame that spans it, and uses a bounded sample of the rows.
"""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike, NDArray

from grassview.base.arrays import Floats, Ints
from grassview.base.errors import InputError, stop_if_cancelled
from grassview.base.wording import shown
from grassview.data.colouring import MISSING_CODE
from grassview.data.dataset import Dataset
from grassview.data.sampling import sample_rows
from grassview.tour.path import TourPath

_PENALTY = 0.2
_FLAT = 1e-9
# Stripes are sought on a grid of this many cells of 0.1 standard deviations, wrapped round.
_CELLS, _CELL = 128, 0.1
_LEAST_FREQUENCY = 6.0


@dataclass(frozen=True)
class IndexKind:
    title: str
    finds: str
    needs_classes: bool = False
    only_planes: bool = False


INDICES = {
    "holes": IndexKind("Holes", "few points near the centre, as with clusters or a ring"),
    "central-mass": IndexKind("Central mass", "a dense centre with outliers"),
    "lda": IndexKind("LDA", "classes that lie apart", needs_classes=True),
    "pda": IndexKind("PDA", "classes that lie apart, with few rows or many columns", needs_classes=True),
    "dcor": IndexKind(
        "Distance correlation", "curves and other dependence that is not linear", only_planes=True
    ),
    "stripes": IndexKind(
        "Stripes", "evenly spaced lines, such as parallel planes seen edge-on", only_planes=True
    ),
}


def known_index(name: object) -> str:
    if not isinstance(name, str) or name not in INDICES:
        raise InputError(f"unknown index {shown(name)}: choose from {', '.join(INDICES)}")
    return name


def _holes(z: Floats) -> float:
    """(1 − mean exp(−‖z‖²/2)) / (1 − exp(−d/2)). For d = 2, a ring has 1 and a normal cloud 0.79."""
    return float((1 - np.exp(-0.5 * np.einsum("ij,ij->j", z, z)).mean()) / (1 - np.exp(-len(z) / 2)))


def _distance_correlation(z: Floats) -> float:
    """Székely's distance correlation of two perpendicular directions, the greatest among eight pairs."""
    from grassview.tour.index_kernels import distance_correlation

    # The pairs are counted from the farthest point, so that they turn with the picture.
    place = z[0] + 1j * z[1]
    angles = np.angle(place[np.abs(place).argmax()]) + np.arange(8) * np.pi / 16
    turned = place * np.exp(-1j * angles)[:, None]
    return max(map(distance_correlation, turned.real.astype(np.float32), turned.imag.astype(np.float32)))


def _stripes(z: Floats) -> float:
    """max |mean exp(i k·z)|² over 6 ≤ ‖k‖ ≲ 31. An FFT finds the peak, and Newton's method its top."""
    cells = np.floor(z / _CELL).astype(int) % _CELLS
    counts = np.bincount(cells[0] * _CELLS + cells[1], minlength=_CELLS**2).reshape(_CELLS, _CELLS)
    across = 2 * np.pi * np.fft.fftfreq(_CELLS, _CELL)[:, None]
    up = 2 * np.pi * np.fft.rfftfreq(_CELLS, _CELL)
    power = np.abs(np.fft.rfft2(counts)) * (across**2 + up**2 >= _LEAST_FREQUENCY**2)
    i, j = np.unravel_index(power.argmax(), power.shape)
    k, best = np.array([across[i, 0], up[j]]), 0.0
    for _ in range(3):
        waves = np.exp(1j * (k @ z))
        best = max(best, abs(waves.mean()) ** 2)
        # Near a peak the logarithm of |mean| falls as ‖δk‖²/2, since z has unit variance.
        k = k - np.clip(((z @ waves) / (waves.sum() + _FLAT)).imag, -0.4, 0.4)
        k *= max(1, _LEAST_FREQUENCY / np.linalg.norm(k))
    return float(best)


# The score of the whitened (d, rows) projection, and the most rows that it is given.
_SHAPES: dict[str, tuple[Callable[[Floats], float], int]] = {
    "holes": (_holes, 10_000),
    "central-mass": (lambda z: 1 - _holes(z), 10_000),
    "dcor": (_distance_correlation, 500),
    "stripes": (_stripes, 2000),
}


def _centred_sample(points: NDArray[np.floating], rows: Ints) -> Floats:
    sample = points[rows].astype(float)
    return sample - sample.mean(axis=0)


def _shape_score(score: Callable[[Floats], float], sample: Floats, frame: Floats) -> float:
    projected = frame @ sample.T
    variances, axes = np.linalg.eigh(projected @ projected.T / len(sample))
    # Whitening a line would only magnify rounding.
    if variances[0] <= _FLAT * variances[-1]:
        return 0.0
    return score(axes.T @ projected / np.sqrt(variances)[:, None])


def _class_score(within: Floats, total: Floats, frame: Floats) -> float:
    """1 − |F W Fᵀ| / |F (W + B) Fᵀ|, for the scatter W within classes and B between them."""
    spread = frame @ total @ frame.T
    ridge = (_FLAT * np.trace(spread) + 1e-100) * np.eye(len(frame))
    return float(1 - np.linalg.det(frame @ within @ frame.T + ridge) / np.linalg.det(spread + ridge))


def _scatter(points: NDArray[np.floating], classes: ArrayLike | None, name: str) -> tuple[Floats, Floats]:
    codes = np.full(len(points), MISSING_CODE) if classes is None else np.asarray(classes)
    if codes.shape != (len(points),):
        raise InputError(f"there are {len(points):,} rows but {codes.size:,} class codes")
    rows = np.flatnonzero(codes != MISSING_CODE)
    rows = rows[sample_rows(len(rows), min(100_000, 4_000_000 // points.shape[1]))]
    labels, members = np.unique(codes[rows], return_inverse=True)
    if len(labels) < 2:
        raise InputError(f"the {INDICES[name].title} index needs classes: choose a label with two or more")
    sample = _centred_sample(points, rows)
    sums = np.stack([np.bincount(members, column) for column in sample.T], axis=1)
    between = sums.T @ (sums / np.bincount(members)[:, None])
    total = sample.T @ sample
    within = total - between
    if name == "pda":
        within = (1 - _PENALTY) * within + _PENALTY * np.diag(np.diag(total))
    return within, within + between


class Index:
    """The index `name` of `INDICES` for (rows, m) points. `classes` are (rows,) codes, 255 for missing."""

    def __init__(self, name: str, points: NDArray[np.floating], classes: ArrayLike | None = None) -> None:
        self.name = known_index(name)
        self._score: Callable[[Floats], float]
        if INDICES[name].needs_classes:
            self._score = partial(_class_score, *_scatter(points, classes, name))
        else:
            score, most = _SHAPES[name]
            rows = sample_rows(len(points), min(most, 1_000_000 // points.shape[1]))
            self._score = partial(_shape_score, score, _centred_sample(points, rows))

    @classmethod
    def of(cls, name: str, dataset: Dataset, label: str | None = None, colour: str | None = None) -> "Index":
        """The index of a dataset, with the classes of the column `label`.

        Without one it takes the `colour` column, unless that is itself toured, and then the best label.
        """
        label = label or (colour if colour not in dataset.columns else None) or dataset.default_colour
        if label is None or not INDICES[known_index(name)].needs_classes:
            return cls(name, dataset.points)
        return cls(name, dataset.points, dataset.colouring(label).classes())

    def __call__(self, frame: Floats) -> float:
        """The value for one (d, m) frame."""
        if len(frame) != 2 and INDICES[self.name].only_planes:
            raise InputError(f"the {self.name} index is defined only for tours of dimension 2")
        return self._score(frame)

    def values(self, frames: Floats, cancel: threading.Event | None = None) -> Floats:
        """(K, d, m) → (K,)."""
        values = np.empty(len(frames))
        for k, frame in enumerate(frames):
            stop_if_cancelled(cancel)
            values[k] = self(frame)
        return values

    def rank(self, planes: Floats, cancel: threading.Event | None = None) -> tuple[Ints, Floats]:
        """The planes' indices from best to worst, and their values in the order given."""
        values = self.values(planes, cancel)
        return np.argsort(-values, kind="stable"), values

    def along(
        self, path: TourPath, count: int = 500, cancel: threading.Event | None = None
    ) -> tuple[Floats, Floats]:
        """Distances along a lap, `count` even ones and those of the planes, and the values there."""
        distances = np.union1d(np.linspace(0, path.length, count), path.marks)
        return distances, self.values(path.frames(distances), cancel)
