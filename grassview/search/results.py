"""What a search reports. Every value is the objective's: by default, a least squared distance."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from grassview.geometry import Metric, Packing

Stopped = Literal["bound", "target", "agreed", "seconds", "starts", "interrupted"]


class Iterate:
    """A moment of a descent. Most are only plotted, so the packing is made when it is first asked for."""

    def __init__(self, value: float, step: int, make: Callable[[], Packing]) -> None:
        self.value = value
        self.step = step
        self._make = make

    @cached_property
    def packing(self) -> Packing:
        return self._make()


@dataclass(frozen=True)
class Outcome:
    """How one start ended. One that was cut off early has a worse value than its basin."""

    index: int
    strategy: str
    value: float
    seconds: float
    optimum: float | None = None  # the value of the local optimum it converged to; None if it was cut off
    tolerance: float = math.inf  # how closely `optimum` is known
    _make: Callable[[bool], Packing] | None = field(default=None, repr=False, compare=False)

    @cached_property
    def packing(self) -> Packing:
        """The packing as the start left it."""
        assert self._make is not None
        return self._make(False)

    def polished(self) -> Packing:
        """That packing to its last digits, which show its contacts and symmetry. This may take seconds."""
        assert self._make is not None
        return self._make(True)


@dataclass(frozen=True)
class Snapshot:
    """A search in progress."""

    best: Packing
    best_value: float
    strategy: str  # the one at work
    starts: int  # how many have ended
    seconds: float  # without the time spent paused or in slow motion
    outcomes: tuple[Outcome, ...]  # the starts that ended since the last snapshot
    # With `watch`, one thread's descent so far. In the last snapshot, the last that reached its best.
    descent: tuple[Iterate, ...]
    rival: tuple[Iterate, ...]  # where both the paper's method and ours run, the best descent of the other
    # With watch="first", `descent` and `rival` are each method's first, and these say that they have ended.
    descent_done: bool = False
    rival_done: bool = False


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
