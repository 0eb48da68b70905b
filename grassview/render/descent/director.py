"""Choosing what a viewer sees of a search, and writing that into a `Timeline`."""

from collections.abc import Sequence

from grassview.base.arrays import Ints
from grassview.geometry import Packing
from grassview.geometry.alignment import Alignment, align
from grassview.render.descent.timeline import Timeline

# A gain smaller than this share of the value is the same optimum, known to more digits.
_LEAST_GAIN = 1e-6


class Director:
    """Shows one descent, and then glides to better results, each aligned to the packing before it.

    `rotate` and `classes` say which alignments are allowed, as in `align`. Use it from one thread at a time.
    """

    def __init__(
        self,
        shown: Packing,
        *,
        rotate: bool = True,
        classes: Ints | None = None,
        lower_is_better: bool = False,
    ) -> None:
        self.timeline = Timeline(shown)
        self.descending = True
        self._rotate = rotate
        self._classes = classes
        self._sense = -1 if lower_is_better else 1
        self._alignment: Alignment | None = None
        self._value: float | None = None

    def alignment(self, packing: Packing, reference: Packing) -> Alignment:
        return align(packing, reference, rotate=self._rotate, classes=self._classes, hint=self._alignment)

    def descend(self, iterates: Sequence[tuple[int, float, Packing]], ended: bool) -> None:
        """Add the descent's next iterates, each as its step, its value and its packing."""
        if iterates:
            self._alignment = self._alignment or self.alignment(iterates[0][2], self.timeline.last)
            self._value = iterates[-1][1]
            self.timeline.descend([(step, self._alignment(packing)) for step, _, packing in iterates], ended)
        if ended:
            self.descending = False
            if self._value is not None:
                self.timeline.hold("where the descent ended")

    def _is_gain(self, value: float) -> bool:
        return self._value is None or self._sense * (value - self._value) > _LEAST_GAIN * abs(value)

    def _glide(self, packing: Packing, value: float, purpose: str) -> Packing:
        self._alignment = self.alignment(packing, self.timeline.last)
        self._value = value
        self.timeline.glide_to(self._alignment(packing), purpose)
        return self.timeline.last

    def offer(self, best: Packing, value: float) -> Packing | None:
        """Glide to the best so far, if the descent is over and it is better. Returns it as it is shown."""
        if self.descending or not self._is_gain(value):
            return None
        shown = self._glide(best, value, "a better result")
        self.timeline.hold("the best so far")
        return shown

    def finish(self, result: Packing, value: float) -> Packing:
        """End on the search's result. Returns it as it is shown."""
        return self._glide(
            result, value, "a better result" if self._is_gain(value) else "the polished result"
        )
