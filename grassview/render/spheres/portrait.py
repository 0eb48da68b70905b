"""The picture that suits a packing, for wherever there is no choice of view: thumbnails and movies."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from grassview.analysis.measurement import Measurement
from grassview.geometry import Field, Packing, Space, binocular_code
from grassview.geometry.embedding import principal_components
from grassview.render.spheres.binocular import binocular_scenes, facing_cameras, position_colours
from grassview.render.spheres.camera import Camera
from grassview.render.spheres.embedding import embedding_scene, leading_three
from grassview.render.spheres.lines import are_lines, directions, fits_one_sphere, lines_scene, shadows_scene
from grassview.render.spheres.shapes import Look, SphereScene

_MOST_FACED = 150


def are_planes_in_four(packing: Packing) -> bool:
    """Whether it has a binocular code."""
    return packing.grassmannian == Space(4, 2)


def first_cameras(packing: Packing) -> dict[str, Camera]:
    """The cameras with which a packing is first shown, where they are not the default."""
    if not are_planes_in_four(packing) or packing.N > _MOST_FACED:
        return {}
    left, right = facing_cameras(binocular_code(packing))
    return {"left": left, "right": right}


def portrait(measured: Measurement, look: Look, camera: Callable[[str], Camera]) -> list[SphereScene]:
    """One sphere for lines, two for planes in R⁴, and otherwise the embedding's principal components."""
    packing = measured.packing
    if fits_one_sphere(packing):
        return [lines_scene(packing, measured, look, camera("lines").eye)]
    if are_planes_in_four(packing):
        codes = binocular_code(packing)
        look = replace(look, options={"contacts": measured.moving})
        cameras = camera("left"), camera("right")
        return binocular_scenes(codes, measured, look, cameras, position_colours(codes[0], cameras[0]))
    if are_lines(packing) and packing.field is Field.REAL:
        frame = np.linalg.qr(np.random.default_rng(0).standard_normal((packing.m, 3))).Q
        shadows = directions(packing) @ frame
        return [shadows_scene(shadows / np.linalg.norm(shadows, axis=1).max(), "")]
    points = leading_three(principal_components(packing).points)
    return [embedding_scene(points / max(np.linalg.norm(points, axis=1).max(), 1e-9), measured, look)]
