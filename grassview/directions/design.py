"""Designing a gradient table: the search spreads the lines of all shells, and they are then arranged."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from grassview.base.checks import positive_number, real_number, whole_number
from grassview.base.errors import InputError
from grassview.base.wording import shown
from grassview.directions.arrange import finished, laid_out, with_b0_count, with_rows
from grassview.directions.subset import Objective
from grassview.directions.table import (
    BScale,
    GradientTable,
    check_rows,
    checked_table,
    shell_numbers,
    with_directions,
)
from grassview.geometry import Packing

Shells = Mapping[float, int] | Iterable[tuple[float, int]]

DEFAULT_SECONDS = 10.0
# The weight of the spread within shells. For angles an even split is Cheng's score. For energy it would
# leave a large shell ill-conditioned for the sake of the whole, though shells are mostly fitted one by one.
DEFAULT_WITHIN = {Objective.ENERGY: 0.9, Objective.ANGLE: 0.5}
# Without a budget from the user, the search ends early once so many starts have found the same best.
AGREEING_STARTS = 8


@dataclass(frozen=True)
class Design:
    """A table to be designed. `draft` has all its rows, the `kept` ones first, and the rest at random."""

    draft: GradientTable
    kept: int
    objective: Objective
    within: float
    seed: int

    @property
    def kept_lines(self) -> int:
        return int(np.sum(self.draft.weighted < self.kept))

    def settings(self, seconds: float | None = None, starts: int | None = None) -> dict[str, Any]:
        """The keywords of the `Search` for the lines of `draft`."""
        settings: dict[str, Any] = {
            "objective": "energy" if self.objective is Objective.ENERGY else "distance"
        }
        if len(self.draft.shells) > 1:
            settings |= {"subsets": self.draft.shell_of, "within": self.within}
        settings |= {"seed": self.seed, "seconds": seconds, "starts": starts}
        if seconds is None and starts is None:
            settings |= {"seconds": DEFAULT_SECONDS, "agree": AGREEING_STARTS}
        if self.kept:
            settings["keep"] = self.draft.packing.bases[: self.kept_lines]
        return settings

    def finish(self, lines: Packing) -> GradientTable:
        """The arranged table of the `lines` that the search found."""
        directions = lines.bases[:, 0].copy()
        directions[: self.kept_lines] = self.draft.directions[self.draft.weighted[: self.kept_lines]]
        table = with_directions(self.draft, directions)
        return laid_out(finished(table, np.random.default_rng(self.seed), np.arange(self.kept)), self.kept)


def _checked_shells(shells: Shells) -> list[tuple[float, int]]:
    try:
        pairs = [(b, count) for b, count in (shells.items() if isinstance(shells, Mapping) else shells)]
    except (TypeError, ValueError):
        raise InputError(f"shells are given as {{b: count}}, not {shown(shells)}") from None
    if not pairs:
        raise InputError("a design needs a shell, such as 1000:30")
    checked = sorted(
        (positive_number(b, "a shell's b-value"), whole_number(count, "a shell's count", 1))
        for b, count in pairs
    )
    check_rows(sum(count for _, count in checked))
    b_values = np.array([b for b, _ in checked])
    if (same := np.flatnonzero(np.diff(shell_numbers(b_values)) == 0)).size:
        low, high = b_values[same[0] : same[0] + 2]
        raise InputError(f"b = {low:g} and b = {high:g} would be read as one shell: give it once")
    return checked


def _with_b_values(keep: GradientTable, shells: list[tuple[float, int]]) -> GradientTable:
    """A kept table that lacks its b-values takes them from the design, where there is only one way."""
    if keep.b_scale is BScale.ABSOLUTE:
        return keep
    if len(keep.shells) == len(shells) == 1:
        return keep.with_b_values([shells[0][0]])
    flag = "--b-max B" if keep.b_scale is BScale.RELATIVE else "--b-values B,B,…"
    raise InputError(f"the kept table has no b-values to match the shells by: give {flag}")


def _missing_b_values(keep: GradientTable | None, shells: list[tuple[float, int]]) -> list[float]:
    """The b-value of each row that the shells need beyond the kept ones."""
    kept = np.zeros(0) if keep is None else keep.b_values[keep.weighted]
    numbers = shell_numbers(np.append(kept, [b for b, _ in shells]))
    missing = []
    for (b, count), number in zip(shells, numbers[len(kept) :], strict=True):
        present = int(np.sum(numbers[: len(kept)] == number))
        if present > count:
            raise InputError(
                f"the kept table has {present} directions at b = {b:g}, and a count includes them"
            )
        missing += [b] * (count - present)
    if not missing:
        raise InputError("the kept table already has all the directions: a shell's count includes kept ones")
    return missing


def plan_design(
    shells: Shells,
    *,
    b0: int = 0,
    objective: Objective | str = "energy",
    keep: GradientTable | None = None,
    within: float | None = None,
    seed: int = 0,
) -> Design:
    """Check a request and lay out its rows. The arguments are those of `design_gradients`."""
    shells = _checked_shells(shells)
    seed = whole_number(seed, "the seed", 0)
    if keep is not None:
        keep = _with_b_values(replace(checked_table(keep), notes=()), shells)
    b_values = np.array(_missing_b_values(keep, shells))
    vectors = np.random.default_rng(seed).standard_normal((len(b_values), 3))
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
    draft = GradientTable(vectors, b_values) if keep is None else with_rows(keep, vectors, b_values)
    if draft.is_b0[-len(b_values) :].any():
        raise InputError(f"a shell of b = {b_values.min():g} would count as b = 0: ask for such rows by --b0")
    if len(draft.weighted) < 2:
        raise InputError("a design needs at least 2 directions")
    draft = with_b0_count(draft, max(whole_number(b0, "b0", 0), int(draft.is_b0.sum())))
    kept = 0 if keep is None else len(keep)
    objective = Objective(objective)
    within = DEFAULT_WITHIN[objective] if within is None else real_number(within, "within", 0, 1)
    return Design(draft, kept, objective, within, seed)


def design_gradients(
    shells: Shells,
    *,
    b0: int = 0,
    objective: Objective | str = "energy",
    keep: GradientTable | None = None,
    within: float | None = None,
    seconds: float | None = None,
    starts: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> GradientTable:
    """Design a finished gradient table: spread, balanced, interleaved, and with even b = 0 rows.

    Parameters
    ----------
    shells : mapping or pairs
        The number of directions at each b-value, kept ones included.
    b0 : int
        The number of b = 0 rows, kept ones included.
    objective : {"energy", "angle"}
        The least electrostatic energy, which conditions fits best, or the greatest least angle.
    keep : GradientTable, optional
        Rows that come first, exactly as they are. The others are placed around them.
    within : float, optional
        From 0 to 1: the weight of the spread within each shell, against that of all directions together.
        The default is 0.9 for energy and 0.5 for angle.
    seconds : float, optional
        The time for the search. By default it has 10 s, and ends sooner if its starts agree.
    starts : int, optional
        A budget in starts instead, with which the same `seed` gives the same table.
    seed : int
    jobs : int, optional
        How many cores to use. The default is all.

    Returns
    -------
    GradientTable

    Examples
    --------
    >>> design_gradients({1000: 6, 2000: 12}, b0=2, starts=2)
    <GradientTable: 6 at b = 1000, 12 at b = 2000 and 2 at b = 0>
    """
    design = plan_design(shells, b0=b0, objective=objective, keep=keep, within=within, seed=seed)

    from grassview.search.engine import Search

    search = Search(*design.draft.packing.space, jobs=jobs, **design.settings(seconds, starts))
    return design.finish(search.run().packing)
