"""The Grand Tour: the picture, the transport controls and the read-outs."""

import math

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent

from grassview.gui.commands.viewing import ViewCommands
from grassview.gui.model.document import Document
from grassview.gui.tasks import Tasks
from grassview.gui.tour.canvas import TourCanvas
from grassview.gui.tour.commands import TourCommands
from grassview.gui.tour.moving_plane import MovingPlaneSpheres
from grassview.gui.tour.scrubber import Scrubber
from grassview.gui.tour.side_plot import SideCanvas
from grassview.gui.views.view import View
from grassview.gui.widgets.parts import (
    Actions,
    button,
    column,
    holding,
    label,
    row,
    silent,
    slider,
    tip,
    yielding,
)

_COVERAGE = (
    "The chordal distance from the path so far that 99% of all views are within. "
    "Smaller is better; beside it is a random grand tour of the same length."
)


class TourView(View):
    def __init__(
        self, document: Document, touring: TourCommands, viewing: ViewCommands, tasks: Tasks, actions: Actions
    ) -> None:
        super().__init__(document, actions)
        self._touring = touring
        self.figure = self.canvas = TourCanvas(document, touring, tasks)
        self.side = SideCanvas(document, touring)
        self.spheres = MovingPlaneSpheres(document, viewing)
        self.scrubber = Scrubber(document, touring)
        self.spheres.setMaximumWidth(170)
        self.speed = slider("Speed", "How fast the plane moves.", -16, 9, self._set_speed)
        self.speed.setFixedWidth(80)
        self.place = yielding(label(kind="muted"))
        self.coverage = label(kind="muted")
        self.coverage.setToolTip(tip(_COVERAGE))
        buttons = [button(actions[key]) for key in ("previous-plane", "play", "next-plane")]
        buttons[1].setMinimumWidth(self.fontMetrics().horizontalAdvance("Pause") + 24)
        self.naming = button(actions["name-selection"])
        transport = row(
            *buttons, self.scrubber, self.naming, label("Speed", "muted"), self.speed, grow=self.scrubber
        )
        picture = row(self.canvas, self.side, self.spheres, spacing=0)
        for place, stretch in enumerate((5, 3, 1)):
            picture.setStretch(place, stretch)
        self.tools = holding(
            column(transport, row(self.place, self.coverage, grow=self.place), margin=5, spacing=1)
        )
        self.tools.setFocusProxy(self.scrubber)
        self.setLayout(column(picture, self.tools, spacing=0, grow=picture))
        # Text that changed with every frame could not be read.
        self._throttle = QTimer(self, singleShot=True, interval=150)
        self._throttle.timeout.connect(self.refresh)
        self.document.touring.routed.connect(self.refresh)
        self.document.touring.restyled.connect(self.refresh)
        self.document.touring.measured.connect(self.refresh)
        self.document.touring.moved.connect(self._soon)
        self.refresh()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Space plays and pauses. As a shortcut it would be taken from the buttons."""
        if event.key() == Qt.Key.Key_Space:
            self._actions["play"].trigger()
        else:
            super().keyPressEvent(event)

    def _soon(self) -> None:
        if not self._throttle.isActive():
            self._throttle.start()

    def _set_speed(self, notch: int) -> None:
        self._touring.steer(lambda player: setattr(player, "speed", 2 ** (notch / 4)))

    def refresh(self) -> None:
        if (tour := self.document.touring.current) is None:
            return
        player = tour.player
        route = tour.route
        self.side.setVisible(tour.shown.side is not None)
        self.spheres.setVisible(tour.in_four and tour.shown.side is None)
        self.naming.setVisible(tour.scene.selected is not None)
        with silent(self.speed):
            self.speed.setValue(round(4 * math.log2(player.speed)))
        where = (
            "" if route.path.still else f"{player.plane + 1} of " if player.on_path else "Off the path of "
        )
        self.place.setText(where + route.description)
        gaps = tour.coverage and tour.coverage.at(player.covered)
        self.coverage.setText(f"Unseen gap {gaps[0]:.2f} (random tour {gaps[1]:.2f})" if gaps else "")
