"""The card on the picture that says what a search is showing, and how far the optimizer has compiled."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QProgressBar, QWidget

from grassview.gui.model.document import CATALOGUES, Document
from grassview.gui.widgets.parts import column, formula, having, label
from grassview.render.descent.timeline import Motion
from grassview.render.values import readout

# Beyond this many subspaces, finding an objective's value would slow the frames.
_MOST_VALUED = 400


class SearchCaption(QFrame):
    """Its figure is read from the same measurement as the picture under it."""

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.setProperty("kind", "card")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._document = document
        self.figure = label(kind="figure", rich=True)
        self.name = label(kind="muted", rich=True)
        self.doing = label(kind="lead")
        self.note = label(kind="muted")
        self.bar = having(QProgressBar(), maximum=100, accessibleName="Compiling the optimizer")
        self.setLayout(column(self.name, self.figure, self.doing, self.note, self.bar, margin=6, spacing=1))
        self.move(6, 4)
        for signal in (document.packing_changed, document.learned, document.progress_changed):
            signal.connect(self.refresh)

    def _figure(self) -> tuple[str, str]:
        """The value of the search's objective, or else the least distance, with its name if in doubt."""
        document = self._document
        value_of = document.progress.value_of
        if document.measured is None:
            return "…", ""
        if value_of is not None and not (document.moving and document.packing.N > _MOST_VALUED):
            reading = document.goal.readout
            return reading.text(value_of(document.packing)), reading.name
        reading = readout(document.packing.grassmannian, document.metric)
        text = reading.text(document.measured.value)
        if not reading.unit:
            return f"{reading.name} = {text}", ""
        return text, "" if document.goal.plain else reading.name

    def refresh(self) -> None:
        document = self._document
        moment = document.moment
        progress = document.progress
        watching = document.workspace == "optimize" or (
            moment is not None and document.view not in (*CATALOGUES, "tour")
        )
        self.setVisible(watching)
        if not watching:
            return
        figure, name = self._figure()
        self.figure.setText(formula(figure))
        self.name.setText(formula(name))
        self.name.setVisible(bool(name))
        self.doing.setText(document.title[:40])
        note = ""
        if progress.compiled is not None:
            note = "Compiling the optimizer, this once"
        elif progress.visited is not None:
            note = "Esc returns to the best"
        elif moment is not None and moment.motion is Motion.GLIDE:
            note = "Not a step of the search"
        elif moment is None and not progress.status:
            note = "Press Optimize to watch a search"
        self.note.setText(note)
        self.note.setVisible(bool(note))
        self.bar.setVisible(progress.compiled is not None)
        self.bar.setValue(round(100 * (progress.compiled or 0)))
        self.resize(self.sizeHint())
        self.raise_()
