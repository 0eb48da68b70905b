"""The tour's part of a session."""

from typing import Any

import numpy as np

from grassview.base.checks import real_number
from grassview.data.colouring import FEW_CATEGORIES, MISSING_CODE, colour_by
from grassview.data.preparation import Preparation
from grassview.data.table import Table
from grassview.geometry import Packing
from grassview.gui.model.tour import OpenTour
from grassview.render.palette import css
from grassview.render.presentation import Presentation, Style
from grassview.render.viewport import Viewport
from grassview.tour.indices import known_index
from grassview.tour.path import TourPath
from grassview.tour.plan import Plan, Route
from grassview.tour.player import Player


def capture_tour(tour: OpenTour) -> tuple[dict[str, Any], dict[str, Any]]:
    """Plain values for JSON, and arrays."""
    scene = tour.scene
    route = tour.route
    style = tour.shown.style
    chosen = tour.colouring.own_colours if tour.colouring and style.palette is not None else {}
    named_lines = isinstance(style.lines, str)
    state = {
        "preparation": vars(tour.preparation),
        "colour": style.colour,
        "style": {
            "palette": {name: css(colour) for name, colour in chosen.items()} or None,
            "lines": style.lines if named_lines else None,
            "sage": style.sage,
            "beside": style.beside,
            "hover": style.hover,
        },
        "columns": tour.columns.tolist(),
        "held": tour.plan.held,
        "planes": tour.planes,
        "index": tour.index,
        "classes": tour.classes,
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
        "lines": None if named_lines or style.lines is None else np.asarray(style.lines, np.int64),
    }
    return state, {name: each for name, each in arrays.items() if each is not None}


def positive(value: Any) -> float:
    if not 0 < float(value) < np.inf:
        raise ValueError(f"{value} is not a positive number")
    return float(value)


def _viewport(stored: dict[str, Any]) -> Viewport:
    x, y = (real_number(value, "the centre") for value in stored["centre"])
    sizes = {name: positive(stored.get(name, 1)) for name in ("extent", "zoom", "reach", "stretch")}
    angles = {name: real_number(stored.get(name, 0), name) for name in ("yaw", "pitch")}
    return Viewport(centre=(x, y), **sizes, **angles)


def _hidden(shown: Presentation, state: dict[str, Any]) -> frozenset[int]:
    """Release 0.1.0, which stored no style, pooled the classes beyond 20, and so had other codes."""
    hidden = list(map(int, state["hidden"]))
    if "style" in state or shown.colouring is None or not hidden:
        return frozenset(hidden)
    if shown.colouring.categories is None:
        return frozenset(hidden) & {MISSING_CODE}
    column = shown.dataset.table.column(shown.colouring.name)
    pooled = colour_by(column, shown.dataset.rows, FEW_CATEGORIES)
    return frozenset(np.unique(shown.colouring.codes[np.isin(pooled.codes, hidden)]).tolist())


def _style(state: dict[str, Any], arrays: dict[str, Any]) -> Style:
    stored = state.get("style", {})
    return Style(
        colour=str(state["colour"]),
        palette=stored.get("palette"),
        lines=arrays.get("lines", stored.get("lines")),
        sage=stored.get("sage"),
        beside=tuple(stored["beside"]) if stored.get("beside") else None,
        hover=tuple(stored.get("hover", ())),
    )


def restore_tour(table: Table, state: dict[str, Any], arrays: dict[str, Any]) -> OpenTour:
    """What a session of an earlier release lacks takes its default."""
    chosen = state["preparation"].get("columns")
    preparation = Preparation(**state["preparation"] | {"columns": chosen and tuple(chosen)})
    dataset = preparation.apply(table)
    path = TourPath(arrays["path"])
    described = state["route"]
    columns = np.array(state["columns"], dtype=bool)
    packing = Packing(arrays["route"]) if "route" in arrays else None
    order = tuple(map(int, described["order"]))
    fits = columns.shape == (path.m,) == (len(dataset.names),)
    if not fits or sorted(order) != list(range(len(path) if packing else 0)):
        raise ValueError("its tour does not fit its table")
    plan = Plan(columns, path.d, described["kind"], int(state["planes"]), state.get("held"))
    index = known_index(state["index"])
    classes = state.get("classes") and table.column(state["classes"]).name
    shown = _style(state, arrays).present(dataset, path.d)
    shown = shown.with_scene(
        view=_viewport(state["view"]),
        point_size=float(state["point_size"]),
        opacity=float(state["opacity"]),
        hidden=_hidden(shown, state),
        slice=state["slice"] and positive(state["slice"]),
        selected=arrays.get("selected"),
    )
    player = Player(path)
    player.restore(state["player"])
    route = Route(path, plan.kind, str(described["description"]), packing, order)
    return OpenTour(preparation, shown, plan, route, player, plan.count, index, classes)
