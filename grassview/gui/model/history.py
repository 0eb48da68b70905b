"""Undo and redo, and which of the versions hold work that is saved nowhere."""

from dataclasses import dataclass

from grassview.geometry import Metric, Packing
from grassview.gui.model.members import Members

_MOST_STEPS = 200
_MOST_COORDINATES = 20_000_000


@dataclass(frozen=True, eq=False)
class Version:
    """A packing as the user left it. `change` names the step that made it, for the Undo entry."""

    packing: Packing
    metric: Metric
    title: str
    change: str = ""
    seed: int | None = None
    work: bool = False  # whether it could not simply be opened again
    continues: bool = False  # whether it was made from the version before, so that saving it saves both
    aligned: bool = False  # whether it was turned to match the version before
    # None takes over those of the version before, unless this one `is_new`. `Document.commit` fills it in.
    members: Members | None = None

    @property
    def is_new(self) -> bool:
        """Whether its position has nothing to do with that of the version before."""
        return not (self.continues or self.aligned)


class History:
    def __init__(self, first: Version) -> None:
        self._versions = [first]
        self._place = 0
        self._saved: set[Version] = set()

    @property
    def current(self) -> Version:
        return self._versions[self._place]

    @property
    def can_undo(self) -> bool:
        return self._place > 0

    @property
    def can_redo(self) -> bool:
        return self._place + 1 < len(self._versions)

    @property
    def unsaved(self) -> list[Version]:
        """The versions whose work is in no file, the earliest first."""
        return [each for each in self._versions if each.work and each not in self._saved]

    @property
    def current_unsaved(self) -> bool:
        return not set(self.unsaved).isdisjoint(self._lineage(self.current))

    @property
    def stranded(self) -> Version | None:
        """The latest unsaved version that saving the current one would leave unsaved."""
        covered = self._lineage(self.current)
        return next((each for each in reversed(self.unsaved) if each not in covered), None)

    def _lineage(self, version: Version) -> list[Version]:
        """A version and those that it was made from."""
        if version not in self._versions:
            return []
        first = last = self._versions.index(version)
        while first > 0 and self._versions[first].continues:
            first -= 1
        return self._versions[first : last + 1]

    def steps_to(self, version: Version) -> int:
        return self._versions.index(version) - self._place

    def mark_saved(self, version: Version) -> None:
        self._saved.update(self._lineage(version))

    def push(self, version: Version) -> None:
        versions = [*self._versions[: self._place + 1], version][-_MOST_STEPS:]
        while len(versions) > 2 and sum(each.packing.bases.size for each in versions) > _MOST_COORDINATES:
            del versions[0]
        self._versions = versions
        self._place = len(versions) - 1
        self._saved.intersection_update(versions)

    def move(self, steps: int) -> None:
        self._place = min(max(self._place + steps, 0), len(self._versions) - 1)
