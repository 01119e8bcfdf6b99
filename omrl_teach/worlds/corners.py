"""Two corners of the hotel, each built so that one ingredient matters. Both start in a hall."""

import numpy as np

from ..checks import whole
from ..mdp import MDP, Layout, check_size, numbered
from .wings import H


def lift() -> MDP:
    """The lift reaches a room that pays 1, or as often a basement. The stairs pay ¼ for sure."""
    P, pay = np.eye(4)[:, None].repeat(2, axis=1), np.array([[0], [1], [0], [0.25]])
    P[0] = np.array([[0, 0.5, 0.5, 0], [0, 0, 0, 1]])
    layout = Layout(("Hall", "Room", "Basement", "Landing"), ("L", "S"), ("the guest",))
    return MDP([P] * H, np.broadcast_to(pay, (1, H, 4, 2)), [1, 0, 0, 0], layout)


def lounge(M: int = 32, seed: int = 0) -> MDP:
    """M − 1 guests share a lounge with nothing to learn. Guest 0 is alone in a wing of 3 rooms."""
    check_size(5, 3, H, whole("M", M))
    rng, P, pay = np.random.default_rng(seed), np.zeros((H, 5, 3, 5)), np.zeros((M, H, 5, 1))
    P[..., 2:], pay[0, :, 2:] = rng.dirichlet(np.ones(3), (H, 5, 3)), rng.random((H, 3, 1))
    P[:, 0, :2] = P[:, 1] = np.arange(5) == 1  # two of the hall's doors open on the lounge
    pay[1:, :, 1] = rng.uniform(0.9, 1, (M - 1, 1, 1))  # drawn last, so M changes nothing else
    guests = tuple(f"guest {m}" for m in numbered(M))
    layout = Layout(("Hall", "Lounge", "W1", "W2", "W3"), tuple("abc"), guests)
    return MDP(P, pay.repeat(3, axis=-1), np.arange(5) == 0, layout)
