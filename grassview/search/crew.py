"""The threads that run a search's starts."""

import math
import threading
from collections import deque
from dataclasses import dataclass

from grassview.search.controls import Controls
from grassview.search.film import Film
from grassview.search.portfolio import Portfolio
from grassview.search.strategies import all_strategies
from grassview.search.swarm import Swarm
from grassview.search.translation import Translation
from grassview.search.trial import Candidate, Finished, Plan, Trial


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
    ) -> None:
        self._problem, self._portfolio, self._controls, self._seed = (
            translation.problem,
            portfolio,
            controls,
            seed,
        )
        self._least_lag, self._watch = 2 * jobs if starts is None else 0, watch
        self._next = self._absorbed = 0
        self._waiting: dict[int, Ended] = {}
        self._leader_waits = False
        self.limit = starts or math.inf  # lowered to just past the first start that reaches the goal
        self.ended: deque[Ended] = deque()
        self.film = Film(translation)
        self.strategy = ""
        self.error: BaseException | None = None
        self.dismissed = threading.Event()
        self.active = jobs
        self._threads = [
            threading.Thread(target=self._work, args=(job == 0,), name=f"search-{job}", daemon=True)
            for job in range(jobs)
        ]

    def start(self) -> None:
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
        return index - max(4 + index // 8, self._least_lag)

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
                    return self._portfolio.plan(self._next - 1)
                changed.wait()
            if leader:
                self._leader_waits = True
            return None

    def _run(self, plan: Plan, leader: bool) -> Ended:
        controls = self._controls

        def checkpoint(swarm: Swarm | None, step: int) -> None:
            if leader and swarm is not None and (self._watch or controls.held):
                self._show(swarm, step, plan)
            elif not leader and controls.held:
                with controls.changed:
                    controls.changed.wait_for(lambda: not controls.held or self._leader_waits or over())
            if over():
                raise Finished

        def over() -> bool:
            return self.dismissed.is_set() or plan.index >= self.limit

        if leader and not self._watch:
            self.strategy = plan.strategy
        trial = Trial(self._problem, plan, self._seed, checkpoint, watched=leader and self._watch)
        try:
            all_strategies()[plan.strategy].run(trial)
        except Finished:
            if self.dismissed.is_set():
                trial.salvage()
        return Ended(plan, trial.best, trial.work / trial.step_cost, controls.seconds)

    def _show(self, swarm: Swarm, step: int, plan: Plan) -> None:
        with self._controls.changed:
            self.film.add(swarm, step, plan.strategy)
            self.strategy = plan.strategy
            if self._controls.held:
                self._controls.changed.notify_all()
        self._controls.await_turn(self.dismissed)

    def _work(self, leader: bool) -> None:
        changed = self._controls.changed
        try:
            while plan := self._next_plan(leader):
                ended = self._run(plan, leader)
                with changed:
                    self._waiting[plan.index] = ended
                    self.ended.append(ended)
                    if ended.candidate is not None and ended.candidate.value >= self._problem.goal:
                        self.limit = min(self.limit, plan.index + 1)
                    changed.notify_all()
        except BaseException as error:  # noqa: BLE001 - raised again in the thread that reads the search
            self.error = error
        finally:
            with changed:
                self.active -= 1
                changed.notify_all()
