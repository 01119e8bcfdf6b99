"""Exercises on the theorem, the experiments and the lower bound: lessons 07 to 09."""

import numpy as np

from ..checks import Floats, Ints
from ..widgets.marking import Exercise


def phases_needed(H: int, M: int, epsilon: float, iota: float, C: float) -> int:
    return int(np.ceil(C * H * iota**0.25 * np.log(M) / epsilon))


def potential(gaps: Floats, H: int) -> float:
    return np.exp(gaps.sum(axis=0) / H).mean()


def crossing(B1: float, e1: float, B2: float, e2: float, target: float) -> float:
    part = np.log(e1 / target) / np.log(e1 / e2)
    return B1 * (B2 / B1) ** part


def paired_difference(a: Floats, b: Floats, picks: Ints) -> Floats:
    return (a - b)[picks].mean(axis=1)


def best_guess(counts: Ints, v: Ints) -> int:
    return int(np.argmax(v @ counts))


def decode(lam: Floats) -> int:
    return int(np.argmax((lam > 0.5).all(axis=1)))


V = np.array([[1, -1, 1, -1], [1, 1, -1, -1], [1, -1, -1, 1]])
EXERCISES = [
    Exercise(
        phases_needed,
        "Return the theorem's number of phases L, as a whole number.",
        "L has the fourth root of ι, and is rounded up (np.ceil).",
        [(5, 32, 0.1, 6000.0, 1.0), (6, 4, 0.7, 900.0, 0.5)],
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
    ),
    Exercise(
        potential,
        "gaps has shape (phases, M). Return the potential W after those phases.",
        "Sum over the phases inside exp, and average over the rewards outside it.",
        [(np.array([[2, 0.5, -0.2], [1.5, 0.1, 0.3]]), 5)],
        {
            "You summed over rewards; W is their mean, so that it starts at 1.": (
                lambda gaps, H: potential(gaps, H) * gaps.shape[1]
            ),
            "You swapped phases and rewards.": lambda gaps, H: potential(gaps.T, H),
            "You averaged over phases; W adds them up.": lambda g, H: potential(g / len(g), H),
        },
    ),
    Exercise(
        crossing,
        "The mean error is e1 at budget B1 and e2 at budget B2, with e1 > target > e2. Return the "
        "budget at which a straight line on log–log axes reaches the target.",
        "Find what fraction of the way from log e1 to log e2 the target lies. Go that far in log "
        "B.",
        [(1024, 0.16, 2048, 0.09, 0.1), (100, 1.0, 10000, 0.01, 0.1)],
        {
            "You interpolated on linear axes.": (
                lambda B1, e1, B2, e2, t: B1 + (B2 - B1) * (e1 - t) / (e1 - e2)
            ),
            "That is the log of the budget; undo it.": lambda *given: np.log(crossing(*given)),
        },
    ),
    Exercise(
        paired_difference,
        "a and b hold two methods' errors on the same seeds. Each row of picks is one bootstrap "
        "resample: seed numbers drawn with replacement. Return the mean of a − b in each resample.",
        "Indexing an array with picks gives an array of the shape of picks.",
        [
            (
                np.array([0.1, 0.3, 0.2]),
                np.array([0.15, 0.32, 0.1]),
                np.array([[0, 0, 2], [1, 2, 1]]),
            )
        ],
        {
            "You resampled only a, which breaks the pairs.": lambda a, b, i: (
                a[i].mean(1) - b.mean()
            ),
            "You averaged across resamples; use axis=1.": lambda a, b, i: (a - b)[i].mean(axis=0),
            "That is one number; return one for each resample.": lambda a, b, i: (a - b)[i].mean(),
        },
    ),
    Exercise(
        best_guess,
        "counts says how many episodes ended in each absorbing state, and row j of v is candidate "
        "j's pattern of ±1. Return the likeliest j, counting from 0.",
        "The true pattern is +1 where the counts tend to be high.",
        [
            (np.array(counts), V)
            for counts in ([30, 28, 20, 22], [22, 29, 20, 31], [26, 25, 20, 29])
        ],
        {
            "You chose the worst match.": lambda counts, v: np.argmin(v @ counts),
            "You took absolute values, but an opposite pattern is no match.": (
                lambda counts, v: np.argmax(abs(v @ counts))
            ),
            "You returned the busiest state, not a candidate.": lambda counts, v: np.argmax(counts),
        },
    ),
    Exercise(
        decode,
        "With two actions, lam[j, k] is the chance that a good policy takes action a under the "
        "reward that asks about candidate j for a and candidate k for the other. Return the hidden "
        "j, counting from 0.",
        "A wrong j can win most of its comparisons. The right one wins them all.",
        [
            (np.array([[1, 1, 0.4], [0.6, 0.7, 0.6], [0.9, 0.2, 0.3]]),),
            (np.array([[0.1, 1], [0.6, 0.6]]),),
        ],
        {
            "You took the best average, but the true j is the one that never loses.": (
                lambda lam: lam.mean(axis=1).argmax()
            ),
            "You asked for any win, not for all.": lambda lam: (lam > 0.5).any(axis=1).argmax(),
        },
    ),
]
