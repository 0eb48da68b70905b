"""A packing's value as people read it: an angle in degrees for lines, and otherwise a squared distance."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Floats
from grassview.geometry import Metric, Space


@dataclass(frozen=True)
class Readout:
    name: str
    unit: str
    decimals: int
    convert: Callable[[Floats], Floats]

    def __call__(self, values: ArrayLike) -> Floats:
        return self.convert(np.asarray(values, dtype=float))

    def text(self, value: float, more_decimals: int = 0) -> str:
        return f"{self(value):.{self.decimals + more_decimals}f}{self.unit}"

    def distinct_texts(self, values: Sequence[float]) -> list[str]:
        return distinct_texts(lambda more: [self.text(value, more) for value in values])


def distinct_texts(texts: Callable[[int], list[str]]) -> list[str]:
    """`texts(k)` for the least number k of further decimals with which no two read the same."""
    for more in range(9):
        found = texts(more)
        if len(set(found)) == len(found):
            break
    return found


def readout(space: Space, metric: Metric) -> Readout:
    if space.reduced().n > 1:
        return Readout(metric.symbol, "", 6, lambda values: values)
    angle = np.vectorize(metric.angle, otypes=[float])
    return Readout("least angle", "°", 4, lambda values: np.degrees(angle(values)))
