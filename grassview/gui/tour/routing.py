"""Keeps the tour's path in step with its plan, and with the window's packing."""

import threading
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from grassview.base.arrays import Bools, Floats
from grassview.base.errors import InputError
from grassview.geometry import Metric, Packing
from grassview.gui.commands.editing import stored_or_random
from grassview.gui.commands.searching import SearchCommands
from grassview.gui.model.document import Document
from grassview.gui.model.history import Version
from grassview.gui.model.tour import GIVEN_KINDS, OpenTour
from grassview.gui.tasks import Task, Tasks
from grassview.gui.warming import warm
from grassview.tour.plan import PACKED_KINDS, Plan, Route, screen_planes


def _packed_route(plan: Plan, packing: Packing, prove: bool, cancel: threading.Event) -> Route:
    warm("cycle", cancel)
    return plan.packed_route(packing, prove=prove, cancel=cancel)


class Routing:
    def __init__(
        self, document: Document, tasks: Tasks, searching: SearchCommands, is_playing: Callable[[], bool]
    ) -> None:
        self._document = document
        self._model = document.touring
        self._tasks = tasks
        self._searching = searching
        self._is_playing = is_playing
        self._followed: Packing | None = None
        document.committed.connect(lambda: self._follow(document.packing, final=True))
        searching.improved.connect(lambda best: self._follow(best, final=False))

    def begin(self, tour: OpenTour) -> None:
        """Stop all work on the last tour's path."""
        self._document.end_driving()
        self._tasks.cancel("route")
        self._followed = tour.route.packing

    def share_packing(self, route: Route) -> None:
        """Make the tour's packing the document's, so that every view shows it and the optimizer drives it."""
        if (packing := route.packing) is None:
            return
        version = stored_or_random(*packing.space, Metric.CHORDAL)
        if version.packing != packing:
            version = Version(packing, Metric.CHORDAL, "The planes of the tour", "")
        self._document.end_driving()
        self._tasks.cancel("route")
        self._followed = packing if route.ordered else None
        self._document.commit(replace(version, packing=packing, change="planes of the tour"))
        if route.needs_search:
            self._searching.start(onward=True, for_tour=True)

    def _follow(self, packing: Packing, final: bool) -> None:
        tour = self._model.current
        if tour is None or tour.plan.kind not in PACKED_KINDS or not tour.plan.suits(packing):
            return
        plan = tour.plan
        if packing is self._followed or (plan.kind == "contact" and not final):
            return
        self._followed = packing if final else None

        def work(task: Task) -> Route:
            if plan.kind == "packed" and final:
                task.post(self._adopt, plan, _packed_route(plan, packing, False, task.cancel))
            return _packed_route(plan, packing, final, task.cancel)

        def failed(error: Exception) -> None:
            if plan.kind == "packed" or not isinstance(error, InputError):
                raise error
            self._document.say(f"Back to the shortest cycle: {error}")
            self.set_kind("packed")

        self._tasks.run("route", work, partial(self._adopt, plan), failed=failed, merge=not final)

    def _adopt(self, plan: Plan, route: Route) -> None:
        """Take over at the next plane, or now if the tour is at rest."""
        # The user may have chosen another tour while this one was being worked out.
        if plan is self._model.tour.plan:
            self._model.adopt(route, at_next_plane=self._is_playing())

    def _replan(self, **changes: Any) -> None:
        tour = self._model.tour
        # A contact cycle or a given path seldom outlasts a change of anything else.
        kind = changes.get(
            "kind", "packed" if tour.plan.kind in ("contact", *GIVEN_KINDS) else tour.plan.kind
        )
        count = tour.planes if kind in PACKED_KINDS else screen_planes(kind)
        try:
            plan = tour.plan.but(**{"kind": kind, "count": count} | changes)
        except InputError as error:
            self._document.say(f"{str(error).capitalize()}.")
            self._model.keep_route()
            return
        frame = tour.player.frame if plan.dimension == tour.plan.dimension else None
        at_hand = (tour.route.packing, self._document.history.current.packing) if kind in PACKED_KINDS else ()
        usable = next((each for each in at_hand if each and plan.count == each.N and plan.suits(each)), None)
        if kind == "contact" and usable is None:
            plan = plan.but(kind="packed")

        def work(task: Task) -> Route:
            route = plan.first_route(frame)
            if usable is None or (plan.kind == "packed" and route.packing == usable):
                return route
            # The proof of a shortest cycle can take a while, so it follows once the tour is playing.
            return replace(_packed_route(plan, usable, False, task.cancel), ordered=plan.kind == "contact")

        def done(route: Route) -> None:
            self._model.switch(route, plan)
            if usable is None:
                self.share_packing(route)
            elif not route.ordered:
                self._followed = None
                self._follow(usable, final=True)

        def failed(error: Exception) -> None:
            self._model.keep_route()
            self._tasks.report_failure(error)

        if self._document.progress.running and kind in PACKED_KINDS:
            self._document.end_driving()
        self._tasks.run("route", work, done, failed=failed, label="Finding the path")

    def set_kind(self, kind: str) -> None:
        if kind not in GIVEN_KINDS:
            self._replan(kind=kind)

    def set_planes(self, count: int) -> None:
        self._replan(kind="packed", count=count)

    def set_columns(self, columns: Bools) -> None:
        held = self._model.tour.plan.held
        self._replan(columns=columns, held=held if held is not None and columns[held] else None)

    def set_dimension(self, dimension: int) -> None:
        self._replan(dimension=dimension, held=None if dimension == 1 else self._model.tour.plan.held)

    def hold(self, axis: int | None) -> None:
        self._replan(held=axis)

    def play_path(self, planes: Floats, name: str) -> None:
        """Play saved planes of all the columns."""
        self._tasks.cancel("route")
        _, d, m = planes.shape
        plan = Plan(np.ones(m, bool), d, "saved")
        self._model.switch(plan.saved_route(planes, name), plan)
        self._model.steer(lambda player: setattr(player, "playing", True))
