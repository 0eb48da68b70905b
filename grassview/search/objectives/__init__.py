"""What a search can optimize. To add an objective, put a module here and a row in `OBJECTIVES`."""

from typing import NamedTuple

from grassview.base.errors import InputError
from grassview.base.wording import shown
from grassview.search.objectives.base import Objective
from grassview.search.objectives.distance import LeastDistance
from grassview.search.objectives.energy import Energy
from grassview.search.objectives.subset_distances import SubsetDistances


class Forms(NamedTuple):
    plain: type[Objective]
    with_subsets: type[Objective]


OBJECTIVES = {
    "distance": Forms(LeastDistance, with_subsets=SubsetDistances),
    "energy": Forms(Energy, with_subsets=Energy),
}


def objective_class(objective: object, with_subsets: bool) -> type[Objective]:
    """The class for a name in `OBJECTIVES`. A subclass of `Objective` stands for itself."""
    if isinstance(objective, type) and issubclass(objective, Objective):
        return objective
    if not isinstance(objective, str) or objective not in OBJECTIVES:
        raise InputError(f"unknown objective {shown(objective)}: choose from {', '.join(OBJECTIVES)}")
    forms = OBJECTIVES[objective]
    return forms.with_subsets if with_subsets else forms.plain
