"""The embedding of Theorem 2: subspaces as points on a sphere in dimension (m − 1)(m + 2)/2."""

import numpy as np

from grassview.base.arrays import Floats
from grassview.geometry import Packing
from grassview.geometry.embedding import (
    Components,
    embedding_dimension,
    embedding_radius,
    principal_components,
)
from grassview.gui.spheres.scene import Dots, Scene, Strokes, rgba, subspace_colours
from grassview.gui.spheres.stage import Stage
from grassview.gui.spheres.wander import Wander
from grassview.gui.views.view import View
from grassview.gui.workbench import Workbench

_MOST_EDGES = 1500


class EmbeddingStage(Stage):
    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench.document, "The embedded packing")
        self._tasks, self._wander = bench.tasks, Wander(self)
        self._asked: Packing | None = None
        self._found: tuple[Packing, Components] | None = None
        self._shadow: Floats = np.zeros((0, 3))

    def _learn(self, found: tuple[Packing, Components]) -> None:
        self._found = found
        shadow = np.pad(found[1].points[:, :3], ((0, 0), (0, max(0, 3 - found[1].dimension))))
        # Components come with any sign and order. Turning them to match the last keeps a live picture steady.
        if shadow.shape == self._shadow.shape:
            left, _, right = np.linalg.svd(shadow.T @ self._shadow)
            shadow = shadow @ left @ right
        self._shadow = shadow
        self.update()

    def scenes(self) -> list[Scene]:
        document = self.document
        packing, facts = document.packing, document.facts
        if packing is not self._asked:
            self._asked = packing
            self._tasks.run(
                "embedding", lambda _: (packing, principal_components(packing)), self._learn, merge=True
            )
        if self._found is None or self._found[0].space != packing.space:
            return []
        components, points = self._found[1], self._shadow
        caption = (
            f"{components.dimension} of the {embedding_dimension(packing.m)} dimensions hold these points"
        )
        scale = float(np.linalg.norm(points, axis=1).max())
        if document.options["toured"] and components.dimension > 3:
            points = self._wander.project(components.points, moving=document.focus is None)
            scale = embedding_radius(packing.m, packing.n) * min(1, 4.2 / np.sqrt(components.dimension))
        elif components.dimension:
            share = components.variances[:3].sum() / components.variances.sum()
            caption += f"; the three principal components show {share:.0%} of their variance"
        points = points / max(scale, 1e-9)
        scene = Scene("embedding", caption, glass=0.2)
        scene.dots.append(Dots(points, np.arange(packing.N), subspace_colours(packing.N), size=1.1))
        if facts is not None and document.options["contacts"]:
            edges = facts.contacts[:_MOST_EDGES]
            alpha = float(np.clip(6 / np.sqrt(len(edges) + 1), 0.12, 0.7))
            scene.strokes.append(Strokes(points[edges], rgba(document.theme.muted, alpha), 1, "through"))
        if facts is not None and (focus := document.focus) is not None:
            edges = np.array([(focus, other) for other in facts.neighbours(focus)])
            scene.strokes.append(Strokes(points[edges], subspace_colours(packing.N)[focus], 2, "front"))
        return [scene]


class EmbeddingView(View):
    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        hint = "In the full space, straight-line distance is the chordal distance."
        self.arrange(EmbeddingStage(bench), "toured", "contacts", "labels", hint=hint)
