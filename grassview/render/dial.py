"""The axis dial as plain geometry. Pixels are measured from its centre, with y downwards."""

from dataclasses import dataclass

import numpy as np

from grassview.base.arrays import Floats

Point = tuple[float, float]

_SHORTEST = 0.02
_GAP = 6.0


@dataclass(frozen=True)
class Spoke:
    """One column's axis: a line from `base` to `tip`, and perhaps a label beyond the rim."""

    column: int
    tip: Point
    anchor: Point | None
    """Where the label's near edge has its middle, or None if there is no label."""
    rightwards: bool
    """Whether the label starts at the anchor, or else ends there."""
    strength: float
    """The label's opacity, from 0 to 1. It fades before it gives way to another."""
    base: Point = (0.0, 0.0)


def _spread(wanted: Floats, spacing: float, limit: float) -> Floats:
    """The heights nearest to the sorted `wanted` that are `spacing` apart and within ±`limit`.

    This is isotonic regression. Importing scipy's would stall the first painting of a tour.
    """
    steps = spacing * np.arange(len(wanted))
    pools: list[list[float]] = []
    for height in wanted - steps:
        pools.append([height])
        while len(pools) > 1 and sum(pools[-2]) / len(pools[-2]) > sum(pools[-1]) / len(pools[-1]):
            pools[-2:] = [pools[-2] + pools[-1]]
    level = [sum(pool) / len(pool) for pool in pools for _ in pool]
    return np.clip(level, -limit, limit - steps[-1]) + steps


def _bars(weights: Floats, radius: float, line_height: float) -> list[Spoke]:
    """A line's weights as bars, one below another. If not all can be labelled, the longest are."""
    heights = radius * ((2 * np.arange(len(weights)) + 1) / len(weights) - 1)
    fitting = int(2 * radius / line_height) + 1
    labelled = np.sort(np.argsort(-np.abs(weights), kind="stable")[:fitting])
    places = _spread(heights[labelled], line_height, radius + line_height)
    anchors = {int(column): (-radius - _GAP, float(y)) for column, y in zip(labelled, places, strict=True)}
    return [
        Spoke(column, (weight * radius, y), anchors.get(column), False, float(column in anchors), (0.0, y))
        for column, (weight, y) in enumerate(zip(weights.tolist(), heights.tolist(), strict=True))
    ]


def dial_layout(frame: Floats, radius: float, line_height: float, most: int = 8) -> list[Spoke]:
    """The spokes of a (d, m) frame, shortest first, with labels for up to `most` of the longest.

    Labels stand in two columns round the rim, so whatever their widths none overlaps another or the dial.
    They reach `radius + 6` plus their width to each side, and `radius + 1.5 * line_height` up and down.
    A third row of the frame points at the viewer and is not shown. A frame of one row gives bars.
    """
    if len(frame) == 1:
        return _bars(frame[0], radius, line_height)
    frame = frame[:2]
    tips = np.asarray(frame).T * [radius, -radius]
    lengths = np.linalg.norm(frame, axis=0)
    order = [int(column) for column in np.argsort(lengths, kind="stable") if lengths[column] > 1e-6]
    most = max(1, min(most, int(2 * radius / line_height) + 1))
    cut = max(lengths[order[-most - 1]] if len(order) > most else 0, _SHORTEST)
    labelled = [column for column in order[-most:] if lengths[column] > _SHORTEST]
    rim = radius + _GAP
    anchors = {}
    for side in (1, -1):
        columns = [column for column in labelled if (tips[column, 0] >= 0) == (side == 1)]
        columns.sort(key=lambda column: tips[column, 1] / lengths[column])
        if columns:
            wanted = tips[columns, 1] / lengths[columns] / radius * (radius + 0.7 * line_height)
            for column, y in zip(columns, _spread(wanted, line_height, radius + line_height), strict=True):
                inner = max(abs(y) - line_height / 2, 0)
                anchors[column] = (side * float(np.sqrt(max(rim**2 - inner**2, _GAP**2))), float(y))
    return [
        Spoke(
            column,
            (float(tips[column, 0]), float(tips[column, 1])),
            anchors.get(column),
            bool(tips[column, 0] >= 0),
            float(np.clip(0.35 + 8 * (lengths[column] / cut - 1), 0, 1)) if column in anchors else 0.0,
        )
        for column in order
    ]


def nearest_spoke(spokes: list[Spoke], pixel: Point, reach: float = 14.0) -> int | None:
    """The column whose tip or label anchor is nearest to `pixel`, if one is within `reach`."""
    places = [(place, spoke.column) for spoke in spokes for place in (spoke.tip, spoke.anchor) if place]
    if not places:
        return None
    apart, column = min((float(np.hypot(x - pixel[0], y - pixel[1])), column) for (x, y), column in places)
    return column if apart <= reach else None
