"""A search's timeline as a GIF or MP4: lines on a sphere, planes in R⁴ on two, and others as a matrix."""

import math
import threading
from collections.abc import Callable, Mapping
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from grassview.analysis.measurement import Measurement, measure
from grassview.geometry import Metric, binocular_code
from grassview.render.descent.director import Director
from grassview.render.descent.timeline import Moment, Motion, Timeline
from grassview.render.gram import gram_pixels, gram_shares, is_best_seen_by_gram_matrix
from grassview.render.heat_map import distance_range, heat_pixels
from grassview.render.palette import LIGHT_BACKGROUND, Colours, channels
from grassview.render.spheres.binocular import position_colours
from grassview.render.spheres.camera import Camera
from grassview.render.spheres.lines import fits_one_sphere
from grassview.render.spheres.matching import diagram_box, diagram_width, matching_diagram
from grassview.render.spheres.paint_pillow import Page
from grassview.render.spheres.portrait import are_planes_in_four, first_cameras, portrait
from grassview.render.spheres.shapes import Look, rgba
from grassview.render.spheres.sketch import dot_radius, lay_out
from grassview.render.theme import LIGHT
from grassview.render.values import readout
from grassview.render.video import DEFAULT_FPS, write_frames
from grassview.search.results import Snapshot

_ONE_PICTURE = 760, 560
_TWO_SPHERES = 1060, 560
_CLOSING_SECONDS = 1.5


def _paint_spheres(
    page: Page, size: tuple[int, int], measured: Measurement, cameras: Mapping[str, Camera]
) -> None:
    def camera(key: str) -> Camera:
        return cameras.get(key) or Camera()

    packing, look = measured.packing, Look()
    scenes = portrait(measured, look, camera)
    gap = diagram_width(size[0], packing.N) if len(scenes) == 2 else 0
    sketches = lay_out(
        scenes, size, camera, LIGHT, lambda radius: dot_radius(packing.N, radius), gap, fanned=0
    )
    for sketch in sketches:
        page.paint(sketch.shapes)
        page.write(sketch.caption_place, sketch.scene.caption, rgba(LIGHT.muted), 13)
        if (marks := sketch.marks) is not None:
            for dot in np.flatnonzero(marks.ink[:, 3]):
                page.write(marks.places[dot], str(marks.owners[dot] + 1), marks.ink[dot], marks.label_size)
    if gap:
        codes = binocular_code(packing)
        colours = position_colours(codes[0], camera("left"))
        pair = camera("left"), camera("right")
        page.paint(matching_diagram(codes, pair, colours, look, diagram_box(*sketches), settled=0).shapes)


def _matrix(measured: Measurement) -> Colours:
    if is_best_seen_by_gram_matrix(measured.packing):
        return gram_pixels(gram_shares(measured.packing), LIGHT_BACKGROUND, LIGHT_BACKGROUND)
    return heat_pixels(measured, *distance_range(measured, steady=True), LIGHT_BACKGROUND)


def _picture(moment: Moment, metric: Metric, cameras: Mapping[str, Camera]) -> NDArray[np.uint8]:
    packing = moment.packing
    measured = measure(packing, metric, moving=moment.motion is not Motion.HOLD)
    binocular = are_planes_in_four(packing)
    size = _TWO_SPHERES if binocular else _ONE_PICTURE
    page = Page(size, LIGHT.canvas)
    if binocular or fits_one_sphere(packing):
        _paint_spheres(page, size, measured, cameras)
    else:
        page.paint_pixels(channels(_matrix(measured)), 220, 30, size[1] - 60)
    reading = readout(packing.grassmannian, metric)
    page.write(np.array([12, 22]), reading.text(measured.value), rgba(LIGHT.text), 22, "lm")
    page.write(np.array([12, 48]), moment.caption, rgba(LIGHT.text), 14, "lm")
    page.write(np.array([12, size[1] - 16]), packing.describe(typeset=True), rgba(LIGHT.muted), 13, "lm")
    return page.pixels()


def write_descent_movie(
    path: str | Path,
    timeline: Timeline,
    metric: Metric,
    *,
    cameras: Mapping[str, Camera] | None = None,
    progress: Callable[[float], None] | None = None,
    cancel: threading.Event | None = None,
) -> None:
    """From the start of the descent to the end of the timeline, on which the movie rests for a moment."""
    begins, ends = timeline.descent_begins or 0.0, timeline.duration
    moving = math.ceil((ends - begins) * DEFAULT_FPS)
    closing = _picture(
        Moment(timeline.at(ends).packing, Motion.HOLD, "the best found"), metric, cameras or {}
    )

    def paint(frame: int) -> NDArray[np.uint8]:
        time = begins + 1e-9 + frame / DEFAULT_FPS
        return _picture(timeline.at(time), metric, cameras or {}) if frame < moving else closing

    report = None if progress is None else lambda done, total: progress(done / total)
    write_frames(path, paint, moving + round(_CLOSING_SECONDS * DEFAULT_FPS), progress=report, cancel=cancel)


def write_search_movie(
    path: str | Path, last: Snapshot, metric: Metric, progress: Callable[[float], None] | None = None
) -> None:
    """The first descent and then the result, from the `last` snapshot of a search with `watch="first"`."""
    iterates = [(each.step, each.value, each.packing) for each in last.descent]
    director = Director(iterates[0][2] if iterates else last.best)
    director.descend(iterates, ended=True)
    director.finish(last.best, last.best_value)
    write_descent_movie(
        path, director.timeline, metric, cameras=first_cameras(director.timeline.last), progress=progress
    )
