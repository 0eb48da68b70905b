"""A thumbnail of the data through every plane of the tour."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QColor, QIcon, QPixmap, QShowEvent
from PySide6.QtWidgets import QListView, QListWidget, QListWidgetItem, QWidget

from grassview.data.table import Role
from grassview.gui.model.document import Document
from grassview.gui.model.tour import OpenTour
from grassview.gui.tasks import Task, Tasks
from grassview.gui.tour.commands import TourCommands
from grassview.gui.tour.pursuit import Pursuit
from grassview.gui.warming import warm
from grassview.gui.widgets.canvas import image_of
from grassview.gui.widgets.parts import (
    Actions,
    button,
    column,
    combo,
    fill,
    having,
    label,
    row,
    select,
    silent,
)
from grassview.render.names import printable
from grassview.tour.indices import INDICES

_SIDE = 76
_MOST = 500
_PLANE = Qt.ItemDataRole.UserRole


@dataclass(frozen=True, eq=False)
class _Same:
    """An array that equals only itself. Its `id` would not do, since a later array may be given the same."""

    array: np.ndarray | None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.array is self.array


class PlaneThumbnails(QWidget):
    def __init__(
        self, document: Document, touring: TourCommands, pursuit: Pursuit, tasks: Tasks, actions: Actions
    ) -> None:
        super().__init__()
        self._document = document
        self._touring = touring
        self._tasks = tasks
        self._drawn: tuple[object, ...] = ()
        self._listed: tuple[object, ...] = ()
        self._icons: list[QIcon] = []
        self.sheet = sheet = having(
            QListWidget(), accessibleName="Thumbnails of the planes", iconSize=QSize(_SIDE, _SIDE), spacing=2
        )
        sheet.setViewMode(QListView.ViewMode.IconMode)
        sheet.setResizeMode(QListView.ResizeMode.Adjust)
        sheet.setMovement(QListView.Movement.Static)
        sheet.setUniformItemSizes(True)
        sheet.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        sheet.setProperty("kind", "flat")
        sheet.itemClicked.connect(self._glide)
        sheet.itemActivated.connect(self._glide)
        self.index = combo("Index", "How interesting a view is.", {}, pursuit.set_index)
        self.classes = combo("Classes", "The label whose classes should lie apart.", {}, pursuit.set_classes)
        self.finds = label(kind="muted", wrap=True)
        tools = row(button(actions["ranked"], wide=True), button(actions["refine"], wide=True))
        self.setLayout(
            column(
                column(self.index, self.classes, tools, self.finds, margin=9), sheet, spacing=0, grow=sheet
            )
        )
        self._delay = QTimer(self, singleShot=True, interval=120)
        self._delay.timeout.connect(self._draw)
        for signal in (document.touring.routed, document.touring.restyled, document.theme_changed):
            signal.connect(self._delay.start)
        for signal in (document.touring.measured, document.options_changed):
            signal.connect(self._list)
        document.selection_changed.connect(self._show_selection)
        self._list()

    def showEvent(self, event: QShowEvent) -> None:
        self._draw()

    def _draw(self) -> None:
        tour, ratio = self._document.touring.current, self.devicePixelRatioF()
        if tour is None or not self.isVisible():
            return
        scene, path = tour.scene.but(background=QColor(self._document.theme.canvas).rgb()), tour.route.path
        looks = (
            path,
            tour.colouring,
            scene.hidden,
            _Same(tour.scene.selected),
            scene.slice,
            scene.sage,
            _Same(tour.scene.lines),
            scene.background,
            ratio,
        )
        if looks == self._drawn:
            # Those of a look that has been taken back may be on their way.
            self._tasks.cancel("thumbnails")
            return

        def work(task: Task) -> np.ndarray:
            warm("tour", task.cancel)
            from grassview.render.raster import thumbnails

            return thumbnails(scene, path.planes[:_MOST], _SIDE, ratio)

        def done(pictures: np.ndarray) -> None:
            self._drawn, self._icons = looks, []
            for pixels in pictures:
                pixmap = QPixmap.fromImage(image_of(pixels))
                pixmap.setDevicePixelRatio(ratio)
                self._icons.append(QIcon(pixmap))
            self._list()

        self._tasks.run("thumbnails", work, done)

    def _list_choices(self, tour: OpenTour) -> None:
        """Only when they change, since filling a box would close its list under the user's pointer."""
        if self._listed != (tour.dataset, tour.plan.dimension):
            self._listed = tour.dataset, tour.plan.dimension
            usable = {
                name: kind
                for name, kind in INDICES.items()
                if tour.plan.dimension == 2 or not kind.only_planes
            }
            fill(self.index, {name: kind.title for name, kind in usable.items()})
            labels = {name: f"Classes of {printable(name)}" for name in tour.dataset.table.names(Role.LABEL)}
            fill(self.classes, {"": "Classes of the colour"} | labels)
        select(self.index, tour.index)
        select(self.classes, tour.classes or "")

    def _list(self) -> None:
        tour = self._document.touring.current
        self.index.setEnabled(tour is not None)
        self.classes.setVisible(tour is not None and INDICES[tour.index].needs_classes)
        self.sheet.clear()
        if tour is None:
            self.finds.setText("Open a table to see it through every plane of its tour.")
            return
        self._list_choices(tour)
        self.finds.setText(f"Finds {INDICES[tour.index].finds}.")
        if not self._drawn or self._drawn[0] is not tour.route.path:
            return
        ranking, order = tour.ranking, np.arange(len(self._icons))
        if ranking is not None and self._document.options["ranked"]:
            order = np.argsort(-ranking.values, kind="stable")
        for plane in order.tolist():
            text = f"{plane + 1}" + (f" · {ranking.values[plane]:.3f}" if ranking else "")
            QListWidgetItem(self._icons[plane], text, self.sheet).setData(_PLANE, plane)
        self._show_selection()

    def _shares_packing(self) -> bool:
        return (
            self._document.touring.current is not None
            and self._document.touring.current.route.packing == self._document.packing
        )

    def _glide(self, item: QListWidgetItem) -> None:
        self._touring.visit_plane(item.data(_PLANE))

    def _show_selection(self) -> None:
        if self._document.selection and self._shares_packing():
            plane = self._touring.tour.route.order.index(self._document.selection[-1])
            items = (self.sheet.item(place) for place in range(self.sheet.count()))
            with silent(self.sheet):
                for item in items:
                    item.setSelected(item.data(_PLANE) == plane)
