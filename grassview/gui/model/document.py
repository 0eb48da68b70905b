"""The one observable state of the window."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal

from grassview.base.arrays import Floats
from grassview.geometry import Metric, Packing
from grassview.gui.model.facts import Facts, Structure
from grassview.gui.model.history import History, Version
from grassview.gui.model.progress import Progress
from grassview.gui.model.tour import Tour, TourSignals
from grassview.gui.model.turns import Turns
from grassview.gui.spheres.camera import Camera
from grassview.gui.theme import LIGHT, Theme

DEFAULT_OPTIONS = {
    "caps": True,
    "contacts": True,
    "diameters": False,
    "hull": False,
    "labels": True,
    "axes": False,
    "free": False,
    "linked": True,
    "toured": False,
    "best_only": False,
    "ranked": False,
}


def of_lines(document: "Document") -> bool:
    return 1 in (document.packing.n, document.packing.m - document.packing.n)


def of_planes_in_four(document: "Document") -> bool:
    return document.packing.space[:2] == (4, 2)


class Document(QObject):
    """`packing` is what the views show: the current version, or a passing frame while it is `live`."""

    interrupting = Signal()  # the user is about to change the packing, so whatever else drives it must end
    packing_changed = Signal()
    committed = Signal()
    facts_changed = Signal()
    selection_changed = Signal()
    options_changed = Signal()
    camera_changed = Signal()
    theme_changed = Signal()
    progress_changed = Signal()
    library_changed = Signal()
    state_changed = Signal()  # anything else that decides which actions apply
    view_wanted = Signal(str)  # a view's key, or "" for the one that suits the packing
    said = Signal(str)

    def __init__(self, first: Version, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = History(first)
        self.packing, self.metric, self.title = first.packing, first.metric, first.title
        self.live = self.unsaved = False
        self.edits = 0  # lets a save that took a while tell whether it is still up to date
        self._facts: Facts | None = None
        self._structure: Structure | None = None
        self.free_points: tuple[Floats, float] | None = None  # 2N unpaired points, and their least angle
        self.selection: tuple[int, ...] = ()
        self.hover: int | None = None
        self.options = dict(DEFAULT_OPTIONS)
        self.cameras: dict[str, Camera] = {}
        self.theme: Theme = LIGHT
        self.view = ""
        self.session_path: Path | None = None  # where Save goes without asking
        self.progress = Progress(first.packing.space, first.metric)
        self.tour: Tour | None = None
        self.turns = Turns(self)
        self.touring = TourSignals(self)

    @property
    def facts(self) -> Facts | None:
        """They may be a frame behind the packing, but are always of its space and metric."""
        facts = self._facts
        return (
            facts
            if facts and (facts.packing.space, facts.metric) == (self.packing.space, self.metric)
            else None
        )

    @property
    def structure(self) -> Structure | None:
        return self._structure if self._structure and self._structure.packing is self.packing else None

    @property
    def marked_rattlers(self) -> list[int]:
        """Far from an optimum everything rattles, which is not worth marking."""
        loose = self.structure.rattlers.tolist() if self.structure else []
        return loose if len(loose) < self.packing.N else []

    @property
    def focus(self) -> int | None:
        """The subspace to light up."""
        return self.hover if self.hover is not None else self.selection[-1] if self.selection else None

    def _show(self, packing: Packing, metric: Metric, title: str, live: bool) -> None:
        moved = packing.space != self.packing.space
        self.packing, self.metric, self.title, self.live = packing, metric, title, live
        if moved:
            self.selection, self.hover = (), None
        if (packing.space, metric) != (self.progress.space, self.progress.metric):
            self.progress = Progress(packing.space, metric)
            self.progress_changed.emit()
        self.packing_changed.emit()
        if moved:
            self.selection_changed.emit()

    def preview(self, packing: Packing, title: str | None = None) -> None:
        """Show a passing frame of a search, a drag or a scrub."""
        self._show(packing, self.metric, title or self.title, live=True)

    def settle(self) -> None:
        """Show the current version."""
        version = self.history.current
        self._show(version.packing, version.metric, version.title, live=False)
        self.committed.emit()

    def commit(self, version: Version) -> None:
        """Make an undoable change."""
        self.interrupting.emit()
        self.history.push(version)
        if version.work:
            self.set_unsaved(True)
        self.settle()

    def edit(self, packing: Packing, change: str) -> None:
        title = self.title if self.title.endswith(", edited") else f"{self.title}, edited"
        self.commit(Version(packing, self.metric, title, change, work=True))

    def travel(self, steps: int) -> None:
        """Undo with −1, redo with 1."""
        self.interrupting.emit()
        self.history.move(steps)
        self.settle()

    def learn(self, found: Facts | Structure) -> None:
        if isinstance(found, Facts):
            self._facts = found
        else:
            self._structure = found
        self.facts_changed.emit()

    def select(self, *indices: int) -> None:
        """Select one subspace, or a pair."""
        self.selection = tuple(dict.fromkeys(indices))[-2:]
        self.selection_changed.emit()

    def select_next(self, step: int) -> None:
        self.hover = None
        self.select((self.selection[-1] + step if self.selection else min(step, 0)) % self.packing.N)

    def select_second(self) -> None:
        """Keep the first selected subspace, and move the second on to the next."""
        first, N = self.selection[0], self.packing.N
        second = (self.selection[-1] + 1) % N
        self.select(first, (second + (second == first)) % N)

    def point_at(self, index: int | None) -> None:
        if index != self.hover:
            self.hover = index
            self.selection_changed.emit()

    def set_option(self, name: str, on: bool) -> None:
        if name == "linked" and not on:
            self.cameras["right"] = self.camera("left")
        self.options[name] = on
        self.options_changed.emit()

    def _camera_key(self, key: str) -> str:
        return "left" if key == "right" and self.options["linked"] else key

    def camera(self, key: str) -> Camera:
        return self.cameras.get(self._camera_key(key)) or Camera()

    def set_camera(self, key: str, camera: Camera) -> None:
        self.cameras[self._camera_key(key)] = camera
        self.camera_changed.emit()

    def reset_cameras(self) -> None:
        self.cameras.clear()
        self.camera_changed.emit()

    def set_theme(self, theme: Theme) -> None:
        self.theme = theme
        self.theme_changed.emit()

    def set_unsaved(self, unsaved: bool) -> None:
        self.unsaved, self.edits = unsaved, self.edits + unsaved
        self.state_changed.emit()
