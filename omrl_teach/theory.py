"""Theorem 1's schedule: the K and L that an accuracy ε calls for."""

from dataclasses import dataclass
from math import ceil, log

from .checks import probability, real, whole
from .mdp import MDP


@dataclass(frozen=True)
class Schedule:
    iota: float
    K: int
    L: int

    @property
    def episodes(self) -> int:
        return 9 * self.K * self.L


def schedule(mdp: MDP, epsilon: float, delta: float = 0.1, C: float = 1) -> Schedule:
    """Theorem 1's ι, K and L, which depend on the world's sizes alone. The paper gives no C."""
    if not all(hasattr(mdp, size) for size in "SAHM"):
        raise TypeError(f"mdp must be an omrl_teach.MDP, not {mdp!r:.60}.")
    size, H = whole("S·A·H", mdp.S * mdp.A * mdp.H, least=2), mdp.H
    log_M, delta = log(whole("M", mdp.M, least=2)), probability("delta", delta)
    if not 0 < real("epsilon", epsilon) <= H:
        raise ValueError(f"epsilon must be above 0 and at most H = {H}, but it is {epsilon}.")
    if real("C", C) <= 0:
        raise ValueError(f"C must be above 0, but it is {C}.")
    root = log(size * log_M / (min(epsilon, 1) * delta))  # ι to the power 1/4
    K, L = C * size * H * root**3 / epsilon, C * H * root * log_M / epsilon
    return Schedule(root**4, ceil(real("K", K)), ceil(L))
