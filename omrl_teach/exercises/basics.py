"""Exercises on worlds, values and budgets: lessons 01, 06 and 10."""

import numpy as np

from ..checks import Floats
from ..widgets.marking import Exercise


def best_values(r: Floats, P: Floats, V_next: Floats) -> Floats:
    Q = r + P @ V_next
    return Q.max(axis=1)


def worst_error(v_star: Floats, values: Floats) -> float:
    return (v_star - values).max()


def total_episodes(K: int, L: int, replays: int) -> int:
    return (1 + replays) * K * L


def mixture_value(values: Floats, episodes: Floats) -> float:
    return (values * episodes).sum() / episodes.sum()


def move_chances(a: int, slip: float) -> Floats:
    chances = np.zeros(4)
    chances[a] = 1 - slip
    chances[(a + 1) % 4] = chances[(a - 1) % 4] = slip / 2
    return chances


def rescale(r: Floats, low: float, high: float) -> Floats:
    return (r - low) / (high - low)


P = np.array([[[1, 0], [0.5, 0.5], [0.1, 0.9]], [[0.2, 0.8], [0, 1], [0.6, 0.4]]])
EXERCISES = [
    Exercise(
        best_values,
        "Do one step of backward induction. r has shape (S, A), P has shape (S, A, S), and V_next "
        "holds the next step's best values, shape (S,). Return this step's, shape (S,).",
        "P @ V_next is the mean next value of every row at once, with shape (S, A).",
        [(np.array([[0.9, 0.2, 0], [0.1, 0.3, 1]]), P, np.array(V)) for V in ([1, 3.0], [2, 0.0])],
        {
            "You averaged over actions; the robot takes the best one.": (
                lambda r, P, V: (r + P @ V).mean(axis=1)
            ),
            "You left out this step's reward r.": lambda r, P, V: (P @ V).max(axis=1),
            "That is Q. Now take the best action in each state.": lambda r, P, V: r + P @ V,
            "You took the best state for each action; use axis=1.": (
                lambda r, P, V: (r + P @ V).max(axis=0)
            ),
            "You returned the best action, not its value.": lambda r, P, V: (r + P @ V).argmax(1),
        },
    ),
    Exercise(
        worst_error,
        "v_star and values hold each reward's best value and the value of the policy that we "
        "chose for it, both of shape (M,). Return the worst-reward error.",
        "Subtract first, reward by reward. Then pick one of the M differences.",
        [(np.array([3, 1, 2.0]), np.array([2.9, 0.3, 1.8]))],
        {
            "You took the mean error, which hides a neglected reward.": lambda a, b: (a - b).mean(),
            "You subtracted the wrong way round.": lambda a, b: (b - a).max(),
            "You compared different rewards; subtract before taking the largest.": (
                lambda a, b: a.max() - b.min()
            ),
            "You took the largest of each before subtracting.": lambda a, b: a.max() - b.max(),
        },
    ),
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
    Exercise(
        move_chances,
        "Actions 0 to 3 are up, right, down and left. Return the chances of the four moves, shape "
        "(4,), when the robot asks for action a and slips to one side or the other with total "
        "chance slip.",
        "The two sides of action a are (a + 1) % 4 and (a − 1) % 4.",
        [(0, 0.2), (3, 0.1)],
        {
            "You let it slip backwards too.": (
                lambda a, slip: np.where(np.arange(4) == a, 1 - slip, slip / 3)
            ),
            "You gave each side the whole slip, so the chances sum to more than 1.": (
                lambda a, slip: np.roll([1 - slip, slip, 0, slip], a)
            ),
        },
    ),
    Exercise(
        rescale,
        "Map rewards r, which lie from low to high, onto [0, 1] along a straight line.",
        "low must go to 0 and high to 1. Shift first.",
        [(np.array([-100, -1, 0.0]), -100, 0), (np.array([-10, -1, 20.0]), -10, 20)],
        {
            "You scaled but did not shift.": lambda r, low, high: r / (high - low),
            "You divided by high, not by high − low.": lambda r, low, high: (r - low) / high,
            "You clipped, which changes the best policy.": lambda r, low, high: r.clip(0, 1),
        },
    ),
]
