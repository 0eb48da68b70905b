"""Running one start, here or in a helper process, in touch with the search that it belongs to."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from grassview.search.problem import Candidate, Problem
from grassview.search.recording import EveryDescent, FirstDescent, RawIterate, Recorder
from grassview.search.strategies import all_strategies
from grassview.search.trial import Finished, Plan, Trial

_REPORT_INTERVAL = 0.01


class Instruction(Enum):
    GO = auto()
    STEP = auto()  # report every iterate
    DROP = auto()  # the result is no longer needed
    SALVAGE = auto()  # end with the best so far


class Watch(Enum):
    NOTHING = auto()
    EVERY_DESCENT = auto()
    FIRST_DESCENT = auto()


@dataclass(frozen=True)
class Job:
    problem: Problem
    plan: Plan
    seed: int
    watch: Watch
    instruction: Instruction


class Done(NamedTuple):
    best: Candidate | None
    steps: float


# Takes the iterates since the last report, may wait while the search is paused, and says how to go on.
Report = Callable[[list[RawIterate]], Instruction]


class _Start:
    def __init__(self, job: Job, report: Report) -> None:
        self._job = job
        self._report = report
        self._instruction = job.instruction
        self._due = time.perf_counter() + _REPORT_INTERVAL
        self._strategy = all_strategies()[job.plan.strategy]
        self._recorder: Recorder
        if job.watch is Watch.FIRST_DESCENT:
            self._recorder = FirstDescent(self._checkpoint, job.problem, not self._strategy.is_paper)
        elif job.watch is Watch.EVERY_DESCENT:
            self._recorder = EveryDescent(self._checkpoint)
        else:
            self._recorder = Recorder(self._checkpoint)

    def _checkpoint(self) -> None:
        stepping = self._instruction is Instruction.STEP and self._recorder.iterates
        if stepping or time.perf_counter() >= self._due:
            self._instruction = self._report(self._recorder.collect())
            self._due = time.perf_counter() + _REPORT_INTERVAL
            if self._instruction in (Instruction.DROP, Instruction.SALVAGE):
                raise Finished

    def run(self) -> Done:
        trial = Trial(self._job.problem, self._job.plan, self._job.seed, self._recorder)
        try:
            self._strategy.run(trial)
            self._recorder.finish()
        except Finished:
            if self._instruction is Instruction.SALVAGE:
                trial.salvage()
        if self._job.watch is not Watch.NOTHING:
            self._report(self._recorder.collect())
        return Done(trial.best, trial.steps_made)


def run_start(job: Job, report: Report) -> Done:
    return _Start(job, report).run()
