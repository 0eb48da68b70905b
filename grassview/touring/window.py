"""A `Tour` in the window. Importing this loads Qt."""

from dataclasses import replace

from grassview.gui.model.tour import OpenTour
from grassview.gui.window import Window
from grassview.touring.state import TourState


def _open_tour(state: TourState) -> OpenTour:
    """Unless the route is settled, the window starts at once and improves the planes as it plays."""
    settled = state.found_route or state.packing or state.plan.kind in ("guided", "contact")
    route = state.route if settled else state.plan.first_route()
    tour = OpenTour.of(state.preparation, state.shown, state.plan, route)
    index = state.index if state.plan.kind == "guided" or state.index != "holes" else tour.index
    return replace(tour, player=state.player(route.path), index=index, classes=state.classes)


def link_window(state: TourState, window: Window) -> None:
    """Play the tour in the window. Until that closes or opens another table, each follows the other."""
    model = window.bench.document.touring
    table = state.shown.dataset.table

    def is_linked() -> bool:
        shown = model.tour.dataset.table
        return (shown.name, shown.rows) == (table.name, table.rows)

    def from_window() -> None:
        if not is_linked():
            return
        tour = model.tour
        before = state.shown.scene.selected
        state.preparation = tour.preparation
        state.shown = tour.shown
        state.plan = tour.plan
        state.found_route = tour.route
        state.shown_frame = tour.player.frame
        if tour.scene.selected is not before:
            state.tell("rows")

    def from_python(change: str) -> None:
        if not is_linked():
            return
        if change == "frame":
            model.steer(lambda player: player.rest_at(state.frame))
        elif state.shown is not model.tour.shown:
            model.present(state.shown)

    def unlink() -> None:
        if from_python in state.listeners:
            state.listeners.remove(from_python)

    window.bench.touring.start(_open_tour(state))
    for signal in (model.moved, model.restyled):
        signal.connect(from_window)
    from_window()
    state.listeners.append(from_python)
    window.closed.connect(unlink)
