"""The tour inline in a notebook. Importing this needs anywidget."""

import anywidget
import traitlets

from grassview.web import assets


class TourWidget(anywidget.AnyWidget):
    """The traits that the browser and Python share. `Tour` keeps its own selection and frame in step."""

    _esm = assets.script("widget.js")
    _css = assets.style()

    payload = traitlets.Dict().tag(sync=True)
    selected = traitlets.CBytes().tag(sync=True)
    """0 or 1 for each row of the payload. Either side may set it."""
    frame: traitlets.List[list[float]] = traitlets.List().tag(sync=True)
    """The frame on show, which the browser sets when it rests and twice a second while it plays."""
    wanted = traitlets.Dict().tag(sync=True)
    """A frame that Python asks the browser to show. Apart from `frame`, a late report cannot undo it."""
