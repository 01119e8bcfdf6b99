"""A combination lock: a world where random actions almost never reach the rewards."""

import numpy as np

from ..checks import whole
from ..mdp import MDP, check_size

DOORS, ROOMS, A = 5, 4, 4
JAM = 0.05  # the chance that even the right key fails


def lock(M: int = 16, seed: int = 0) -> MDP:
    """Five doors in a row, each opened by one secret action of four. A wrong one ends in a pit.

    Behind the last door, each action leads to its own random mix of four rooms, and a reward
    pays a Beta(0.25, 0.25) amount for each of the two steps left in a room.
    """
    lobby, pit, H = DOORS, DOORS + ROOMS + 1, DOORS + 3
    S, rooms = pit + 1, np.arange(lobby + 1, pit)
    check_size(S, A, H, whole("M", M))
    rng = np.random.default_rng(whole("seed", seed, least=0))
    P = np.zeros((S, A, S))
    P[np.arange(DOORS), rng.integers(A, size=DOORS), np.arange(DOORS) + 1] = 1 - JAM
    P[lobby][:, rooms] = rng.dirichlet(np.ones(ROOMS), size=A)
    P[rooms, :, rooms] = 1
    P[:, :, pit] = np.maximum(1 - P.sum(axis=-1), 0)
    rewards = np.zeros((M, H, S, A))
    rewards[:, :, rooms] = rng.beta(0.25, 0.25, size=(M, 1, ROOMS, 1))
    return MDP(np.broadcast_to(P, (H, S, A, S)), rewards, mu=np.arange(S) == 0)
