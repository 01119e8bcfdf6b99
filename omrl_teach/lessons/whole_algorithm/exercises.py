"""The exercises of lesson 06."""

import numpy as np

from ...checks import Floats
from ...widgets.marking import Exercise


def total_episodes(K: int, L: int, replays: int) -> int:
    return (1 + replays) * K * L


def mixture_value(values: Floats, episodes: Floats) -> float:
    return (values * episodes).sum() / episodes.sum()


EXERCISES = [
    Exercise(
        total_episodes,
        "Count every episode of a run with L phases of K learning episodes, and the given number "
        "of replays of each.",
        "Count one phase first. The learning episodes cost something too.",
        [(100, 30, 8), (7, 3, 2)],
        {
            "You left out the learning episodes.": lambda K, L, replays: replays * K * L,
            "You left out the replay.": lambda K, L, replays: K * L,
            "Right for 8 replays, but use the argument.": lambda K, L, replays: 9 * K * L,
            "That is one phase; there are L.": lambda K, L, replays: (1 + replays) * K,
        },
    ),
    Exercise(
        mixture_value,
        "A reward had D distinct policies. Policy d is worth values[d] and was its plan for "
        "episodes[d] episodes. Return the value of the output mixture.",
        "The output draws one of the K·L episodes uniformly, not one of the D policies.",
        [(np.array([0.5, 2.8, 2.4]), np.array([10, 30, 160]))],
        {
            "You weighted the policies equally, not by their episodes.": lambda v, n: v.mean(),
            "You took the best policy, which the learner cannot identify.": lambda v, n: v.max(),
            "You took the last policy, but the output mixes them all.": lambda v, n: v[-1],
            "You forgot to divide by the number of episodes.": lambda v, n: v @ n,
        },
    ),
]
