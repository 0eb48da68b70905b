"""Between the document and a session file."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from grassview.base.limits import check_space
from grassview.data.dataset import prepare
from grassview.data.table import Table
from grassview.files.packings import PackingRecord
from grassview.files.sessions import Session
from grassview.geometry import Packing, orthonormalize
from grassview.gui.model.document import DEFAULT_OPTIONS, Document
from grassview.gui.model.history import Version
from grassview.gui.model.tour import KINDS, Preparation, Route, Tour
from grassview.gui.spheres.camera import Camera
from grassview.render.scene import Scene
from grassview.render.viewport import Viewport
from grassview.tour.indices import INDICES
from grassview.tour.path import TourPath
from grassview.tour.player import Player


@dataclass(frozen=True)
class Restored:
    """A session, checked in full before any of it reaches the document."""

    version: Version
    selection: tuple[int, ...]
    options: dict[str, bool]
    cameras: dict[str, Camera]
    view: str
    tour: Tour | None


def capture(document: Document, record: PackingRecord) -> Session:
    cameras = {
        key: {"rotation": each.rotation.tolist(), "zoom": each.zoom} for key, each in document.cameras.items()
    }
    state: dict[str, Any] = {"view": document.view, "selection": list(document.selection), "cameras": cameras}
    state["options"] = dict(document.options)
    tour = document.tour
    if tour is None:
        return Session(record, state=state)
    scene, route = tour.scene, tour.route
    state["tour"] = {
        "preparation": vars(tour.preparation),
        "colour": tour.colouring.name if tour.colouring else "",
        "columns": tour.columns.tolist(),
        "planes": tour.planes,
        "index": tour.index,
        "route": {"kind": route.kind, "description": route.description, "order": route.order},
        "player": tour.player.state(),
        "view": vars(scene.view),
        "point_size": scene.point_size,
        "opacity": scene.opacity,
        "hidden": sorted(scene.hidden),
        "slice": scene.slice,
    }
    arrays = {
        "path": route.path.planes,
        "selected": scene.selected,
        "route": route.packing.bases if route.packing else None,
    }
    return Session(
        record, tour.dataset.table, state, {name: each for name, each in arrays.items() if each is not None}
    )


def _positive(value: Any) -> float:
    if not 0 < float(value) < np.inf:
        raise ValueError(f"{value} is not a positive number")
    return float(value)


def _tour(table: Table, state: dict[str, Any], arrays: dict[str, Any]) -> Tour:
    preparation = Preparation(**state["preparation"])
    dataset = prepare(table, **vars(preparation))
    colouring = dataset.colouring(state["colour"]) if state["colour"] else None
    x, y = map(float, state["view"]["centre"])
    scene = Scene.of(dataset.points).coloured(colouring)
    scene = scene.but(
        view=Viewport(_positive(state["view"]["extent"]), _positive(state["view"]["zoom"]), (x, y)),
        point_size=float(state["point_size"]),
        opacity=float(state["opacity"]),
        hidden=frozenset(map(int, state["hidden"])),
        slice=state["slice"] and _positive(state["slice"]),
        selected=arrays.get("selected"),
    )
    described, path, columns = (
        state["route"],
        TourPath(arrays["path"]),
        np.array(state["columns"], dtype=bool),
    )
    packing = Packing(arrays["route"]) if "route" in arrays else None
    order = tuple(map(int, described["order"]))
    fits = columns.shape == (path.m,) == (len(dataset.names),) and columns.sum() >= 2
    fits = fits and sorted(order) == list(range(len(path) if packing else 0))
    if not fits or described["kind"] not in KINDS or state["index"] not in INDICES:
        raise ValueError("its tour does not fit its table")
    check_space(path.m, 1, int(state["planes"]))
    player = Player(path)
    player.restore(state["player"])
    route = Route(path, described["kind"], str(described["description"]), packing, order)
    return Tour(
        dataset, preparation, scene, colouring, columns, route, player, int(state["planes"]), state["index"]
    )


def restore(session: Session) -> Restored:
    record, state = session.record, session.state
    cameras = {
        key: Camera(orthonormalize(np.reshape(each["rotation"], (3, 3)))).zoomed(_positive(each["zoom"]))
        for key, each in state["cameras"].items()
    }
    return Restored(
        Version(record.packing, record.metric, record.origin, "opening", record.seed),
        tuple(int(index) for index in state["selection"] if 0 <= index < record.packing.N),
        {name: bool(state["options"].get(name, default)) for name, default in DEFAULT_OPTIONS.items()},
        cameras,
        str(state["view"]),
        None if session.table is None else _tour(session.table, state["tour"], session.arrays),
    )
