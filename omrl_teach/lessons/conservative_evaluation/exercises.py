"""The exercises of lesson 04."""

import numpy as np

from ...checks import Floats, Ints
from ...widgets.marking import Exercise


def exponential_moment(errors: Floats, H: int) -> float:
    return np.exp(errors / H).mean()


def backup(r: Floats, mean: Floats, n: Ints) -> Floats:
    return r + n / (n + 1) * mean


EXERCISES = [
    Exercise(
        exponential_moment,
        "errors holds v̂⁻ − v from many replays. Estimate E exp((v̂⁻ − v)/H).",
        "The mean is the last thing that you do.",
        [(np.array([-2, -0.5, 0.1, 1.5]), 5)],
        {
            "You took the mean before exp, which loses the spread.": lambda e, H: np.exp(
                e.mean() / H
            ),
            "You forgot to divide by H.": lambda e, H: np.exp(e).mean(),
            "You summed, and did not average.": lambda e, H: np.exp(e / H).sum(),
        },
    ),
    Exercise(
        backup,
        "Return the conservative value of rows with reward r and n replay samples, whose "
        "next values average to mean. All three are arrays. An unretained row has n = 0.",
        "The reward is known exactly, so only the estimated part is shrunk.",
        [(np.array([0.4, 1, 0.2]), np.array([2, 1.5, 3]), np.array([1, 4, 99]))],
        {
            "You divided by n, not n + 1, so nothing shrinks.": lambda r, mean, n: r + mean,
            "You shrank the reward too.": lambda r, mean, n: n / (n + 1) * (r + mean),
            "You left out the reward.": lambda r, mean, n: n / (n + 1) * mean,
            "You multiplied by 1/(n + 1), not n/(n + 1).": lambda r, mean, n: r + mean / (n + 1),
            "You wrote n / n + 1; it needs brackets.": lambda r, mean, n: r + 2 * mean,
        },
    ),
]
