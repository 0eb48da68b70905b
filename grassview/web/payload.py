"""What the player is given: the legs of the path, and of the table only the columns that it shows."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from grassview.base.arrays import Bools, Floats, Ints
from grassview.base.wording import listed
from grassview.data.dataset import Dataset
from grassview.data.sampling import sample_rows
from grassview.geometry.packing import nearest_orthonormal
from grassview.render import densities, palette
from grassview.render.names import printable, short_names
from grassview.render.presentation import Presentation
from grassview.render.sage import SAGE_DISC
from grassview.render.scene import DEPTH, DEPTH_SLABS, Scene
from grassview.render.strokes import floor_lines, line_opacity
from grassview.tour.path import NEGLIGIBLE, TourPath
from grassview.tour.player import Player

# Larger tables are sampled. At these sizes a page has up to some 25 MB.
MAX_ROWS = 200_000
MAX_CELLS = 4_000_000

_HINTS = {
    False: "Drag to select, right-drag to pan, scroll to zoom.",
    True: "Drag to orbit, Shift-drag to select, scroll to zoom.",
}


@dataclass(frozen=True, eq=False)
class Payload:
    content: dict[str, Any]
    """Plain values for JSON, except that an array is {"dtype": its type, "bytes": its bytes}."""
    rows: Ints
    """Which of the dataset's points it holds."""
    disclosure: str
    """A sentence on what anyone who is sent it can read."""


def _packed(values: ArrayLike, dtype: str) -> dict[str, Any]:
    return {"dtype": dtype, "bytes": np.asarray(values).astype(np.dtype(dtype).newbyteorder("<")).tobytes()}


def _path(path: TourPath, columns: Bools) -> dict[str, Any]:
    legs = [
        {
            "turn": leg.turn.tolist(),
            "start": leg.start[:, columns].tolist(),
            "end": leg.end[:, columns].tolist(),
            "angles": leg.angles.tolist(),
        }
        for leg in path.legs
    ]
    return {
        "legs": legs,
        "marks": path.marks.tolist(),
        "length": path.length,
        "holonomy": path.holonomy.tolist(),
    }


def _start(player: Player, columns: Bools) -> dict[str, Any]:
    """The player's place, and its frame too if that is not on the path."""
    on_path = player.path.frames(player.distance)
    turn = nearest_orthonormal(player.frame @ on_path.T)
    strays = not np.allclose(turn @ on_path, player.frame, rtol=0, atol=1e-7)
    return {
        "distance": player.distance,
        "turn": turn.tolist(),
        "frame": player.frame[:, columns].tolist() if strays else None,
        "speed": player.speed,
        "playing": player.playing,
    }


def _plot(scene: Scene, columns: Bools, dimension: int) -> dict[str, Any]:
    plot = {
        "points": _packed(scene.points[:, columns], "float32"),
        "view": vars(scene.view),
        "pointSize": scene.point_size,
        "opacity": scene.opacity,
        "slice": scene.slice,
    }
    if dimension == 1:
        fixed = densities.densities_of(scene)
        plot["densities"] = {
            "codes": fixed.codes.tolist(),
            "curveOf": _packed(fixed.curve_of, "uint8"),
            "levels": _packed(fixed.levels, "float32"),
            "bandwidth": fixed.bandwidth,
            "gain": fixed.gain,
            "bins": densities.BINS,
            "baseline": densities.BASELINE,
            "knee": densities.KNEE,
            "fill": densities.FILL,
        }
    elif scene.sage is not None:
        plot["sage"] = {**vars(scene.sage), "disc": SAGE_DISC * scene.view.extent}
    if dimension == 3:
        extent = scene.view.extent
        plot["depth"] = {"slabs": DEPTH_SLABS, "reach": DEPTH * extent, "floor": floor_lines(extent).tolist()}
    return plot


def _axis(dataset: Dataset, index: int) -> dict[str, Any]:
    """How to turn a coordinate back into the table's value. Components are shown as they are."""
    name = dataset.names[index]
    places = dataset.points[:, index].astype(float)
    values: Floats = (
        places if dataset.loadings is not None else dataset.table.column(name).numbers()[dataset.rows]
    )
    low, high = np.nanargmin(values), np.nanargmax(values)
    spread = (values[high] / 2 - values[low] / 2) / (places[high] - places[low]) * 2
    # A point has seven digits, of which these are safe.
    decimals = np.clip(5 - np.ceil(np.log10(values[high] / 2 - values[low] / 2)), 0, 100)
    centre = values[low] - spread * places[low]
    sphered = dataset.loadings is not None and name in dataset.columns
    return {
        "name": printable(name) + (", sphered" if sphered else ""),
        "centre": float(centre),
        "spread": float(spread),
        "decimals": int(decimals),
    }


def _texts(dataset: Dataset, name: str, rows: Ints) -> dict[str, Any]:
    column = dataset.table.column(name)
    _, firsts, index = np.unique(column.values[rows], return_index=True, return_inverse=True)
    texts = [printable(column.text(row))[:200] for row in rows[firsts].tolist()]
    return {"name": printable(name), "texts": texts, "index": _packed(index, "int32")}


def _legend(shown: Presentation) -> dict[str, Any] | None:
    if (colouring := shown.colouring) is None:
        return None
    ends = colouring.limits and [colouring.scale_text(0), colouring.scale_text(1)]
    entries = [[code, printable(name)] for code, name in palette.legend_entries(colouring)]
    return {"title": printable(colouring.name), "entries": entries, "ends": ends}


def _theme(scene: Scene, background: int) -> dict[str, Any]:
    inks = palette.channels(palette.legible(scene.palette, background))
    return {"background": palette.channels(background).tolist(), "inks": _packed(inks, "uint8")}


def payload_of(shown: Presentation, player: Player, description: str, *, every_axis: bool = False) -> Payload:
    """The tour from the player's place. Axes that it never shows are left out, unless `every_axis`."""
    dataset = shown.dataset
    columns = player.path.columns | (np.abs(player.frame).max(axis=0) > NEGLIGIBLE) | every_axis
    names = [dataset.names[index] for index in np.flatnonzero(columns)]
    total = len(dataset.points)
    rows = sample_rows(total, min(MAX_ROWS, MAX_CELLS // len(names)))
    scene = shown.scene.of_rows(rows)
    notes = []
    if len(rows) < total:
        notes.append(f"This is a random sample of {len(rows):,} of the {total:,} rows.")
        # Fewer points need more ink each.
        scene = scene.but(opacity=min(scene.opacity * (total / len(rows)) ** 0.5, max(scene.opacity, 0.6)))
    wanted = [*([shown.colouring.name] if shown.colouring else []), *shown.style.hover]
    hover = [name for name in dict.fromkeys(wanted) if name not in names]
    content: dict[str, Any] = {
        "description": description,
        "hint": _HINTS[player.path.d == 3],
        "notes": notes,
        "path": _path(player.path, columns),
        "start": _start(player, columns),
        "axes": [_axis(dataset, int(index)) for index in np.flatnonzero(columns)],
        "labels": short_names(names),
        "plot": _plot(scene, columns, player.path.d),
        "side": None,
        "legend": _legend(shown),
        "hover": {str(k): _texts(dataset, name, dataset.rows[rows]) for k, name in enumerate(hover)},
        "themes": {
            "light": _theme(scene, palette.LIGHT_BACKGROUND),
            "dark": _theme(scene, palette.DARK_BACKGROUND),
        },
        "rows": {
            "numbers": _packed(dataset.rows[rows], "int32"),
            "codes": _packed(scene.codes, "uint16"),
            "selected": _packed(np.zeros(len(rows)) if scene.selected is None else scene.selected, "uint8"),
            "hidden": _packed(np.isin(np.arange(len(scene.palette)), list(scene.hidden)), "uint8"),
            "lines": None if scene.lines is None else _packed(scene.lines, "int32"),
            "lineOpacity": line_opacity(0 if scene.lines is None else len(scene.lines)),
        },
    }
    if (side := shown.side) is not None:
        plot = _plot(scene.beside(side.points[rows]), np.ones(2, bool), 2)
        content["side"] = {**plot, "caption": printable(side.caption)}
    carried = list(dict.fromkeys([*names, *hover, *(side.names if side else ())]))
    disclosure = f"the page holds {len(rows):,} rows of these columns and no others: {listed(carried, 30)}"
    if len(rows) < total:
        disclosure += f"; the rows are a random sample of {total:,}"
    if scene.hidden:
        disclosure += "; the rows of hidden classes are among them"
    return Payload(content, rows, disclosure)
