"""What takes a while to find out about a packing at rest. These functions run on worker threads."""

import threading
from dataclasses import dataclass

from grassview.analysis.contacts import rattlers
from grassview.analysis.inspection import Summary, angle_sets, summarize
from grassview.analysis.point_groups import PointGroup, point_group
from grassview.analysis.symmetry import Symmetry, automorphism_group
from grassview.base.arrays import Floats, Ints
from grassview.base.errors import InputError
from grassview.geometry import Field, Metric, Packing


@dataclass(frozen=True, eq=False)
class Groups:
    """A group is None where it could not be found, for the reason in `problem`."""

    rattlers: Ints
    symmetry: Symmetry | None
    held: Symmetry | None  # of the part without the rattlers, where that is larger
    point_group: PointGroup | None
    problem: str

    @property
    def text(self) -> str:
        """The larger group in a few words."""
        group = self.held if self.held is not None and self.held.order else self.symmetry
        if group is None or group.order is None:
            return "unknown" if group is None else "infinite"
        name = f" ({self.point_group.orbifold.replace('x', '×')})" if self.point_group else ""
        return f"order {group.order:,}{name}"


@dataclass(frozen=True, eq=False)
class Structure:
    packing: Packing
    summary: Summary
    angles: Floats
    counts: Ints
    groups: Groups


def find_groups(packing: Packing, metric: Metric, cancel: threading.Event) -> Groups:
    loose = rattlers(packing, metric, cancel=cancel)
    if packing.field is not Field.REAL:
        return Groups(loose, None, None, None, "found for real packings only")
    symmetry = held = None
    problem = ""
    try:
        symmetry = automorphism_group(packing, cancel=cancel)
        if symmetry.order is not None and 0 < len(loose) < packing.N - 1:
            held = automorphism_group(packing, without=loose, cancel=cancel)
            held = None if held.order == symmetry.order else held
    except InputError as error:
        problem = str(error)
    named = held if held is not None and held.order else symmetry
    return Groups(loose, symmetry, held, point_group(named) if named else None, problem)


def find_structure(packing: Packing, metric: Metric, cancel: threading.Event) -> Structure:
    angles, counts = angle_sets(packing, cancel=cancel)
    return Structure(
        packing, summarize(packing, metric), angles, counts, find_groups(packing, metric, cancel)
    )
