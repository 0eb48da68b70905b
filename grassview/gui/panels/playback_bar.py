"""Under the picture of a search: pause, step, replay, slow motion, and the place in the playback."""

from PySide6.QtWidgets import QWidget

from grassview.gui.commands.playback import Playback
from grassview.gui.model.document import Document
from grassview.gui.widgets.parts import Actions, button, row, silent, slider

_NOTCHES_A_SECOND = 100


class PlaybackBar(QWidget):
    def __init__(self, document: Document, actions: Actions, playback: Playback) -> None:
        super().__init__()
        self._document = document
        self._playback = playback
        self.scrubber = slider(
            "Place in the replay",
            "Go back through the descent. At the right end is the best.",
            0,
            0,
            self._seek,
        )
        self.scrubber.setSingleStep(2)
        pause, step, replay, slow, movie = (
            button(actions[key]) for key in ("pause", "step", "replay", "slow", "save-descent")
        )
        pause.setMinimumWidth(self.fontMetrics().horizontalAdvance("Pause") + 26)
        self.setLayout(row(pause, step, replay, self.scrubber, slow, movie, margin=4, grow=self.scrubber))
        self.setFocusProxy(step)
        document.progress_changed.connect(self._follow)
        document.playhead_moved.connect(self._follow)

    def _seek(self, notch: int) -> None:
        at_end = notch == self.scrubber.maximum()
        self._playback.seek(float("inf") if at_end else notch / _NOTCHES_A_SECOND)

    def _follow(self) -> None:
        duration = self._document.progress.duration
        self.scrubber.setEnabled(duration > 0)
        if not self.scrubber.isSliderDown():
            with silent(self.scrubber):
                self.scrubber.setMaximum(round(_NOTCHES_A_SECOND * duration))
                self.scrubber.setValue(round(_NOTCHES_A_SECOND * self._document.playhead))
