"""A `Tour` inline in a notebook."""

import html
from typing import TYPE_CHECKING, Any

import numpy as np

from grassview.base.errors import InputError
from grassview.touring.state import TourState
from grassview.web.page import page_text
from grassview.web.payload import payload_of

if TYPE_CHECKING:
    from grassview.web.widget import TourWidget

_NEEDS_ANYWIDGET = "a tour that answers back to Python needs anywidget: pip install anywidget"


def linked_widget(state: TourState, notes: tuple[str, ...]) -> "TourWidget":
    """A new widget whose selection and frame follow the state's, and the other way round."""
    try:
        from grassview.web.widget import TourWidget
    except ModuleNotFoundError as error:
        raise InputError(_NEEDS_ANYWIDGET) from error
    payload = payload_of(state.shown, state.player(), state.route.description, every_axis=True)
    payload.content["notes"].append("; ".join(notes))
    rows = state.shown.dataset.rows[payload.rows]
    points = state.shown.dataset.points
    dimension = state.plan.dimension

    def flags() -> bytes:
        return np.isin(rows, state.shown.selection).tobytes()

    def shares_axes() -> bool:
        """False once the window has changed the scaling or the dimension."""
        return state.shown.dataset.points is points and state.plan.dimension == dimension

    widget = TourWidget(payload=payload.content, selected=flags())

    def from_python(change: str) -> None:
        if change == "rows":
            widget.selected = flags()
        elif shares_axes():
            # The count makes a second request for the same frame a change too.
            widget.wanted = {"frame": state.frame.tolist(), "count": widget.wanted.get("count", 0) + 1}

    def from_browser(change: Any) -> None:
        if change.name == "selected" and change.new != flags():
            state.select(rows[np.frombuffer(change.new, bool)])
        elif change.name == "frame" and shares_axes():
            state.shown_frame = np.array(change.new, float)

    state.listeners.append(from_python)
    widget.observe(from_browser, ["selected", "frame"])
    return widget


def framed_page(state: TourState, notes: tuple[str, ...]) -> str:
    """HTML that plays the tour without anywidget, though nothing comes back from it."""
    payload = payload_of(state.shown, state.player(), state.route.description)
    payload.content["notes"].append("; ".join([*notes, _NEEDS_ANYWIDGET]))
    page = html.escape(page_text(payload, "tour"))
    return f'<iframe srcdoc="{page}" style="width: 100%; height: 580px; border: none"></iframe>'
