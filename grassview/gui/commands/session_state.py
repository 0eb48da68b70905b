"""Between the document and a session file."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from grassview.files.packings import PackingRecord
from grassview.files.sessions import Session
from grassview.geometry import orthonormalize
from grassview.gui.directions.session import capture_members, restore_members
from grassview.gui.model.document import DEFAULT_OPTIONS, VIEWS, WORKSPACES, Document
from grassview.gui.model.goal import OBJECTIVES
from grassview.gui.model.history import Version
from grassview.gui.model.tour import OpenTour
from grassview.gui.tour.session import capture_tour, positive, restore_tour
from grassview.render.spheres.binocular import SIDES
from grassview.render.spheres.camera import Camera

_OBJECTIVE_SETTINGS = ("objective", "table_objective")


@dataclass(frozen=True)
class Restored:
    """A session, checked in full before any of it reaches the document."""

    version: Version
    selection: tuple[int, ...]
    options: dict[str, bool]
    cameras: dict[str, Camera]
    workspace: str
    view: str
    tour: OpenTour | None
    objectives: dict[str, str]


def capture(document: Document, record: PackingRecord) -> Session:
    state: dict[str, Any] = {
        "workspace": document.workspace,
        "view": document.view,
        "selection": list(document.selection),
        "cameras": {
            key: {"rotation": each.rotation.tolist(), "zoom": each.zoom, "home": each.home.tolist()}
            for key, each in document.cameras.items()
        },
        "options": dict(document.options),
    }
    state |= {name: getattr(document.search_settings, name) for name in _OBJECTIVE_SETTINGS}
    of_members, arrays = capture_members(document.members.moved_to(record.packing))
    state |= of_members
    tour = document.touring.current
    if tour is None:
        return Session(record, state=state, arrays=arrays)
    state["tour"], of_tour = capture_tour(tour)
    return Session(record, tour.dataset.table, state, arrays | of_tour)


def _camera(stored: dict[str, Any]) -> Camera:
    rotation = orthonormalize(np.reshape(stored["rotation"], (3, 3)))
    home = orthonormalize(np.reshape(stored.get("home", rotation), (3, 3)))
    return Camera(rotation, home=home).zoomed(positive(stored["zoom"]))


def restore(session: Session) -> Restored:
    """Options and the workspace may be missing, and then take their defaults."""
    record, state = session.record, session.state
    cameras = dict.fromkeys(SIDES, Camera()) | {key: _camera(each) for key, each in state["cameras"].items()}
    # Release 0.1.0, which had no workspaces, kept one camera for both spheres while they were linked.
    if "workspace" not in state and state["options"].get("linked", True):
        cameras["right"] = cameras["left"]
    members = restore_members(state, session.arrays, record.packing)
    return Restored(
        Version(record.packing, record.metric, record.origin, "opening", record.seed, members=members),
        tuple(int(index) for index in state["selection"] if 0 <= index < record.packing.N),
        {name: bool(state["options"].get(name, default)) for name, default in DEFAULT_OPTIONS.items()},
        cameras,
        state["workspace"] if state.get("workspace") in WORKSPACES else "explore",
        state["view"] if state["view"] in VIEWS else "",
        None if session.table is None else restore_tour(session.table, state["tour"], session.arrays),
        {name: state[name] for name in _OBJECTIVE_SETTINGS if str(state.get(name)) in OBJECTIVES},
    )
