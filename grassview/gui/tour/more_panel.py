"""The tour's less usual controls, folded away until they are wanted."""

from grassview.data.lines import IN_ORDER, NEAREST
from grassview.data.side_plot import can_plot
from grassview.data.table import Role
from grassview.gui.model.document import Document
from grassview.gui.model.tour import DIMENSION_TITLES
from grassview.gui.tour.commands import TourCommands
from grassview.gui.widgets.parts import Actions, Fold, button, column, combo, fill, form, select
from grassview.render.names import printable

# Keys of a combo box, beside the names of columns, which are never empty.
_NONE = ""
_NOT_HELD = -1
_GIVEN_LINES = -1


class MoreWaysToLook(Fold):
    def __init__(self, document: Document, touring: TourCommands, actions: Actions) -> None:
        self.dimension = combo(
            "Dimension", "What the rows are projected on.", DIMENSION_TITLES, touring.routing.set_dimension
        )
        self.hold = combo("Hold", "Keep one column's axis still while the others tour.", {}, self._set_held)
        self.lines = combo("Lines", "Join rows, for a time series or a wireframe.", {}, self._set_lines)
        self.across = combo("Beside, x", "A fixed plot of two columns, such as a map.", {}, self._set_across)
        self.up = combo("Beside, y", "The fixed plot's upward axis.", {}, self._set_up)
        boxes = (self.dimension, self.hold, self.lines, self.across, self.up)
        choices = form({box.accessibleName(): box for box in boxes})
        super().__init__(
            "More ways to look", column(choices, button(actions["sage"]), button(actions["stretch"]))
        )
        self._touring = touring
        self._open_lines = actions["open-lines"]
        self._plottable: list[str] = []
        self.setEnabled(False)
        model = document.touring
        for signal in (model.opened, model.relabelled):
            signal.connect(self._list_choices)
        for signal in (model.routed, model.restyled):
            signal.connect(self._show_choices)
        if model.current is not None:
            self._list_choices()

    def _set_held(self, axis: int) -> None:
        self._touring.routing.hold(None if axis == _NOT_HELD else axis)

    def _set_lines(self, rule: str | int) -> None:
        if rule == _GIVEN_LINES:
            self._show_choices()
            self._open_lines.trigger()
        else:
            self._touring.styling.set_style(lines=rule or None)

    def _set_across(self, name: str) -> None:
        """A new plot takes the next column as its other axis, since coordinates mostly come in pairs."""
        if name == _NONE:
            self._touring.styling.set_style(beside=None)
            return
        beside = self._touring.tour.shown.style.beside
        following = self._plottable[(self._plottable.index(name) + 1) % len(self._plottable)]
        self._touring.styling.set_style(beside=(name, beside[1] if beside else following))

    def _set_up(self, name: str) -> None:
        self._touring.styling.set_style(beside=(self.across.currentData(), name))

    def _list_choices(self) -> None:
        dataset = self._touring.tour.dataset
        table = dataset.table
        fill(self.hold, {_NOT_HELD: "No axis"} | dict(enumerate(map(printable, dataset.names))))
        rules: dict[str | int, str] = {
            _NONE: "None",
            IN_ORDER: "Each row to the next",
            NEAREST: "Nearest rows",
        }
        for each in table.columns:
            if each.role in (Role.LABEL, Role.IDENTIFIER):
                rules[each.name] = f"By {printable(each.name)}"
        fill(self.lines, rules | {_GIVEN_LINES: "From a file…"})
        self._plottable = [each.name for each in table.columns if can_plot(each)]
        columns = {name: printable(name) for name in self._plottable}
        fill(self.across, {_NONE: "No plot"} | columns)
        fill(self.up, columns)
        self.setEnabled(True)
        self._show_choices()

    def _show_choices(self) -> None:
        tour = self._touring.tour
        style = tour.shown.style
        select(self.dimension, tour.plan.dimension)
        select(self.hold, _NOT_HELD if tour.plan.held is None else tour.plan.held)
        named = style.lines is None or isinstance(style.lines, str)
        select(self.lines, (style.lines or _NONE) if named else _GIVEN_LINES)
        across, up = style.beside or (_NONE, _NONE)
        select(self.across, across)
        self.up.setCurrentIndex(self.up.findData(up))
        self.up.setEnabled(style.beside is not None)
        for box in (self.hold, self.lines):
            box.setEnabled(tour.plan.dimension > 1)
