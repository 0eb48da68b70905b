"""Planes in R⁴ as the circles in which they meet S³, projected stereographically."""

import numpy as np

from grassview.base.arrays import Floats
from grassview.geometry import Packing
from grassview.geometry.circles import far_pole, linked_circles
from grassview.gui.model.document import of_planes_in_four
from grassview.gui.spheres.scene import Scene, Strokes, subspace_colours
from grassview.gui.spheres.stage import Stage
from grassview.gui.views.view import View
from grassview.gui.workbench import Workbench

_SEGMENTS = 2400


class CirclesStage(Stage):
    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench.document, "Planes as linked circles")
        self._tasks = bench.tasks
        self._asked: Packing | None = None
        self._pole: Floats | None = None
        self._rings: Floats = np.zeros((0, 2, 3))

    def _ask(self, packing: Packing) -> None:
        near = self._pole if self.document.live else None

        def work(_: object) -> tuple[Floats, Floats]:
            pole = far_pole(packing, near)
            rings = linked_circles(packing, int(np.clip(_SEGMENTS / packing.N, 24, 128)), pole)
            return pole, np.concatenate([rings, rings[:, :1]], axis=1)

        def done(found: tuple[Floats, Floats]) -> None:
            self._pole, rings = found
            # Among many circles some are bound to be huge, and may leave the picture.
            self._rings = rings / np.quantile(np.linalg.norm(rings, axis=2), 1 if packing.N <= 12 else 0.85)
            self.update()

        self._asked = packing
        self._tasks.run("circles", work, done, merge=True)

    def scenes(self) -> list[Scene]:
        packing, document = self.document.packing, self.document
        if of_planes_in_four(document) and packing is not self._asked:
            self._ask(packing)
        if len(self._rings) != packing.N:
            return []
        colours = subspace_colours(packing.N)
        if document.focus is not None:
            colours[:, 3] = np.where(
                np.isin(np.arange(packing.N), [document.focus, *document.selection]), 1, 0.25
            )
        width = float(np.clip(18 / np.sqrt(packing.N), 1, 8))
        return [
            Scene(
                "circles",
                glass=0,
                strokes=[Strokes(self._rings, colours, width, "woven", np.arange(packing.N))],
            )
        ]


class CirclesView(View):
    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        hint = "Each plane meets the sphere S³ in a circle. Two are linked unless the planes share a line."
        self.arrange(CirclesStage(bench), "reset-view", hint=hint)
