"""Commands that do from the keyboard what the lasso, the dial and the legend do with a mouse."""

import numpy as np

from grassview.gui.dialogs.prompts import Prompts
from grassview.gui.model.document import Document
from grassview.gui.tour.commands import TourCommands
from grassview.render.names import short_names
from grassview.render.palette import legend_entries


class TourKeys:
    def __init__(self, document: Document, touring: TourCommands, prompts: Prompts) -> None:
        self._document, self._touring, self._prompts = document, touring, prompts

    def _set(self, brushing: bool, axis: int | None, hint: str) -> None:
        self._document.touring.set_tool(brushing, axis)
        self._document.say(hint)

    def _take_up(self, brushing: bool, axis: int | None, hint: str) -> None:
        self._touring.play(False)
        self._document.show_view("tour")
        self._set(brushing, axis, hint)

    def put_down(self) -> bool:
        """Give the arrows back to panning. False if they were not taken."""
        tour = self._touring.tour
        if not tour.brushing and tour.steered_axis is None:
            return False
        self._set(False, None, "")
        return True

    def toggle_brush(self) -> None:
        if self._touring.tour.brushing:
            self.put_down()
            return
        hint = "Arrows move the brush, + and − size it. Enter selects: Shift adds, Ctrl removes. Esc ends."
        self._take_up(True, None, hint)

    def next_axis(self) -> None:
        tour = self._touring.tour
        shown = np.flatnonzero(tour.columns).tolist()
        last = -1 if tour.steered_axis is None else tour.steered_axis
        axis = next((column for column in shown if column > last), shown[0])
        name = short_names(tour.dataset.names, 40)[axis]
        self._take_up(False, axis, f"Arrows steer {name}. A takes the next axis, and Esc ends.")

    def toggle_class(self) -> None:
        tour = self._touring.tour
        entries = legend_entries(tour.colouring) if tour.colouring else []
        names = short_names([name for _, name in entries], 30)
        answers = [
            f"{'Show' if code in tour.scene.hidden else 'Hide'} {name}"
            for (code, _), name in zip(entries, names, strict=True)
        ]
        if not answers:
            self._document.say("There are no classes: colour by a label first.")
        elif (place := self._prompts.choose("Which class?", answers)) is not None:
            self._touring.toggle_class(entries[place][0])
