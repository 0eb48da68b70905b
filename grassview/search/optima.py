"""The distinct local optima that a search's starts reach, and how often each is reached."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from grassview.search.results import Outcome

_MOST_KEPT = 40


@dataclass(frozen=True)
class Optimum:
    """Optima are told apart by their values alone. `key` stays the same as the count grows."""

    key: int
    value: float
    count: int
    outcome: Outcome  # the start that came closest to it


def tally(
    optima: Iterable[Optimum], outcomes: Iterable[Outcome], lower_is_better: bool = False
) -> tuple[Optimum, ...]:
    """The best optima, best first, with `outcomes` counted in. A start that was cut off counts for none."""
    found = list(optima)
    for outcome in outcomes:
        value = outcome.optimum
        if value is None:
            continue
        same = [
            each for each in found if abs(each.value - value) <= each.outcome.tolerance + outcome.tolerance
        ]
        if not same:
            found.append(Optimum(outcome.index, value, 1, outcome))
            continue
        nearest = min(same, key=lambda each: abs(each.value - value))
        counted = replace(nearest, count=nearest.count + 1)
        if outcome.tolerance < nearest.outcome.tolerance:
            counted = replace(counted, value=value, outcome=outcome)
        found = [counted if each is nearest else each for each in found]
    found.sort(key=lambda each: each.value, reverse=not lower_is_better)
    return tuple(found[:_MOST_KEPT])
