"""The one observable state of the window. It changes only through its methods, which emit its signals."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from grassview.analysis.measurement import Measurement, is_quick, measure
from grassview.base.arrays import Floats
from grassview.directions.score import TableScore
from grassview.directions.table import GradientTable
from grassview.geometry import Field, Metric, Packing
from grassview.gui.model.goal import Goal
from grassview.gui.model.history import History, Version
from grassview.gui.model.members import Members, TableView
from grassview.gui.model.progress import Progress, SearchSettings
from grassview.gui.model.structure import Structure
from grassview.gui.model.tour import TourModel
from grassview.render.descent.timeline import Moment, Motion
from grassview.render.gram import is_best_seen_by_gram_matrix
from grassview.render.spheres import shapes
from grassview.render.spheres.camera import Camera
from grassview.render.spheres.lines import are_lines, fits_one_sphere
from grassview.render.spheres.portrait import are_planes_in_four, first_cameras
from grassview.render.theme import LIGHT, Theme

WORKSPACES = ("explore", "optimize", "tour")
VIEWS = ("lines", "binocular", "circles", "distances", "embedding", "tour", "atlas", "gallery", "gram")
# These views choose a packing rather than show one, and belong to Explore.
CATALOGUES = ("atlas", "gallery")
DEFAULT_OPTIONS = shapes.DEFAULT_OPTIONS | {
    "free": False,
    "linked": True,
    "plane_contacts": False,
    "by_orbit": False,
    "toured": False,
    "best_only": False,
    "ranked": False,
}


@dataclass(frozen=True, eq=False)
class TableScores:
    """The scores of the `first` lines of a `packing` in the shells of a `table`, with a verdict on each."""

    packing: Packing
    table: GradientTable
    first: int | None
    score: TableScore
    standings: tuple[str, ...]

    @property
    def shell_numbers(self) -> list[int]:
        """Which of the table's shells were scored: those that have a line among the first."""
        return sorted(set(self.table.shell_of[: self.first].tolist()))


def same_size(first: Packing, second: Packing) -> bool:
    """Whether they are equally many subspaces of one space."""
    return first.space == second.space and first.field is second.field


def is_real(document: "Document") -> bool:
    return document.packing.field is Field.REAL


def has_gram_matrix(document: "Document") -> bool:
    return are_lines(document.packing)


def of_lines(document: "Document") -> bool:
    """Whether the Lines view can show them."""
    return are_lines(document.packing) and not is_best_seen_by_gram_matrix(document.packing)


def of_three_dimensions(document: "Document") -> bool:
    return document.packing.m == 3 and is_real(document)


def of_planes_in_four(document: "Document") -> bool:
    return are_planes_in_four(document.packing)


def best_view(document: "Document") -> str:
    if of_planes_in_four(document):
        return "binocular"
    if is_best_seen_by_gram_matrix(document.packing):
        return "gram"
    return "lines" if fits_one_sphere(document.packing) else "distances"


class Document(QObject):
    """`packing` is what the views show: the current version, or a passing frame while it is `live`.

    At most one *driver* changes the packing at a time: a search, a replay, a matching, a drag or an edit.
    Any other change ends it first, and it then commits its best. That is why undo never loses a result.
    """

    packing_changed = Signal()
    committed = Signal()
    learned = Signal()  # more is known of the packing on show
    selection_changed = Signal()
    options_changed = Signal()
    camera_changed = Signal()
    theme_changed = Signal()
    place_changed = Signal(bool)  # the workspace or the view, and whether the keyboard should go there
    progress_changed = Signal()
    playhead_moved = Signal()
    settings_changed = Signal()
    library_changed = Signal()
    state_changed = Signal()  # anything else that decides which actions apply
    said = Signal(str)

    def __init__(self, first: Version, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = History(first)
        self.packing = first.packing
        self.metric = first.metric
        self.title = first.title
        self.members = Members()
        self.table_view = TableView()
        self.latest_scores: TableScores | None = None
        self.live = False
        self.moment: Moment | None = None  # what a search's playback says of the packing on show
        self.playhead = 0.0
        self.free_points: tuple[Floats, float] | None = None  # 2N unpaired points, and their least angle
        self.selection: tuple[int, ...] = ()
        self.hover: int | None = None
        self.options = dict(DEFAULT_OPTIONS)
        self.cameras: dict[str, Camera] = {}
        self.theme: Theme = LIGHT
        self.workspace = "explore"
        self.packing_view = best_view(self)
        self.session_path: Path | None = None  # where Save goes without asking
        self.search_settings = SearchSettings()
        self.progress = Progress()
        self.touring = TourModel(self)
        self._measured: Measurement | None = None
        self._structure: Structure | None = None
        self._end_driver: Callable[[], object] | None = None
        self.touring.state_changed.connect(self.state_changed)

    # What is known of the packing on show. Nothing that was found for another one is ever handed out.

    @property
    def measured(self) -> Measurement | None:
        """None only for a large packing, until a task has measured it."""
        found = self._measured
        return found if found and found.packing is self.packing and found.metric is self.metric else None

    @property
    def structure(self) -> Structure | None:
        found = self._structure
        return (
            found if found and found.packing is self.packing and found.summary.metric is self.metric else None
        )

    @property
    def table_scores(self) -> TableScores | None:
        """Those of the directions on show, once a task has found them."""
        found = self.latest_scores
        if found is None or found.packing is not self.packing or found.table is not self.members.table:
            return None
        return found if found.first == self.table_view.first else None

    @property
    def moving(self) -> bool:
        return self.live and (self.moment is None or self.moment.motion is not Motion.HOLD)

    @property
    def marked_rattlers(self) -> list[int]:
        """Far from an optimum everything rattles, which is not worth marking. Nor is it for other goals."""
        loose = self.structure.groups.rattlers.tolist() if self.structure and self.goal.plain else []
        return loose if len(loose) < self.packing.N else []

    def learn(self, found: Measurement | Structure | None = None) -> None:
        """Without an argument: something else is known better, such as the bound."""
        if isinstance(found, Measurement) and found.packing is self.packing:
            self._measured = found
        elif isinstance(found, Structure):
            self._structure = found
        self.learned.emit()

    def learn_scores(self, found: TableScores) -> None:
        self.latest_scores = found
        self.learned.emit()

    def learn_free_points(self, found: tuple[Floats, float] | None) -> None:
        self.free_points = found
        self.learned.emit()

    # Changing the packing.

    def drive(self, end: Callable[[], object]) -> None:
        """End the present driver, and become the driver. `end` is called if something else takes over."""
        self.end_driving()
        self._end_driver = end
        self.state_changed.emit()

    def is_driven_by(self, end: Callable[[], object]) -> bool:
        return self._end_driver == end

    def end_driving(self) -> None:
        end = self._end_driver
        self._end_driver = None
        if end is not None:
            end()
            self.state_changed.emit()

    def _show(self, packing: Packing, metric: Metric, title: str, live: bool) -> None:
        resized = not same_size(packing, self.packing)
        other_space = packing.grassmannian != self.packing.grassmannian
        other_problem = resized or metric is not self.metric
        self.packing = packing
        self.metric = metric
        self.title = title
        self.live = live
        stale = self.measured is None or self.measured.moving != self.moving
        if stale and is_quick(packing, metric):
            self._measured = measure(packing, metric, self.moving)
        if resized:
            self.selection = ()
            self.hover = None
        if other_problem:
            self.progress = Progress()
            self.progress_changed.emit()
        if other_space and self.packing_view in ("lines", "binocular", "circles", "gram"):
            stays = {"lines": of_lines(self), "circles": of_planes_in_four(self)}.get(self.packing_view)
            self.packing_view = self.packing_view if stays else best_view(self)
            self.place_changed.emit(False)
        self.packing_changed.emit()
        if resized:
            self.selection_changed.emit()

    def preview(self, packing: Packing, title: str | None = None) -> None:
        """Show a passing frame of a drag or a matching."""
        self.moment = None
        self._show(packing, self.metric, title or self.title, live=True)

    def play(self, moment: Moment, playhead: float, measured: Measurement | None) -> None:
        """Show a frame of a search's playback. A large one comes already measured."""
        self.moment = moment
        self._measured = measured or self._measured
        self._show(moment.packing, self.metric, moment.caption, live=True)
        self.move_playhead(playhead)

    def move_playhead(self, playhead: float) -> None:
        """The playback has gone on, but shows the same packing."""
        self.playhead = playhead
        self.playhead_moved.emit()

    def _take_members(self, members: Members) -> None:
        """A search's results and a choice of shell mean nothing once the pins or the shells have changed."""
        if not members.same_roles(self.members):
            self.progress = Progress()
        if not Members(members.table).same_roles(Members(self.members.table)):
            self.table_view = TableView()
        self.members = members

    def settle(self) -> None:
        """Show the current version."""
        version = self.history.current
        self.moment = None
        self._take_members(version.members or Members())
        self._show(version.packing, version.metric, version.title, live=False)
        self.progress_changed.emit()
        self.move_playhead(self.progress.duration)
        self.committed.emit()

    def commit(self, version: Version) -> None:
        """Make an undoable change."""
        self.end_driving()
        if version.members is None and not version.is_new and same_size(version.packing, self.packing):
            version = replace(version, members=self.members.moved_to(version.packing))
        self.history.push(version)
        # A result of a search or an edit is seen from where the packing before it was.
        if version.is_new:
            self.set_cameras(first_cameras(version.packing))
        self.settle()

    def edit(self, packing: Packing, change: str, members: Members | None = None) -> None:
        title = self.history.current.title.removesuffix(", edited") + ", edited"
        self.commit(Version(packing, self.metric, title, change, work=True, continues=True, members=members))

    def travel(self, steps: int) -> None:
        """Undo with −1, redo with 1."""
        self.end_driving()
        self.history.move(steps)
        self.settle()

    # Saving.

    @property
    def unsaved(self) -> bool:
        return bool(self.history.unsaved) or self.touring.unsaved

    def mark_saved(self, version: Version | None, session: Path | None = None, tour_edits: int = 0) -> None:
        """A file now holds `version`. A `session` also holds the tour, as it was after so many edits."""
        if version is not None:
            self.history.mark_saved(version)
        if session is not None:
            self.session_path = session
            self.touring.mark_saved(tour_edits)
        self.state_changed.emit()

    def set_session_path(self, path: Path | None) -> None:
        self.session_path = path

    def note_library_changed(self) -> None:
        self.library_changed.emit()

    # The search.

    @property
    def objective(self) -> str:
        settings = self.search_settings
        return settings.objective if self.members.table is None else settings.table_objective

    @property
    def next_goal(self) -> Goal:
        """What a search that began now would aim at."""
        return Goal(self.packing, self.metric, self.objective, self.members)

    @property
    def goal(self) -> Goal:
        """What the values in `progress` are of: the latest search's goal, or else the next one's."""
        return self.progress.goal or self.next_goal

    def configure_search(self, **changes: Any) -> None:
        self.search_settings = replace(self.search_settings, **changes)
        self.settings_changed.emit()

    def report(self, **changes: Any) -> None:
        """Change some fields of `progress`."""
        self.progress = replace(self.progress, **changes)
        self.progress_changed.emit()

    # What the user is looking at.

    @property
    def view(self) -> str:
        return "tour" if self.workspace == "tour" else self.packing_view

    def show_workspace(self, workspace: str, take_focus: bool = True) -> None:
        self.workspace = workspace
        if workspace == "optimize" and self.packing_view in CATALOGUES:
            self.packing_view = best_view(self)
        self.place_changed.emit(take_focus)

    def show_view(self, key: str = "", take_focus: bool = True) -> None:
        """Go to a view, and to a workspace that has it. Without a key, to the one that suits the packing."""
        if key != "tour":
            self.packing_view = key or best_view(self)
        stays = self.workspace == "optimize" and key not in CATALOGUES
        self.show_workspace("tour" if key == "tour" else "optimize" if stays else "explore", take_focus)

    @property
    def focus(self) -> int | None:
        """The subspace to light up."""
        return self.hover if self.hover is not None else self.selection[-1] if self.selection else None

    @property
    def look(self) -> shapes.Look:
        return shapes.Look(self.theme, self.options, self.selection, self.focus)

    def select(self, *indices: int) -> None:
        """Select one subspace, or a pair."""
        self.selection = tuple(dict.fromkeys(index for index in indices if index < self.packing.N))[-2:]
        self.selection_changed.emit()

    def point_at(self, index: int | None) -> None:
        if index != self.hover and (index or 0) < self.packing.N:
            self.hover = index
            self.selection_changed.emit()

    def set_options(self, options: Mapping[str, bool]) -> None:
        self.options = {**self.options, **options}
        self.options_changed.emit()

    def show_of_table(self, **changes: int | None) -> None:
        """Change some fields of `table_view`."""
        self.table_view = replace(self.table_view, **changes)
        self.options_changed.emit()

    def camera(self, key: str) -> Camera:
        return self.cameras.get(key) or Camera()

    def set_cameras(self, cameras: Mapping[str, Camera]) -> None:
        """Those that are not named stay as they are."""
        self.cameras = {**self.cameras, **cameras}
        self.camera_changed.emit()

    def set_theme(self, theme: Theme) -> None:
        self.theme = theme
        self.theme_changed.emit()

    def say(self, text: str) -> None:
        self.said.emit(text)
