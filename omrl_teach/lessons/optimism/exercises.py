"""The exercises of lesson 02."""

import numpy as np

from ...checks import Floats
from ...widgets.marking import Exercise


def last_batch(visits: int) -> int:
    if visits < 2:
        return visits
    last_rebuild = 2 ** int(np.log2(visits))
    return last_rebuild // 2


def bonus(variance: Floats, n: Floats, H: int, log_term: float, c1: float, c2: float) -> Floats:
    return c1 * np.sqrt(variance * log_term / n) + c2 * H * log_term / n


EXERCISES = [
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
]
