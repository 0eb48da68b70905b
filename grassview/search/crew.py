"""The threads that see a search's starts run, each by itself or through a helper process."""

import math
import threading
from collections import deque
from dataclasses import dataclass, replace
from functools import partial

from grassview.search.controls import Controls
from grassview.search.film import Film, FirstDescent
from grassview.search.helpers import Helper, hire, release
from grassview.search.portfolio import Portfolio
from grassview.search.starts import Glimpse, Job, Order, run_start
from grassview.search.strategies import all_strategies
from grassview.search.translation import Translation
from grassview.search.trial import Candidate, Plan

_WORTH_HELPERS = 0.5


@dataclass(frozen=True)
class Ended:
    plan: Plan
    candidate: Candidate | None
    steps: float
    seconds: float


class Crew:
    """Runs numbered starts on several threads. All of its state is guarded by `controls.changed`.

    Start k is planned from exactly the starts before k − lag(k), whichever thread ran them and
    whenever they ended. So with a count of starts, the result does not depend on the number of threads.
    """

    def __init__(
        self,
        translation: Translation,
        portfolio: Portfolio,
        controls: Controls,
        *,
        seed: int,
        starts: int | None,
        jobs: int,
        watch: bool,
        recorded: set[bool],
        isolated: bool,
    ) -> None:
        self._problem, self._portfolio, self._controls, self._seed = (
            translation.problem,
            portfolio,
            controls,
            seed,
        )
        self._least_lag, self._watch = 2 * jobs if starts is None else 0, watch
        self._isolated = isolated
        self._fewest_starts = portfolio.paper_index + 1 if len(recorded) == 2 else 1
        self._first_helper: Helper | None = None
        self._next = self._absorbed = 0
        self._waiting: dict[int, Ended] = {}
        self._leader_waits = False
        self.limit = starts or math.inf  # lowered to just past the first start that reaches the goal
        self.ended: deque[Ended] = deque()
        self.film = Film(translation)
        # The first descents to record, by whether they are the paper's method's.
        self.firsts = {is_paper: FirstDescent(translation) for is_paper in recorded}
        self._recording: dict[int, FirstDescent] = {}
        self.strategy = ""
        self.error: BaseException | None = None
        self.dismissed = threading.Event()
        self.active = jobs
        self._threads = [
            threading.Thread(target=self._work, args=(job == 0,), name=f"search-{job}", daemon=True)
            for job in range(jobs)
        ]

    def start(self) -> None:
        """An isolated search hires its first helper before the clock runs, since that may take long."""
        if self._isolated and (helper := hire(launching=True)) is not None:
            helper.settled.wait()
            self._first_helper = helper
        self._controls.run_clock(True)
        for thread in self._threads:
            thread.start()

    def dismiss(self) -> None:
        """Interrupt the running starts and wait for the threads."""
        with self._controls.changed:
            self.dismissed.set()
            self._controls.changed.notify_all()
        for thread in self._threads:
            thread.join()

    def _needed(self, index: int) -> int:
        return index - max(6 + index // 8, self._least_lag)

    def _next_plan(self, leader: bool) -> Plan | None:
        changed = self._controls.changed
        with changed:
            while not self.dismissed.is_set() and self._next < self.limit:
                while self._absorbed < self._needed(self._next) and self._absorbed in self._waiting:
                    ended = self._waiting.pop(self._absorbed)
                    self._portfolio.absorb(ended.plan, ended.candidate, ended.steps)
                    self._absorbed += 1
                ready = self._absorbed >= self._needed(self._next)
                if leader:
                    self._leader_waits = not ready
                    changed.notify_all()
                # The leader takes the first start, and all of them while the search waits for its viewer.
                if ready and (leader or (self._next > 0 and not self._controls.held)):
                    self._next += 1
                    plan = self._portfolio.plan(self._next - 1)
                    first = self.firsts.get(all_strategies()[plan.strategy].rival)
                    if first is not None and not first.assigned:
                        first.assigned = True
                        self._recording[plan.index] = first
                    return plan
                changed.wait()
            if leader:
                self._leader_waits = True
            return None

    def _order(self, plan: Plan) -> Order:
        if self.dismissed.is_set():
            return Order.SALVAGE
        return Order.DROP if plan.index >= self.limit else Order.STEP if self._controls.held else Order.GO

    def _report(self, plan: Plan, leader: bool, glimpses: list[Glimpse]) -> Order:
        controls = self._controls
        with controls.changed:
            for glimpse in glimpses:
                if plan.index in self._recording:
                    self._recording[plan.index].add(glimpse)
                else:
                    self.film.add(glimpse, plan.strategy)
            if glimpses or (leader and not self._watch):
                self.strategy = plan.strategy
            if not controls.held:
                return self._order(plan)
            controls.changed.notify_all()
            if not leader:
                controls.changed.wait_for(lambda: self._leader_waits or self._order(plan) is not Order.STEP)
            elif glimpses or not self._watch:
                controls.await_turn(self.dismissed)
            return self._order(plan)

    def _find_helper(self, helper: Helper | None, leader: bool) -> Helper | None:
        """A short search is not worth launching one for, and the leader has this interpreter to itself."""
        if helper is None and (self._isolated or not leader):
            helper = hire(launching=self._isolated or self._controls.seconds > _WORTH_HELPERS)
        while (
            self._isolated
            and helper is not None
            and not (helper.settled.wait(0.02) or self.dismissed.is_set())
        ):
            if self._next >= self.limit:
                break
        return helper

    def _run(self, plan: Plan, leader: bool, helper: Helper | None) -> Ended:
        first = self._recording.get(plan.index)
        job = Job(self._problem, plan, self._seed, leader and self._watch, self._order(plan), bool(first))
        report = partial(self._report, plan, leader)
        done = helper.run(job, report) if helper and helper.settled.is_set() and helper.alive else None
        if done is None and first is not None and first.iterates:
            # The helper died on the way. The start runs again, but its recording cannot.
            first.done = True
            job = replace(job, recorded=False)
        done = done or run_start(job, report)
        if first is not None:
            first.assigned = bool(first.iterates)
        return Ended(plan, *done, self._controls.seconds)

    def _work(self, leader: bool) -> None:
        changed, helper = self._controls.changed, self._first_helper if leader else None
        try:
            while True:
                helper = self._find_helper(helper, leader)
                if (plan := self._next_plan(leader)) is None:
                    break
                ended = self._run(plan, leader, helper)
                with changed:
                    self._waiting[plan.index] = ended
                    self.ended.append(ended)
                    if ended.candidate is not None and ended.candidate.value >= self._problem.goal:
                        self.limit = min(self.limit, max(plan.index + 1, self._fewest_starts))
                    changed.notify_all()
            release(helper)
        except BaseException as error:  # noqa: BLE001 - raised again in the thread that reads the search
            self.error = error
            if helper is not None:
                helper.close()
        finally:
            with changed:
                self.active -= 1
                changed.notify_all()
