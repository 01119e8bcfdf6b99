"""Theorem 1's schedule: the K and L that an accuracy ε calls for."""

from dataclasses import dataclass
from math import ceil, log

from .checks import probability, real, whole


@dataclass(frozen=True)
class Schedule:
    iota: float
    K: int
    L: int

    @property
    def episodes(self) -> int:
        return 9 * self.K * self.L


def schedule(
    S: int, A: int, H: int, M: int, epsilon: float, delta: float, C: float = 1
) -> Schedule:
    """Theorem 1's ι, K and L. The paper does not give the constant C.

    >>> schedule(S=7, A=3, H=5, M=32, epsilon=0.1, delta=0.1).L
    1820
    """
    size = whole("S·A·H", whole("S", S) * whole("A", A) * whole("H", H), least=2)
    log_M, delta = log(whole("M", M, least=2)), probability("delta", delta)
    if not 0 < real("epsilon", epsilon) <= H:
        raise ValueError(f"epsilon must be above 0 and at most H = {H}, but it is {epsilon}.")
    if real("C", C) <= 0:
        raise ValueError(f"C must be above 0, but it is {C}.")
    root = log(size * log_M / (min(epsilon, 1) * delta))  # ι to the power 1/4
    return Schedule(
        root**4, ceil(C * size * H * root**3 / epsilon), ceil(C * H * root * log_M / epsilon)
    )
