"""The strategies of the portfolio. To add one, put a module here with a function marked `@strategy`."""

import importlib
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from grassview.base.compiling import Part
    from grassview.search.problem import Problem
    from grassview.search.trial import Trial

# Small complex packings have few local optima, so many plain descents do better than a few slow coolings.
_SMALL_COMPLEX_SHARES = {
    "fresh": 3,
    "annealing": 2,
    "symmetric": 0.5,
    "symmetric-annealing": 2,
    "tournament": 1.5,
}


@dataclass(frozen=True)
class Strategy:
    name: str
    title: str
    run: Callable[["Trial"], None]
    share: float  # its part of the time before anything has paid; with 0 it is not in the usual portfolio
    reserve: float = 0  # its part once that portfolio has stopped gaining
    length: int = 0  # if set, each of its starts is as long as so many of the longest ordinary ones
    uses: tuple[Callable[["Problem"], list["Part"]], ...] = ()  # its kernels beyond those of a descent
    refines: bool = False  # whether it starts from `Plan.parent`
    keeps_group: bool = False  # whether it can run under a prescribed group
    reorders: bool = False  # whether it needs members that are all alike
    # Given a problem that it cannot solve for any other reason, this says what it needs.
    needs: Callable[["Problem"], str | None] = lambda problem: None
    # The paper's method is there to be compared with ours. It resumes by itself, and nothing polishes it.
    is_paper: bool = False

    def obstacle(self, problem: "Problem") -> str | None:
        """Why it cannot run on this problem, in words that follow its name."""
        if problem.symmetry is not None and not self.keeps_group:
            return "cannot keep a prescribed group"
        if self.reorders and not problem.members_alike:
            return "cannot keep subspaces fixed or in subsets"
        needed = self.needs(problem)
        return needed and f"needs {needed}"

    def share_for(self, problem: "Problem") -> float:
        is_small_and_complex = problem.degree == 2 and problem.N <= 64
        usual = _SMALL_COMPLEX_SHARES.get(self.name, self.share) if is_small_and_complex else self.share
        return problem.objective.shares.get(self.name, usual)


def strategy(name: str, title: str, share: float, **traits: Any) -> Callable[[Callable], Strategy]:
    return lambda run: Strategy(name, title, run, share, **traits)


@cache
def all_strategies() -> dict[str, Strategy]:
    modules = [
        importlib.import_module(f"{__name__}.{found.name}") for found in pkgutil.iter_modules(__path__)
    ]
    members = [member for module in modules for member in vars(module).values()]
    return {member.name: member for member in members if isinstance(member, Strategy)}
