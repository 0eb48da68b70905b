"""The tour's part of a session."""

from typing import Any

import numpy as np

from grassview.base.limits import check_space
from grassview.data.dataset import prepare
from grassview.data.table import Table
from grassview.geometry import Packing
from grassview.gui.model.tour import KINDS, Preparation, Route, Tour
from grassview.render.scene import Scene
from grassview.render.viewport import Viewport
from grassview.tour.indices import INDICES
from grassview.tour.path import TourPath
from grassview.tour.player import Player


def capture_tour(tour: Tour) -> tuple[dict[str, Any], dict[str, Any]]:
    """Plain values for JSON, and arrays."""
    scene, route = tour.scene, tour.route
    state = {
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
    return state, {name: each for name, each in arrays.items() if each is not None}


def positive(value: Any) -> float:
    if not 0 < float(value) < np.inf:
        raise ValueError(f"{value} is not a positive number")
    return float(value)


def restore_tour(table: Table, state: dict[str, Any], arrays: dict[str, Any]) -> Tour:
    preparation = Preparation(**state["preparation"])
    dataset = prepare(table, **vars(preparation))
    colouring = dataset.colouring(state["colour"]) if state["colour"] else None
    x, y = map(float, state["view"]["centre"])
    scene = Scene.of(dataset.points).coloured(colouring)
    scene = scene.but(
        view=Viewport(positive(state["view"]["extent"]), positive(state["view"]["zoom"]), (x, y)),
        point_size=float(state["point_size"]),
        opacity=float(state["opacity"]),
        hidden=frozenset(map(int, state["hidden"])),
        slice=state["slice"] and positive(state["slice"]),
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
