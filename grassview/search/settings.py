"""How a search is to run, checked."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from grassview.base.checks import positive_number
from grassview.base.errors import InputError
from grassview.base.wording import shown
from grassview.geometry import Packing, as_packing
from grassview.search.problem import Problem
from grassview.search.starts import Watch
from grassview.search.strategies import Strategy, all_strategies


@dataclass(frozen=True)
class Settings:
    strategies: list[Strategy]
    seed: int
    seconds: float  # infinite without a limit
    starts: int | None
    agree: int | None
    jobs: int
    effort: float
    watch: Watch
    isolated: bool

    @property
    def compares(self) -> bool:
        """Whether the paper's method runs beside ours."""
        return len({strategy.is_paper for strategy in self.strategies}) == 2


def limit_of(value: object, name: str) -> float:
    """A positive limit. None and infinity both mean that there is none."""
    return (
        math.inf
        if value is None or (isinstance(value, float) and value == math.inf)
        else positive_number(value, name)
    )


def flag_of(value: object, name: str) -> bool:
    if value is not None and not isinstance(value, int | np.bool_):
        raise InputError(f"{name} must be True or False, not {shown(value)}")
    return bool(value)


def watch_of(watch: object) -> Watch:
    if isinstance(watch, str) and watch == "first":
        return Watch.FIRST_DESCENT
    return Watch.EVERY_DESCENT if flag_of(watch, 'watch, unless it is "first",') else Watch.NOTHING


def packings_of(start: object) -> list[Packing]:
    """One packing, its array, or several of either. A nested list of numbers is one packing."""
    if start is None:
        return []
    if isinstance(start, Packing | np.ndarray | str | bytes) or not np.iterable(start):
        return [as_packing(start)]  # type: ignore[arg-type]
    items = list(start)
    if all(isinstance(item, Packing) or getattr(item, "ndim", 0) == 3 for item in items):
        return [as_packing(item) for item in items]
    return [as_packing(items)]


def strategies_of(names: object, problem: Problem) -> list[Strategy]:
    """The strategies with these names, or with None those of the portfolio that suit the problem."""
    known = all_strategies()
    suitable = [name for name, strategy in known.items() if strategy.obstacle(problem) is None]
    if names is None:
        return [known[name] for name in suitable if known[name].share_for(problem) or known[name].reserve]
    listed: list[Any] = list(names) if np.iterable(names) and not isinstance(names, str) else [names]
    for name in listed or [""]:
        if not isinstance(name, str) or name not in known:
            raise InputError(f"no strategy {shown(name)}: choose from {', '.join(suitable)}")
        if obstacle := known[name].obstacle(problem):
            raise InputError(f"the strategy {name!r} {obstacle}: choose from {', '.join(suitable)}")
    # One that is asked for by name does not wait in reserve.
    return [replace(known[name], reserve=0) for name in listed]
