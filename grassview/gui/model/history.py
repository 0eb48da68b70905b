"""Undo and redo."""

from dataclasses import dataclass

from grassview.geometry import Metric, Packing

_MOST_STEPS = 200
_MOST_COORDINATES = 20_000_000


@dataclass(frozen=True)
class Version:
    """A packing as the user left it. `change` names the step that made it, for the Undo entry."""

    packing: Packing
    metric: Metric
    title: str
    change: str = ""
    seed: int | None = None
    work: bool = False  # whether it could not simply be opened again


class History:
    def __init__(self, first: Version) -> None:
        self._versions, self._place = [first], 0

    @property
    def current(self) -> Version:
        return self._versions[self._place]

    @property
    def can_undo(self) -> bool:
        return self._place > 0

    @property
    def can_redo(self) -> bool:
        return self._place + 1 < len(self._versions)

    def push(self, version: Version) -> None:
        versions = [*self._versions[: self._place + 1], version][-_MOST_STEPS:]
        while len(versions) > 2 and sum(each.packing.bases.size for each in versions) > _MOST_COORDINATES:
            del versions[0]
        self._versions, self._place = versions, len(versions) - 1

    def move(self, steps: int) -> None:
        self._place = min(max(self._place + steps, 0), len(self._versions) - 1)
