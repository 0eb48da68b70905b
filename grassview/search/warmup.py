"""Which kernels a search needs, so that they can be compiled or loaded before its clock starts."""

from collections.abc import Iterable

from grassview.base.compiling import Part
from grassview.search.holes import hole_kernels
from grassview.search.kernels.bases import BASIS_KERNELS
from grassview.search.kernels.evaluation import evaluate_once
from grassview.search.problem import Problem
from grassview.search.strategies import Strategy


def descent_kernels(problem: Problem) -> list[Part]:
    objective = problem.objective
    parts: list[Part] = [objective.kernel, *objective.projector_kernels, objective.descent]
    parts += BASIS_KERNELS[problem.degree]
    return parts if problem.subsets is None else [*parts, evaluate_once]


def resizing_kernels(problem: Problem) -> list[Part]:
    return [*BASIS_KERNELS[problem.degree], *hole_kernels(problem)]


def search_kernels(problem: Problem, strategies: Iterable[Strategy]) -> list[Part]:
    own = [part for strategy in strategies for kernels in strategy.uses for part in kernels(problem)]
    return descent_kernels(problem) + own
