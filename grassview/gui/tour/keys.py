"""Commands that ask the user something, or do from the keyboard what the lasso, dial and legend do."""

from collections.abc import Callable

import numpy as np
from PySide6.QtWidgets import QInputDialog

from grassview.gui.dialogs.prompts import Prompts
from grassview.gui.model.document import Document
from grassview.gui.tour.commands import TourCommands
from grassview.gui.tour.legend import ask_class_colour
from grassview.render.names import short_names
from grassview.render.palette import legend_entries


class TourKeys:
    def __init__(self, document: Document, touring: TourCommands, prompts: Prompts) -> None:
        self._document = document
        self._touring = touring
        self._prompts = prompts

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

    def _choose_class(self, answer: Callable[[int, str], str]) -> tuple[int, str] | None:
        """The code and name of the class that the user picks. `answer` words each from its code and label."""
        colouring = self._touring.tour.colouring
        entries = legend_entries(colouring) if colouring else []
        if not entries:
            self._document.say("There are no classes: colour by a label first.")
            return None
        labels = short_names([name for _, name in entries], 60)
        answers = [answer(code, label) for (code, _), label in zip(entries, labels, strict=True)]
        place = self._prompts.choose("Which class?", answers)
        return None if place is None else entries[place]

    def toggle_class(self) -> None:
        hidden = self._touring.tour.scene.hidden
        if entry := self._choose_class(lambda code, label: f"{'Show' if code in hidden else 'Hide'} {label}"):
            self._touring.styling.toggle_class(entry[0])

    def colour_class(self) -> None:
        if self._prompts.interactive and (entry := self._choose_class(lambda _, label: label)):
            ask_class_colour(self._prompts.parent, self._touring, *entry)

    def name_selection(self) -> None:
        if not self._prompts.interactive:
            return
        name, accepted = QInputDialog.getText(
            self._prompts.parent, "Name the selection", "The selected rows are the class:"
        )
        if accepted and name.strip():
            self._touring.styling.name_selection(name.strip())

    def open_lines(self) -> None:
        if path := self._prompts.file_to_open("Open pairs of row numbers to join"):
            self._touring.styling.read_lines(path)
