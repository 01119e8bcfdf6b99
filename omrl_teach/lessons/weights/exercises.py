"""The exercises of lesson 05."""

import numpy as np

from ...checks import Floats
from ...widgets.marking import Exercise


def from_logs(log_w: Floats) -> Floats:
    w = np.exp(log_w - log_w.max())
    return w / w.sum()


def update(p: Floats, gaps: Floats, H: int) -> Floats:
    w = p * np.exp(gaps / H)
    return w / w.sum()


def _shares(w: Floats) -> Floats:
    return w / w.sum()


EXERCISES = [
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
]
