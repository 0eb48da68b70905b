"""The embedding of Theorem 2: subspaces as points on a sphere, whose straight distances are d_c."""

import numpy as np

from grassview.analysis.measurement import Measurement
from grassview.base.arrays import Floats
from grassview.geometry.embedding import Components, principal_components
from grassview.geometry.packing import nearest_orthonormal
from grassview.gui.commands.viewing import ViewCommands
from grassview.gui.model.document import Document, same_size
from grassview.gui.spheres.canvas import SphereCanvas
from grassview.gui.spheres.shadow_tour import ShadowTour
from grassview.gui.tasks import Tasks
from grassview.gui.views.view import View
from grassview.gui.widgets.parts import Actions
from grassview.render.spheres.embedding import embedding_scene, leading_three
from grassview.render.spheres.shapes import SphereScene


class EmbeddingCanvas(SphereCanvas):
    """The components are found in the background, so it draws the last packing that it has them for."""

    def __init__(self, document: Document, viewing: ViewCommands, tasks: Tasks) -> None:
        super().__init__(document, "The embedded packing", viewing)
        self._tasks = tasks
        self._shadows = ShadowTour(self)
        self._asked: Measurement | None = None
        self._found: tuple[Measurement, Components] | None = None
        self._shadow: Floats = np.zeros((0, 3))

    def _learn(self, found: tuple[Measurement, Components]) -> None:
        self._found = found
        shadow = leading_three(found[1].points)
        # Components come with any sign and order. Turning them to match the last keeps a live picture steady.
        if shadow.shape == self._shadow.shape:
            shadow = shadow @ nearest_orthonormal(shadow.T @ self._shadow)
        self._shadow = shadow
        self.update()

    def scenes(self) -> list[SphereScene]:
        document = self.document
        packing, latest = document.packing, document.measured
        if latest is not None and latest is not self._asked:
            self._asked = latest
            self._tasks.run(
                "embedding", lambda _: (latest, principal_components(packing)), self._learn, merge=True
            )
        if self._found is None or not same_size(self._found[0].packing, packing):
            return []
        measured, components = self._found
        space = packing.grassmannian
        points = self._shadow
        caption = f"{components.dimension} of the {space.embedding_dimension} dimensions hold these points"
        scale = float(np.linalg.norm(points, axis=1).max())
        if document.options["toured"] and components.dimension > 3:
            points = self._shadows.project(components.points, moving=document.focus is None)
            scale = space.embedding_radius * min(1, 4.2 / np.sqrt(components.dimension))
        elif components.dimension:
            share = components.variances[:3].sum() / components.variances.sum()
            caption += f"; the three principal components show {share:.0%} of their variance"
        return [embedding_scene(points / max(scale, 1e-9), measured, document.look, caption)]


class EmbeddingView(View):
    def __init__(self, document: Document, actions: Actions, viewing: ViewCommands, tasks: Tasks) -> None:
        super().__init__(document, actions)
        hint = "In the full space, straight-line distance is the chordal distance."
        self.arrange(EmbeddingCanvas(document, viewing, tasks), "toured", "contacts", "labels", hint=hint)
