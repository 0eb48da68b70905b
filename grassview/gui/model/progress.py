"""The search's part of the document: its settings, and how the latest one has gone."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from grassview.geometry import Packing
from grassview.gui.model.goal import Goal
from grassview.search.optima import Optimum

# For each method that the window offers: its title, and its strategies, or None for the whole portfolio.
METHODS: dict[str, tuple[str, tuple[str, ...] | None]] = {
    "portfolio": ("All strategies", None),
    "fresh": ("Fresh starts", ("fresh",)),
    "annealing": ("Annealing", ("annealing", "reheating")),
    "symmetric": ("Symmetric", ("symmetric", "symmetric-annealing")),
    "paper": ("The paper's", ("paper",)),
    "both": ("Ours against the paper's", ("fresh", "paper")),
}

# The steps of a descent, each with its value.
Curve = tuple[tuple[int, float], ...]


@dataclass(frozen=True)
class SearchSettings:
    method: str = "portfolio"
    objective: str = "distance"
    table_objective: str = "energy"  # used instead while a gradient table is open
    seconds: float = 10.0  # 0 is no limit
    seed: int = 0
    group: str = ""  # cycles or files, with ";" between generators
    slow_motion: bool = False


@dataclass(frozen=True)
class Progress:
    status: str = ""
    running: bool = False
    goal: Goal | None = None
    value_of: Callable[[Packing], float] | None = None  # for a goal that is not the least distance of all
    compiled: float | None = None  # the share of the optimizer that is ready, while it is being compiled
    starts: int = 0
    best_value: float | None = None
    descent: Curve = ()
    by_paper: bool = False  # whether that descent is by the paper's method
    compared: Curve = ()  # a descent by the other method, in the same cell
    optima: tuple[Optimum, ...] = ()
    groups: Mapping[int, str] = field(default_factory=dict)  # of the optima, by their keys
    # The playback, in seconds at full speed.
    duration: float = 0.0
    playing: bool = False
    paused: bool = False
    visited: int | None = None  # the key of the optimum that is on show instead of the best
