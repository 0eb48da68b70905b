"""The threads that see a search's starts run, each by itself or through a helper process."""

import math
import threading
from collections import deque
from dataclasses import dataclass, replace
from functools import partial

from grassview.search.agreement import Agreement
from grassview.search.controls import Controls
from grassview.search.helpers import Helper, hire, release
from grassview.search.history import History
from grassview.search.portfolio import Portfolio, lag
from grassview.search.problem import Candidate
from grassview.search.recording import RawIterate
from grassview.search.reduction import ReducedProblem
from grassview.search.settings import Settings
from grassview.search.starts import Instruction, Job, Watch, run_start
from grassview.search.strategies import all_strategies
from grassview.search.trial import Plan

# A helper takes about a second to get ready. So one is launched only for a search that has shown that it
# is not over at once, and whose budget leaves time to use it.
_SECONDS_BEFORE_HELPERS = 0.25
_SECONDS_LEFT_FOR_HELPERS = 1.5


@dataclass(frozen=True)
class Ended:
    plan: Plan
    candidate: Candidate | None
    steps: float
    seconds: float


class WorkerPool:
    """Runs numbered starts on several threads. All of its state is guarded by `controls.changed`.

    Start k is planned from exactly the starts before k − lag(k), whichever thread ran them and
    whenever they ended. So with a count of starts, the result does not depend on the number of threads.

    Thread 0 is the *front* thread, whose descents a viewer watches and steps through. Unless the search is
    isolated it runs its starts in this process, and the other threads hand theirs to helper processes.
    """

    def __init__(
        self, reduced: ReducedProblem, portfolio: Portfolio, controls: Controls, settings: Settings
    ) -> None:
        self._problem = reduced.problem
        self._portfolio = portfolio
        self._controls = controls
        self._settings = settings
        self._least_lag = 2 * settings.jobs if settings.starts is None else 0
        self._front_helper: Helper | None = None
        self._front_waits = False
        self._next = 0
        self._absorbed = 0
        self._unabsorbed: dict[int, Ended] = {}
        self._recording: set[bool] = set()
        self._threads = [
            threading.Thread(target=self._work, args=(job == 0,), name=f"search-{job}", daemon=True)
            for job in range(settings.jobs)
        ]
        # Here and in `_recording`, a method is known by whether it is the paper's.
        self.histories = {strategy.is_paper: History(reduced) for strategy in settings.strategies}
        self.histories.setdefault(False, History(reduced))
        self.agreement = Agreement(settings.agree) if settings.agree else None
        self.limit = settings.starts or math.inf  # lowered to just past the start that ends the search
        self.ended: deque[Ended] = deque()
        self.strategy = ""  # of the front thread
        self.error: BaseException | None = None
        self.dismissed = threading.Event()
        self.active = 0

    def start(self, first: Ended | None) -> None:
        """`first` is start 0, if that has been run already."""
        if first is not None:
            self._next = 1
            self._end(first)
        # An isolated search hires its first helper before the clock runs, since that may take long.
        if self._settings.isolated and (helper := hire(launching=True)) is not None:
            helper.settled.wait()
            self._front_helper = helper
        self._controls.run_clock(True, used=first.seconds if first else 0)
        if self._next < self.limit:
            self.active = len(self._threads)
            for thread in self._threads:
                thread.start()

    def dismiss(self) -> None:
        """Interrupt the running starts and wait for the threads."""
        with self._controls.changed:
            self.dismissed.set()
            self._controls.changed.notify_all()
        for thread in self._threads:
            if thread.is_alive():
                thread.join()

    def _absorb_for_next(self) -> bool:
        """Tell the portfolio of the starts that the next is planned from. False if some have not ended."""
        needed = self._next - max(lag(self._next), self._least_lag)
        while self._absorbed < needed and self._absorbed in self._unabsorbed:
            ended = self._unabsorbed.pop(self._absorbed)
            self._portfolio.absorb(ended.plan, ended.candidate, ended.steps)
            self._absorbed += 1
        return self._absorbed >= needed

    def _next_job(self, front: bool) -> Job | None:
        changed = self._controls.changed
        with changed:
            while not self.dismissed.is_set() and self._next < self.limit:
                ready = self._absorb_for_next()
                if front:
                    self._front_waits = not ready
                    changed.notify_all()
                # The front thread takes the first start, and all of them while the search waits for a viewer.
                if ready and (front or (self._next > 0 and not self._controls.held)):
                    plan = self._portfolio.plan(self._next)
                    self._next += 1
                    watch = self._assign_watch(plan, front)
                    return Job(self._problem, plan, self._settings.seed, watch, self._instruction(plan))
                changed.wait()
            if front:
                self._front_waits = True
            return None

    def _assign_watch(self, plan: Plan, front: bool) -> Watch:
        if self._settings.watch is not Watch.FIRST_DESCENT:
            return self._settings.watch if front else Watch.NOTHING
        is_paper = all_strategies()[plan.strategy].is_paper
        if is_paper in self._recording:
            return Watch.NOTHING
        self._recording.add(is_paper)
        return Watch.FIRST_DESCENT

    def _history(self, plan: Plan) -> History:
        return self.histories[all_strategies()[plan.strategy].is_paper]

    def _instruction(self, plan: Plan) -> Instruction:
        if self.dismissed.is_set():
            return Instruction.SALVAGE
        if plan.index >= self.limit:
            return Instruction.DROP
        return Instruction.STEP if self._controls.held else Instruction.GO

    def _report(self, job: Job, front: bool, iterates: list[RawIterate]) -> Instruction:
        controls = self._controls
        plan = job.plan
        # While a watched start does unseen work, it has nothing to show and does not wait.
        takes_turn = bool(iterates) or job.watch is not Watch.EVERY_DESCENT
        with controls.changed:
            for raw in iterates:
                if job.watch is Watch.FIRST_DESCENT:
                    self._history(plan).first.add(raw)
                else:
                    self._history(plan).add(raw, plan.strategy)
            if front and takes_turn:
                self.strategy = plan.strategy
            if controls.held:
                controls.changed.notify_all()
                if not front:
                    controls.changed.wait_for(
                        lambda: self._front_waits or self._instruction(plan) is not Instruction.STEP
                    )
                elif takes_turn:
                    controls.await_turn(self.dismissed)
            return self._instruction(plan)

    def _is_worth_a_helper(self) -> bool:
        seconds = self._controls.seconds
        left = self._settings.seconds - seconds
        if self._next:
            left = min(left, seconds * (self.limit - self._absorbed) / max(1, self._absorbed))
        return seconds > _SECONDS_BEFORE_HELPERS and left > _SECONDS_LEFT_FOR_HELPERS

    def _find_helper(self, helper: Helper | None, front: bool) -> Helper | None:
        if not self._settings.isolated:
            return helper if front or helper else hire(launching=self._is_worth_a_helper())
        helper = helper or hire(launching=True)
        while helper is not None and not helper.settled.wait(0.02):
            if self.dismissed.is_set() or self._next >= self.limit:
                break
        return helper

    def _run(self, job: Job, front: bool, helper: Helper | None) -> Ended:
        first = self._history(job.plan).first
        done = None
        if helper is not None and helper.is_ready:
            done = helper.run(job, partial(self._report, job, front))
        if done is None:
            if job.watch is Watch.FIRST_DESCENT and first.iterates:
                # The helper died on the way. The start runs again, but its recording cannot.
                first.done = True
                job = replace(job, watch=Watch.NOTHING)
            done = run_start(job, partial(self._report, job, front))
        return Ended(job.plan, done.best, done.steps, self._controls.seconds)

    def _end(self, ended: Ended) -> None:
        plan = ended.plan
        self._unabsorbed[plan.index] = ended
        self.ended.append(ended)
        if ended.candidate is not None and ended.candidate.score >= self._problem.goal:
            self._lower_limit(plan.index + 1)
        if self.agreement is not None and not self.dismissed.is_set():
            self.agreement.add(plan, ended.candidate)
            if self.agreement.reached:
                self._lower_limit(self.agreement.starts)

    def _lower_limit(self, starts: int) -> None:
        """A viewer who compares the two methods gets the paper's first start, however soon ours succeeds."""
        if self._settings.watch is Watch.FIRST_DESCENT and self._settings.compares:
            starts = max(starts, self._portfolio.paper_index + 1)
        self.limit = min(self.limit, starts)

    def _work(self, front: bool) -> None:
        changed = self._controls.changed
        helper = self._front_helper if front else None
        try:
            while True:
                helper = self._find_helper(helper, front)
                if (job := self._next_job(front)) is None:
                    break
                ended = self._run(job, front, helper)
                with changed:
                    if job.watch is Watch.FIRST_DESCENT and not self._history(job.plan).first.iterates:
                        self._recording.remove(all_strategies()[job.plan.strategy].is_paper)
                    self._end(ended)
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
