"""A thumbnail of the data through every plane of the tour."""

import numpy as np
from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QColor, QIcon, QPixmap, QShowEvent
from PySide6.QtWidgets import QListView, QListWidget, QListWidgetItem, QWidget

from grassview.gui.tasks import Task
from grassview.gui.warming import warm
from grassview.gui.widgets.canvas import image_of
from grassview.gui.widgets.parts import button, column, combo, having, holding, label, row, select, silent
from grassview.gui.workbench import Workbench
from grassview.tour.indices import INDICES

_SIDE = 84
_MOST = 500
_PLANE = Qt.ItemDataRole.UserRole


class ContactSheet(QWidget):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench, self._document = bench, bench.document
        self._drawn: tuple[object, ...] = ()
        self._icons: list[QIcon] = []
        self.sheet = sheet = having(
            QListWidget(), accessibleName="Contact sheet", iconSize=QSize(_SIDE, _SIDE), spacing=2
        )
        sheet.setViewMode(QListView.ViewMode.IconMode)
        sheet.setResizeMode(QListView.ResizeMode.Adjust)
        sheet.setMovement(QListView.Movement.Static)
        sheet.setUniformItemSizes(True)
        sheet.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        sheet.setProperty("kind", "flat")
        sheet.itemClicked.connect(self._glide)
        sheet.itemActivated.connect(self._glide)
        titles = {name: kind.title for name, kind in INDICES.items()}
        self.index = combo("Index", "How interesting a view is.", titles, bench.pursuit.set_index)
        self.finds = label(kind="muted", wrap=True)
        tools = row(button(bench.actions["ranked"], wide=True), button(bench.actions["refine"], wide=True))
        side = holding(column(self.index, tools, self.finds, None, margin=7))
        side.setFixedWidth(self.fontMetrics().averageCharWidth() * 29)
        self.setLayout(row(side, sheet, spacing=0, grow=sheet))
        self._delay = QTimer(self, singleShot=True, interval=120)
        self._delay.timeout.connect(self._draw)
        document = self._document
        for signal in (document.touring.routed, document.touring.restyled, document.theme_changed):
            signal.connect(self._delay.start)
        for signal in (document.touring.measured, document.options_changed):
            signal.connect(self._list)
        document.selection_changed.connect(self._show_selection)
        self._list()

    def showEvent(self, event: QShowEvent) -> None:
        self._draw()

    def _draw(self) -> None:
        tour, ratio = self._document.tour, self.devicePixelRatioF()
        if tour is None or not self.isVisible():
            return
        scene, path = tour.scene.but(background=QColor(self._document.theme.canvas).rgb()), tour.route.path
        looks = (
            path,
            tour.colouring,
            scene.hidden,
            id(tour.scene.selected),
            scene.slice,
            scene.background,
            ratio,
        )
        if looks == self._drawn:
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

        self._bench.tasks.run("thumbnails", work, done)

    def _list(self) -> None:
        tour = self._document.tour
        self.index.setEnabled(tour is not None)
        self.sheet.clear()
        if tour is None:
            self.finds.setText("Open a table to see it through every plane of its tour.")
            return
        select(self.index, tour.index)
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
        return self._document.tour is not None and self._document.tour.route.packing == self._document.packing

    def _glide(self, item: QListWidgetItem) -> None:
        plane = item.data(_PLANE)
        self._bench.touring.steer(lambda player: player.glide_to_plane(plane))
        if self._shares_packing():
            self._document.select(self._bench.touring.tour.route.order[plane])

    def _show_selection(self) -> None:
        if self._document.selection and self._shares_packing():
            plane = self._bench.touring.tour.route.order.index(self._document.selection[-1])
            items = (self.sheet.item(place) for place in range(self.sheet.count()))
            with silent(self.sheet):
                for item in items:
                    item.setSelected(item.data(_PLANE) == plane)
