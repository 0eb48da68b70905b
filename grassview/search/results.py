"""What a search reports. Every value is a least squared distance in the search's metric."""

from dataclasses import dataclass
from typing import Literal

from grassview.geometry import Metric, Packing

Stopped = Literal["bound", "target", "seconds", "starts", "interrupted"]


@dataclass(frozen=True)
class Frame:
    """A moment of a descent."""

    packing: Packing
    value: float
    step: int


@dataclass(frozen=True)
class Outcome:
    """How one start ended. One that was cut off early has a lower value than its basin."""

    index: int
    strategy: str
    value: float
    seconds: float


@dataclass(frozen=True)
class Snapshot:
    """A search in progress."""

    best: Packing
    best_value: float
    strategy: str  # the one at work
    starts: int  # how many have ended
    seconds: float  # without the time spent paused or in slow motion
    outcomes: tuple[Outcome, ...]  # the starts that ended since the last snapshot
    descent: tuple[Frame, ...]  # with `watch`, the start being shown, so far; its last frame is "now"


@dataclass(frozen=True)
class Result:
    packing: Packing
    value: float
    metric: Metric
    seed: int
    strategy: str  # the one that found it
    starts: int
    seconds: float
    stopped: Stopped
