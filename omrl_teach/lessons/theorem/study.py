"""Lesson 07: the quantities of the proof, on real runs."""

import numpy as np

from ...algorithm.loop import Rules
from ...algorithm.optimism import bonus
from ...checks import Floats
from ...mdp import MDP
from ...run import Run
from ...values import best_first_values
from ...worlds.wings import two_wings
from . import bounds


def restless_hotel(M: int) -> MDP:
    """The hotel with a random start, since a fixed one makes the initial-state term 0."""
    hotel = two_wings(M)
    return MDP(hotel.P, hotel.rewards, [0, 0, 0.02, 0.88, 0.1, 0, 0], hotel.layout)


def error_terms(run: Run) -> dict[str, Floats]:
    """Four terms, each (M,), that add up to the error. The proof drops the last as at most 0."""
    best = (run.start_counts @ best_first_values(run.mdp).T / run.K).mean(axis=0)
    plus, minus, true = (v.mean(axis=0) for v in (run.v_plus, run.v_minus, run.v_true))
    return {
        "initial states": run.errors - (best - true),
        "certificate": plus - minus,
        "evaluation error": minus - true,
        "optimism's slack": best - plus,
    }


def potential(run: Run) -> tuple[Floats, Floats]:
    """log W after each phase, (L,), and the worst reward's summed gap over H, (L,)."""
    summed = (run.v_plus - run.v_minus).cumsum(axis=0) / run.mdp.H
    return np.logaddexp.reduce(summed, axis=1) - np.log(run.mdp.M), summed.max(axis=1)


def average_gaps(run: Run) -> tuple[Floats, Floats, Floats]:
    """After each phase, (L,) each: the worst average gap, the weighted one, and H·log(64M/δ)/ℓ."""
    gaps, phases = run.v_plus - run.v_minus, np.arange(1, run.L + 1)
    weighted = (run.p[:-1] * gaps).sum(axis=1).cumsum()
    return (
        gaps.cumsum(axis=0).max(axis=1) / phases,
        weighted / phases,
        bounds.union_cost(run) / phases,
    )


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
