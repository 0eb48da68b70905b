"""The illustrated page on what a packing, a binocular code and a tour are."""

import numpy as np
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QWidget

from grassview.catalog.atlas import atlas_packing
from grassview.catalog.constructions import construct
from grassview.catalog.samples import sample_table
from grassview.data.dataset import prepare
from grassview.gui.dialogs.pages import show_page
from grassview.gui.spheres.thumbnail import packing_image, scenes_image
from grassview.gui.tasks import Tasks
from grassview.render.spheres.camera import Camera
from grassview.render.spheres.shapes import Dots, SphereScene, subspace_colours
from grassview.render.theme import Theme

_SIZE = 330, 165
_TOPICS = {
    "packing": (
        "A packing",
        "How should 16 lines pass through one point, so that no two are close? Each line pierces a sphere "
        "at two opposite points, and the caps round those points must not overlap. A <i>packing</i> is any "
        "such choice of lines, planes or larger subspaces, and the best one makes its closest pair as far "
        "apart as possible. <b>Optimize</b> shows one being found.",
    ),
    "code": (
        "A binocular code",
        "A plane in four dimensions cannot be drawn, but it is the same thing as a pair of points, one on "
        "a left sphere and one on a right. A packing of planes is then two patterns of points, and a "
        "matching between them. Partners have one colour. The best six planes match two icosahedra, so "
        "that neighbours on one are far apart on the other: the pentagon becomes a star.",
    ),
    "tour": (
        "A tour",
        "A table with many columns is a cloud of points in many dimensions, and each plane shows one "
        "shadow of it. A <i>tour</i> turns smoothly from plane to plane. Through the planes of a good "
        "packing, it shows the cloud from every side and wastes no time on views that it has seen. Here "
        "are two shadows of the same penguins.",
    ),
}


def _tour_image(ratio: float, theme: Theme) -> QImage:
    dataset = prepare(sample_table("penguins"))
    codes = dataset.colouring("species").codes
    scenes = []
    for plane in atlas_packing(4, 2, 18, own=False).bases[[1, 6]]:
        flat = dataset.points @ plane.T
        points = flat / np.abs(flat).max() @ Camera().rotation[:2]
        dots = Dots(points, np.full(len(points), -1), subspace_colours(3)[codes], size=1.5)
        scenes.append(SphereScene("", glass=0, dots=[dots]))
    return scenes_image(scenes, len(codes), _SIZE, ratio, theme)


def show_introduction(parent: QWidget, tasks: Tasks, theme: Theme) -> None:
    ratio = parent.devicePixelRatioF()

    def draw(_: object) -> dict[str, QImage]:
        return {
            "packing": packing_image(atlas_packing(3, 1, 16, own=False), _SIZE, ratio, theme),
            "code": packing_image(construct("icosahedral-6"), _SIZE, ratio, theme),
            "tour": _tour_image(ratio, theme),
        }

    rows = "".join(
        f'<tr><td><img src="{name}" width="{_SIZE[0]}" height="{_SIZE[1]}"></td>'
        f'<td valign="middle"><h3>{title}</h3><p>{text}</p></td></tr>'
        for name, (title, text) in _TOPICS.items()
    )
    text = f'<table cellspacing="10">{rows}</table>'
    tasks.run("introduction", draw, lambda pictures: show_page(parent, "What is this?", text, 640, pictures))
