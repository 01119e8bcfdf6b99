"""The exercises of lesson 07."""

import numpy as np
from numpy.random import Generator

from ...checks import Floats
from ...marking.marker import Case, Exercise, Function, Trial
from ...theory import schedule
from ...worlds.wings import two_wings


def phases_needed(H: int, M: int, epsilon: float, iota: float, C: float) -> int:
    return int(np.ceil(C * H * iota**0.25 * np.log(M) / epsilon))


def potential(gaps: Floats, H: int) -> float:
    return np.exp(gaps.sum(axis=0) / H).mean()


def _sizes(rng: Generator) -> Case:
    epsilon, iota, C = 10 ** rng.uniform([-2, 1, -2], [0, 5, 1])
    return int(rng.integers(1, 30)), int(rng.integers(2, 200)), epsilon, iota, C


def _phases(f: Function) -> Case:
    hotels = [two_wings(M) for M in range(2, 130, 3)]
    return [x.M for x in hotels], [f(x.H, x.M, 0.1, schedule(x, 0.1).iota, 1) for x in hotels]


EXERCISES = [
    Exercise(
        phases_needed,
        "Return the theorem's number of phases L, as a whole number.",
        "L has the fourth root of ι, and is rounded up (np.ceil).",
        [(5, 32, 0.1, 6000.0, 1.0), (6, 4, 0.7, 900.0, 0.5)],
        _sizes,
        {
            "You used M, not log M, which is the cost that the paper avoids.": (
                lambda H, M, e, i, C: phases_needed(H, np.exp(M), e, i, C)
            ),
            "You used ι to the power 3/4, which belongs to K.": (
                lambda H, M, e, i, C: phases_needed(H, M, e, i**3, C)
            ),
            "You rounded down.": lambda *given: phases_needed(*given) - 1,
            "You did not round up.": lambda H, M, e, i, C: C * H * i**0.25 * np.log(M) / e,
        },
        formula="ceil(C * H * iota^0.25 * log(M) / epsilon)",
        trial=Trial(["The hotel's phases, for ε = 0.1"], "rewards M", _phases),
    ),
    Exercise(
        potential,
        "gaps has shape (phases, M). Return the potential W after those phases.",
        "Sum over the phases inside exp, and average over the rewards outside it.",
        [(np.array([[2, 0.5, -0.2], [1.5, 0.1, 0.3]]), 5), (np.zeros((1, 1)), 1)],
        lambda rng: (rng.uniform(-(H := int(rng.integers(1, 30))), H, rng.integers(1, 20, 2)), H),
        {
            "You summed over rewards; W is their mean, so that it starts at 1.": (
                lambda gaps, H: potential(gaps, H) * gaps.shape[1]
            ),
            "You swapped phases and rewards.": lambda gaps, H: potential(gaps.T, H),
            "You averaged over phases; W adds them up.": lambda g, H: potential(g / len(g), H),
        },
    ),
]
