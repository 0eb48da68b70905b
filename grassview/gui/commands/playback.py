"""Plays a search's timeline in the document: pause, step, slow motion, replay, and visits to other optima."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QElapsedTimer, QObject, Qt, QTimer, Signal

from grassview.analysis.measurement import Measurement, is_quick, measure
from grassview.geometry import Packing
from grassview.gui.model.document import Document
from grassview.gui.model.history import Version
from grassview.gui.tasks import Task, Tasks
from grassview.render.descent.director import Director
from grassview.render.descent.timeline import Moment, Motion, Timeline
from grassview.search.optima import Optimum

_FRAME_MS = 26
# After a stall the playback goes on from where it was, and so still does not jump.
LONGEST_TICK = 1 / 25
_SLOW_MOTION = 0.15


@dataclass
class _Detour:
    """A glide that is no part of the search's timeline, and what happens when it has arrived."""

    timeline: Timeline
    then: Callable[[], object]
    time: float = 0.0


class Playback(QObject):
    """It plays under a search while that is the document's driver, and is the driver itself afterwards."""

    caught_up = Signal()  # it has shown all that the timeline holds

    def __init__(self, document: Document, tasks: Tasks) -> None:
        super().__init__(document)
        self._document = document
        self._tasks = tasks
        self._director: Director | None = None
        self._under_search = False
        self._time = 0.0
        self._steps = 0  # keyframes to go on by, while paused
        self._detour: _Detour | None = None
        self.visited: Packing | None = None
        self._clock = QElapsedTimer()
        self._timer = QTimer(self, interval=_FRAME_MS, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)

    @property
    def timeline(self) -> Timeline | None:
        """The latest search's, for as long as the document stays with its space and metric."""
        return self._director.timeline if self._director and self._document.progress.duration else None

    @property
    def at_end(self) -> bool:
        """Whether a new glide would be seen at once. A search's thread may ask."""
        return self._director is not None and self._time >= self._director.timeline.duration

    def begin(self, director: Director, paused: bool) -> None:
        """Play for a search, whose director is about to fill the timeline."""
        self._director = director
        self._under_search = True
        self._time = 0.0
        self._document.report(duration=0.0, paused=paused)
        self._document.play(Moment(director.timeline.last, Motion.HOLD, "starting"), 0.0, None)

    def end(self) -> None:
        """Stop playing. What is on show is the caller's to settle."""
        self._under_search = False
        self._detour = self.visited = None
        self._steps = 0
        self._timer.stop()
        for key in ("frame", "visit"):
            self._tasks.cancel(key)
        if self._director is not None:
            self._time = self._director.timeline.duration
        self._document.report(playing=False, paused=False, visited=None)

    def wake(self) -> None:
        """Play on: the timeline may have grown."""
        assert self._director is not None
        self._document.report(duration=self._director.timeline.duration, playing=True)
        if not self._timer.isActive():
            self._clock.start()
            self._timer.start()

    def _take_charge(self) -> None:
        if not (self._under_search or self._document.is_driven_by(self._hand_over)):
            self._document.drive(self._hand_over)

    def _hand_over(self) -> None:
        """An optimum that the user chose to see becomes a version, so that the next edit applies to it."""
        visited = self.visited
        self.end()
        if visited is None:
            self._document.settle()
        else:
            self._document.commit(
                Version(visited, self._document.metric, "A local optimum", "choice of optimum", aligned=True)
            )

    def pause(self, paused: bool) -> None:
        self._steps = 0
        self._document.report(paused=paused)
        if not paused and (self._under_search or self._document.is_driven_by(self._hand_over)):
            self.wake()

    def step(self) -> None:
        """Go on to the next keyframe, and pause there."""
        self._take_charge()
        self._steps += 1
        self._document.report(paused=True)
        self.wake()

    def seek(self, time: float) -> None:
        """Pause at a time of the timeline, as the slider does. At its end, carry on."""
        if (timeline := self.timeline) is not None:
            self._take_charge()
            self._detour = self.visited = None
            self._steps = 0
            self._time = min(time, timeline.duration)
            self._document.report(paused=time < timeline.duration, visited=None)
            self._show(timeline, self._time)
            self.wake()

    def _glide(self, packing: Packing, purpose: str, then: Callable[[], object]) -> None:
        timeline = Timeline(self._document.packing)
        timeline.glide_to(packing, purpose)
        timeline.hold(purpose, seconds=1e-3)
        self._detour = _Detour(timeline, then)
        self._document.report(paused=False)
        self.wake()

    def _rejoin(self, time: float, purpose: str) -> None:
        assert self._director is not None
        self._take_charge()
        self._tasks.cancel("visit")
        self.visited = None
        self._document.report(visited=None)

        def arrive() -> None:
            self._time = time
            self._detour = None

        self._glide(self._director.timeline.at(time).packing, purpose, arrive)

    def replay(self) -> None:
        if (timeline := self.timeline) is not None:
            self._rejoin(timeline.descent_begins or 0.0, "the start")

    def return_to_best(self) -> None:
        if (timeline := self.timeline) is not None:
            self._rejoin(timeline.duration, "the best")

    def visit(self, optimum: Optimum, polished: Callable[[Optimum], Packing]) -> None:
        """Glide to another optimum, and stay there until `return_to_best`."""
        director, document = self._director, self._document
        assert director is not None
        self._take_charge()
        shown = document.packing
        name = f"optimum {[each.key for each in document.progress.optima].index(optimum.key) + 1}"

        def work(_: Task) -> Packing:
            packing = polished(optimum)
            return director.alignment(packing, shown)(packing)

        def done(packing: Packing) -> None:
            self.visited = packing
            self._glide(packing, name, self._rest)

        document.report(visited=optimum.key)
        self._tasks.run("visit", work, done)

    def _tick(self) -> None:
        if "frame" in self._tasks.keys:
            return
        seconds = min(self._clock.restart() / 1000, LONGEST_TICK)
        if self._detour is not None:
            self._advance_detour(self._detour, seconds)
        else:
            self._advance(seconds)

    def _advance_detour(self, detour: _Detour, seconds: float) -> None:
        if detour.time < detour.timeline.duration:
            detour.time += seconds
            self._show(detour.timeline, detour.time)
        else:
            detour.then()

    def _advance(self, seconds: float) -> None:
        assert self._director is not None
        document, timeline = self._document, self._director.timeline
        end = timeline.duration
        if document.progress.paused:
            end = timeline.next_keyframe(self._time) if self._steps else self._time
        if self._time < end:
            # Under the tour nobody sees the packing, so there is nothing to wait for.
            unseen = document.workspace == "tour"
            speed = _SLOW_MOTION if document.search_settings.slow_motion else 1.0
            self._time = end if unseen else min(self._time + speed * seconds, end)
            if self._steps and self._time == end:
                self._steps -= 1
            self._show(timeline, self._time)
            return
        self._rest()
        if document.progress.paused:
            return
        current = document.history.current.packing
        if self._under_search:
            self.caught_up.emit()
        elif current is timeline.last:
            document.end_driving()
        else:
            self._glide(current, "the packing as you left it", document.end_driving)

    def _rest(self) -> None:
        self._timer.stop()
        self._document.report(playing=False)

    def _show(self, timeline: Timeline, time: float) -> None:
        """A large packing's frame is made in a task, and the next tick waits for it."""
        document, playhead = self._document, self._time
        metric, before = document.metric, document.moment

        def make(_: Task | None = None) -> tuple[Moment, Measurement | None]:
            moment = timeline.at(time)
            moving = moment.motion is not Motion.HOLD
            return moment, None if moment is before else measure(moment.packing, metric, moving)

        def show(frame: tuple[Moment, Measurement | None]) -> None:
            moment, measured = frame
            if moment is document.moment:
                document.move_playhead(playhead)
            else:
                document.play(moment, playhead, measured)

        if is_quick(timeline.last, metric):
            show(make())
        else:
            self._tasks.run("frame", make, show)
