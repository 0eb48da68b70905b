"""With four columns, the tour's plane as a pair of points that move among the packed ones."""

import numpy as np

from grassview.geometry import binocular_code
from grassview.gui.commands.viewing import ViewCommands
from grassview.gui.model.document import Document
from grassview.gui.model.tour import OpenTour
from grassview.gui.spheres.canvas import SphereCanvas
from grassview.render.spheres.binocular import empty_scenes, position_colours
from grassview.render.spheres.shapes import Dots, SphereScene, Strokes, antipodal, graticule, rgba
from grassview.render.theme import Theme

_TRAIL = 40


def add_moving_plane(scenes: list[SphereScene], tour: OpenTour, theme: Theme, size: float) -> None:
    """The plane on show, with a fading trail of those that it has just left."""
    if (plane := tour.plane_in_four) is None:
        return
    player = tour.player
    planes = plane[None]
    if player.on_path:
        planes = player.path.frames(player.distance - np.linspace(0, 1.2, _TRAIL))[:, :, tour.columns]
    for scene, trail in zip(scenes, binocular_code(planes), strict=True):
        pieces = np.stack([trail[:-1], trail[1:]], axis=1)
        fading = np.tile(rgba(theme.text), (len(pieces), 1))
        fading[:, 3] = np.linspace(0.9, 0, len(pieces))
        scene.strokes.append(Strokes(antipodal(pieces), np.tile(fading, (2, 1)), 2.2))
        scene.dots.append(
            Dots(antipodal(trail[:1]), np.full(2, -1), np.tile(rgba(theme.text), (2, 1)), size=size)
        )


class MovingPlaneSpheres(SphereCanvas):
    """Two small spheres beside the tour."""

    def __init__(self, document: Document, viewing: ViewCommands) -> None:
        super().__init__(document, "The tour's plane as a binocular code", viewing)
        document.touring.moved.connect(self.refresh_soon)

    def dot_size(self, radius: float) -> float:
        return 2.4

    def scenes(self) -> list[SphereScene]:
        tour, theme = self.document.touring.current, self.document.theme
        scenes = empty_scenes()
        for scene in scenes:
            scene.strokes.append(graticule(theme.muted))
        if tour is None:
            return scenes
        if (packing := tour.route.packing) is not None and packing.space[:2] == (4, 2):
            codes = binocular_code(packing)
            for scene, code in zip(scenes, codes, strict=True):
                scene.dots.append(
                    Dots(
                        antipodal(code),
                        np.full(2 * packing.N, -1),
                        position_colours(codes[0], self.document.camera("left")),
                    )
                )
        add_moving_plane(scenes, tour, theme, 2)
        return scenes
