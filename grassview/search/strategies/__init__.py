"""The strategies of the portfolio. To add one, put a module here with a function marked `@strategy`."""

import importlib
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from grassview.search.trial import Trial


@dataclass(frozen=True)
class Strategy:
    name: str
    title: str
    run: Callable[["Trial"], None]
    share: float  # its part of the time before anything has paid; with 0 it runs only when asked for
    refines: bool = False  # whether it starts from `Plan.parent`
    keeps_group: bool = False  # whether it can run under a prescribed group
    rival: bool = False  # a method to compare with ours: it resumes by itself, and nothing polishes it


def strategy(name: str, title: str, share: float, **traits: bool) -> Callable[[Callable], Strategy]:
    return lambda run: Strategy(name, title, run, share, **traits)


@cache
def all_strategies() -> dict[str, Strategy]:
    modules = [
        importlib.import_module(f"{__name__}.{found.name}") for found in pkgutil.iter_modules(__path__)
    ]
    members = [member for module in modules for member in vars(module).values()]
    return {member.name: member for member in members if isinstance(member, Strategy)}
