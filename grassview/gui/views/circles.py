"""Planes in R⁴ as the circles in which they meet S³, projected stereographically."""

import numpy as np

from grassview.base.arrays import Floats
from grassview.geometry import Packing
from grassview.geometry.circles import far_pole, linked_circles
from grassview.gui.commands.viewing import ViewCommands
from grassview.gui.model.document import Document, of_planes_in_four
from grassview.gui.spheres.canvas import SphereCanvas
from grassview.gui.tasks import Tasks
from grassview.gui.views.view import View
from grassview.gui.widgets.parts import Actions
from grassview.render.spheres.shapes import SphereScene, Strokes, subspace_colours

_SEGMENTS = 2400


class CirclesCanvas(SphereCanvas):
    def __init__(self, document: Document, viewing: ViewCommands, tasks: Tasks) -> None:
        super().__init__(document, "Planes as linked circles", viewing)
        self._tasks = tasks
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

    def scenes(self) -> list[SphereScene]:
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
            SphereScene(
                "circles",
                glass=0,
                strokes=[Strokes(self._rings, colours, width, "woven", np.arange(packing.N))],
            )
        ]


class CirclesView(View):
    def __init__(self, document: Document, actions: Actions, viewing: ViewCommands, tasks: Tasks) -> None:
        super().__init__(document, actions)
        hint = "Each plane meets the sphere S³ in a circle. Two are linked unless the planes share a line."
        self.arrange(CirclesCanvas(document, viewing, tasks), "reset-view", hint=hint)
