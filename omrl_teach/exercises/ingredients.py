"""Exercises on the algorithm's four ingredients: lessons 02 to 05."""

import numpy as np

from ..checks import Bools, Floats, Ints
from ..widgets.marking import Exercise


def bonus(variance: Floats, n: Floats, H: int, log_term: float, c1: float, c2: float) -> Floats:
    return c1 * np.sqrt(variance * log_term / n) + c2 * H * log_term / n


def last_batch(visits: int) -> int:
    if visits < 2:
        return visits
    last_rebuild = 2 ** int(np.log2(visits))
    return last_rebuild // 2


def retained(visits: Ints, retain: float, delta2: float) -> Bools:
    return visits >= retain * np.log(1 / delta2)


def kept_counts(next_states: Ints, quota: int, S: int) -> Ints:
    return np.bincount(next_states[:quota], minlength=S)


def backup(r: Floats, mean: Floats, n: Ints) -> Floats:
    return r + n / (n + 1) * mean


def exponential_moment(errors: Floats, H: int) -> float:
    return np.exp(errors / H).mean()


def update(p: Floats, gaps: Floats, H: int) -> Floats:
    w = p * np.exp(gaps / H)
    return w / w.sum()


def from_logs(log_w: Floats) -> Floats:
    w = np.exp(log_w - log_w.max())
    return w / w.sum()


def _shares(w: Floats) -> Floats:
    return w / w.sum()


ARRIVALS = np.array([2, 0, 2, 2, 1, 1, 1, 0])
EXERCISES = [
    Exercise(
        bonus,
        "Return the bonus of rows whose batches hold n samples. variance and n are arrays, and "
        "log_term is log(1/δ′).",
        "There are two terms. Only the first has a square root (np.sqrt), and only the second "
        "has H.",
        [(np.array([0, 0.5, 2]), np.array([1.0, 4, 64]), 5, 18.0, 0.1, 0.02)],
        {
            "You left out the 1/n term, so a row that has shown one outcome gets no bonus.": (
                lambda v, n, H, log, c1, c2: c1 * np.sqrt(v * log / n)
            ),
            "You left out the square root.": lambda v, n, H, log, c1, c2: (
                (c1 * v + c2 * H) * log / n
            ),
            "You left out H.": lambda v, n, H, log, c1, c2: bonus(v, n, 1, log, c1, c2),
            "You divided by √n in the second term, not by n.": (
                lambda v, n, H, log, c1, c2: c1 * np.sqrt(v * log / n) + c2 * H * log / np.sqrt(n)
            ),
            "You took the log of log_term, which is a logarithm already.": (
                lambda v, n, H, log, c1, c2: bonus(v, n, H, np.log(log), c1, c2)
            ),
        },
    ),
    Exercise(
        last_batch,
        "Given a row's lifetime visits (an int, perhaps 0), return the size of its "
        "last completed batch.",
        "After 13 visits the last rebuild was at visit 8, and it used visits 5 to 8.",
        [(visits,) for visits in (0, 1, 2, 3, 4, 7, 8, 13, 100)],
        {
            "That is the visit of the last rebuild. Its batch began after the one before.": (
                lambda n: n and 2 ** int(np.log2(n))
            ),
            "Nearly: the very first visit is a batch of 1.": lambda n: (n > 1) * last_batch(n),
            "You halved the visits, but the batch changes only at a rebuild.": lambda n: n // 2,
        },
    ),
    Exercise(
        retained,
        "visits holds each row's visits in this phase. Return True for the rows with at least "
        "retain · log(1/δ″) of them, where δ″ is delta2.",
        "Comparing an array with a number gives an array of True and False. np.log is natural.",
        [(np.arange(0, 130, 10), 8, 1e-6), (np.array([0, 1, 5]), 0, 0.5)],
        {
            "You used >, but a row exactly at the threshold is retained.": (
                lambda N, c, d: N > c * np.log(1 / d)
            ),
            "You used log δ″, which is negative, so every row passed.": lambda N, c, d: (
                N >= c * np.log(d)
            ),
            "You used log₂, not the natural logarithm.": lambda N, c, d: N >= c * np.log2(1 / d),
        },
    ),
    Exercise(
        kept_counts,
        "next_states lists where one row led during replay, in order. Return how often each of the "
        "S states occurs among the samples that replay keeps, shape (S,).",
        "Slice, then np.bincount with minlength. A slice past the end is harmless.",
        [(ARRIVALS, 4, 4), (ARRIVALS, 20, 3), (ARRIVALS, 1, 3)],
        {
            "You kept every sample, not only the quota.": lambda s, q, S: np.bincount(
                s, minlength=S
            ),
            "You kept the last samples, not the first.": (
                lambda s, q, S: np.bincount(s[-q:], minlength=S)
            ),
            "A state that never came up still needs its 0; use minlength.": (
                lambda s, q, S: np.bincount(s[:q])
            ),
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
        update,
        "Return the next phase's weights from this phase's weights p and its gaps, both (M,).",
        "Multiply each weight by its factor, then make them sum to 1 again.",
        [(np.array([0.5, 0.3, 0.2]), np.array([-0.5, 2, 0.4]), 5)],
        {
            "You flipped the sign, so weight flees the neglected reward.": (
                lambda p, gaps, H: update(p, -gaps, H)
            ),
            "You forgot the old weights p.": lambda p, gaps, H: _shares(np.exp(gaps / H)),
            "You forgot to divide the gaps by H.": lambda p, gaps, H: update(p, gaps, 1),
            "You did not normalise.": lambda p, gaps, H: p * np.exp(gaps / H),
            "You cut negative gaps off at 0.": lambda p, gaps, H: update(p, gaps.clip(0), H),
        },
    ),
    Exercise(
        from_logs,
        "Return weights that sum to 1 and are proportional to exp(log_w), even when log_w is "
        "near 1000.",
        "Adding one number to every entry of log_w does not change the answer. Choose it well.",
        [(np.array([0.5, -1, 2]),), (np.array([1000, 999, 990.0]),)],
        {
            "exp overflowed. Subtract the largest entry first.": lambda x: _shares(np.exp(x)),
            "You did not normalise.": lambda x: np.exp(x - x.max()),
            "You normalised the logarithms, not the weights.": _shares,
        },
    ),
]
