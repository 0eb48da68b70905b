"""A gradient table on the sphere: its directions by shell, and each shell's worst pair and largest hole."""

import numpy as np

from grassview.base.arrays import Floats, Ints
from grassview.directions.score import Spread
from grassview.render.spheres.lines import add_caps_and_hull, contact_arcs
from grassview.render.spheres.shapes import (
    Dots,
    Look,
    SphereScene,
    Strokes,
    antipodal,
    circles,
    graticule,
    rgba,
)

# The end of a line that the scan does not use is drawn smaller.
_FAR_END = 0.85
_DASHES = 90  # round a great circle
# Both ends of every line are drawn, so the far side only repeats the near one, and may be nearly hidden.
GLASS = 0.93


def direction_dots(lines: Floats, shown: Ints, colours: Floats) -> list[Dots]:
    """A full dot for each of the `shown` directions, and then a ring at the other end of each line."""
    if not len(shown):
        return []
    rings = np.ones(len(shown), dtype=bool)
    return [
        Dots(lines[shown], shown, colours[shown]),
        Dots(-lines[shown], shown, colours[shown], rings, _FAR_END),
    ]


def table_scene(
    lines: Floats, shown: Ints, colours: Floats, look: Look, eye: Floats, least_angle: float | None
) -> SphereScene:
    """The `shown` ones of the (N, 3) signed `lines`. There are caps once their `least_angle` is known."""
    scene = SphereScene("lines", glass=GLASS, dots=direction_dots(lines, shown, colours))
    both = np.tile(colours[shown], (2, 1))
    if least_angle is None or not len(shown):
        scene.strokes.append(graticule(look.theme.muted))
    else:
        add_caps_and_hull(scene, look, eye, antipodal(lines[shown]), both, least_angle)
    if look.options["diameters"]:
        ends = np.stack([lines[shown], -lines[shown]], axis=1)
        scene.strokes.append(Strokes(ends, colours[shown], 1.4, "through"))
    return scene


def add_faults(scene: SphereScene, lines: Floats, shell: Spread, colour: Floats, look: Look) -> None:
    """A dashed circle round the shell's largest hole, and a bar between the two of its worst pair."""
    radius = np.radians(shell.hole_deg)
    count = max(8, round(_DASHES * np.sin(radius)))
    rims = circles(antipodal(shell.hole[None]), radius, 4 * count + 1)
    dashes = rims[:, :-1].reshape(-1, 4, 3)
    scene.strokes.append(Strokes(np.ascontiguousarray(dashes[:, :3]), colour, 2.2, "near"))
    if shell.worst_pair is None:
        return
    bars = contact_arcs(lines, np.array([shell.worst_pair]))
    scene.strokes.append(Strokes(bars, rgba(look.theme.text), 6.5))
    scene.strokes.append(Strokes(bars, colour, 3.5))


def add_near_duplicates(scene: SphereScene, lines: Floats, spread: Spread, look: Look) -> None:
    """A ring round a worst pair that is so close that its dots hide the bar between them."""
    if spread.near_duplicates and spread.worst_pair and spread.min_angle_deg is not None:
        ring = circles(antipodal(lines[[spread.worst_pair[0]]]), 0.08 + np.radians(spread.min_angle_deg))
        scene.strokes.append(Strokes(ring, rgba(look.theme.warning), 3.0))
