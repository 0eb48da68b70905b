"""Walks at the heat where a packing only just stays fluid, and so passes through many deep basins.

That heat is 0.04 for 26 planes in R⁸ and 0.2 for 29 in R⁶, so a walk finds it as it goes.
"""

import math

from grassview.search.bath import Bath
from grassview.search.shortlist import Shortlist
from grassview.search.state import DescentState
from grassview.search.strategies import strategy
from grassview.search.strategies.annealing import annealing_kernels
from grassview.search.trial import Trial

_INTERVAL = 400  # steps between quenches
_RESPONSE = 0.15  # of the heat's logarithm, to the likeness of two quenches
_HOTTEST = 0.5


def _simmer(trial: Trial, warm: DescentState, softness: float, heat: float) -> None:
    """The heat rises while one quench is too like the last, and falls while it is too unlike."""
    likeness = trial.rng.uniform(0.45, 0.7)
    bath = Bath(trial, warm, softness)
    shortlist = Shortlist(trial, softness / 4)
    previous = None
    while previous is None or not trial.spent:
        bath.hold(heat, _INTERVAL)
        level = bath.quench()
        pattern = bath.pattern()
        if previous is not None:
            heat = min(_HOTTEST, heat * math.exp(_RESPONSE * (pattern @ previous - likeness)))
        previous = pattern
        shortlist.add(bath.cold, level)
    shortlist.end_batch()


@strategy("wandering", "Wandering", share=0, reserve=1.8, uses=(annealing_kernels,))
def wandering(trial: Trial) -> None:
    """Simmer random subspaces."""
    softness = trial.between(0.12, 0.35) if trial.rng.random() < 0.85 else trial.between(0.03, 0.12)
    _simmer(trial, trial.scatter(), softness, heat=0.12)


@strategy("simmering", "Simmering", share=0, reserve=1.4, uses=(annealing_kernels,), refines=True)
def simmering(trial: Trial) -> None:
    """Simmer a good packing. Its defects move before its order melts."""
    parent = trial.plan.parent
    assert parent is not None
    warm = trial.place(parent.bases, parent.score)
    _simmer(trial, warm, trial.between(0.15, 0.35), heat=trial.between(0.07, 0.11))
