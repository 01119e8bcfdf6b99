"""Lesson 07: the quantities of the proof, and both sides of each lemma, on real runs."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...checks import Floats
from ...mdp import MDP
from ...run import Run
from ...values import TIE, best_first_values
from ...widgets.replays import mean_bias, moment, replay_errors
from ...widgets.runs import retrace
from ...worlds.wings import two_wings
from . import bounds

REPLAYS = 60  # of one frozen phase, for a conditional expectation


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


@dataclass(frozen=True)
class Lemma:
    """The claim left ≤ right, and how to measure both sides in one run."""

    left: str
    right: str
    sides: Callable[[Run], tuple[float, float]]
    note: str = ""


def _optimism(run: Run) -> tuple[float, float]:
    lowest = np.min([planner.V[0].T.copy() for *_, planner in retrace(run)], axis=0)
    best = best_first_values(run.mdp)
    closest = np.unravel_index(np.argmin(lowest - best), best.shape)
    return best[closest], lowest[closest]


def _optimistic_error(run: Run) -> tuple[float, float]:
    weighted = (run.p[:-1] * (run.v_plus - run.v_true)).sum(axis=1).mean()
    return weighted, bounds.optimistic_error_bound(run)


FROZEN = f"Each run's last phase is frozen and replayed {REPLAYS} times."
LEMMAS = {
    "optimism": Lemma(
        "V*",
        "V̄",
        _optimism,
        "Each run shows its closest call over all states, episodes and rewards.",
    ),
    "optimistic error": Lemma(
        "weighted v̂⁺ − v",
        "bound, constant 1",
        _optimistic_error,
        "The paper gives this bound only up to a constant, so read the ratio, not the failures.",
    ),
    "replay counts": Lemma(
        "samples wanted",
        "samples kept",
        lambda run: ((run.visits * run.retained).sum(), run.replay_counts.sum()),
        "Replay never keeps more than it wants, so the lemma says that the two are equal.",
    ),
    "exponential moment": Lemma(
        "E exp((v̂⁻ − v)/H)",
        "1",
        lambda run: (moment(replay_errors(run, REPLAYS), run.mdp.H).max(), 1),
        f"{FROZEN} The largest reward's mean is shown.",
    ),
    "… summed over phases": Lemma(
        "largest Σ (v̂⁻ − v)",
        "H·log(64M/δ)",
        lambda run: ((run.v_minus - run.v_true).sum(axis=0).max(), bounds.union_cost(run)),
        "This is the second half of the exponential moment's lemma.",
    ),
    "conservative bias": Lemma(
        "weighted v − E v̂⁻",
        "18SAH²·log(1/δ″)/K",
        lambda run: (mean_bias(run, REPLAYS), bounds.bias_bound(run)),
        f"{FROZEN} The lemma also says that the left side is at least 0.",
    ),
}


def failures(sides: Floats) -> int:
    """How many of the pairs (runs, 2) break left ≤ right."""
    return int((sides[:, 0] > sides[:, 1] + TIE).sum())
