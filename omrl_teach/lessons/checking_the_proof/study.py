"""Lesson 14: what log M adds to the bound, and to a real run."""

import numpy as np

from ...algorithm.loop import Rules
from ...algorithm.optimism import bonus
from ...checks import Floats
from ...run import Run
from ..common.gaps import average_gaps
from . import bounds


def optimistic_error(run: Run) -> float:
    """The weighted v̂⁺ − v, averaged over the phases."""
    return float((run.p[:-1] * (run.v_plus - run.v_true)).sum(axis=1).mean())


def bonus_without(M: int) -> Rules:
    """The paper's rules, with the log M of δ′ taken out of the bonus."""
    return Rules(bonus=lambda var, n, H, log_term, *c: bonus(var, n, H, log_term - np.log(M), *c))


def sources(run: Run, without: Run) -> dict[str, Floats]:
    """[source, (what would be there without log M, what log M adds)], in the bound and the run.

    `without` is the same run with `bonus_without`.
    """
    hope, less = (bounds.optimistic_error_bound(run, with_M) for with_M in (True, False))
    worst, weighted, cost = (curve[-1] for curve in average_gaps(run))
    climb = run.mdp.H * np.log(run.mdp.M) / run.L
    measured, unhedged = optimistic_error(run), optimistic_error(without)
    return {
        "bound": np.array([[less, hope - less], [cost - climb, climb]]),
        "run": np.array([[unhedged, measured - unhedged], [0, worst - weighted]]),
    }
