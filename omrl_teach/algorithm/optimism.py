"""Algorithm 2: plan optimistically for every reward, and play one of the plans."""

from collections.abc import Callable

import numpy as np

from ..checks import Floats, Ints
from ..simulator import Simulator
from ..values import TIE
from .model import Model
from .settings import Settings
from .stage import Stage

Bonus = Callable[[Floats, Floats, int, float, float, float], Floats]


def bonus(variance: Floats, n: Floats, H: int, log_term: float, c1: float, c2: float) -> Floats:
    """What a row might be worth beyond its estimate from n samples. log_term is log(1/δ′)."""
    doubt = log_term / n
    return c1 * np.sqrt(variance * doubt) + c2 * H * doubt


class Planner:
    """Q̄, V̄ and the greedy policies of all M rewards. m is the last axis, where NumPy is fastest."""

    def __init__(
        self, rewards: Floats, log_term: float, settings: Settings, bonus: Bonus = bonus
    ) -> None:
        M, H, S, A = rewards.shape
        self.model = Model(H, S, A)
        self.rewards = rewards.transpose(1, 2, 3, 0).copy()  # (H, S, A, M)
        self.r = np.full((H, S, A, M), np.inf)  # the reward once a row is tried; until then Q̄ = H
        self.n = np.ones((H, S, A, M))  # max(N, 1)
        self.Q = np.empty((H, S, A, M))
        self.V = np.zeros((H + 1, S, M))
        self.policies = np.empty((M, H, S), np.min_scalar_type(-A))
        self.clip = [float(H)] * H  # Q̄ is clipped at H at every step, not at H − h + 1
        self.bonus = lambda variance, n: bonus(variance, n, H, log_term, settings.c1, settings.c2)

    def moments(self, h: int) -> tuple[Floats, Floats]:
        """The mean and the variance of the next step's V̄ under each row of P̂, (S, A, M)."""
        H, S, A, M = self.Q.shape
        P, V = self.model.P[h].reshape(S * A, S), self.V[h + 1]
        mean = P.dot(V)
        variance = P.dot(V * V) - mean * mean
        variance[variance < 1e-13 * H * H] = 0  # rounding, which the bonus's root would magnify
        return mean.reshape(S, A, M), variance.reshape(S, A, M)

    def replan(self) -> None:
        """Backward induction with a bonus, redone only at steps where something has changed."""
        stale, moved, top = self.model.stale, False, max(self.model.stale, default=-1) + 1
        N = self.model.N[:top, :, :, None]
        for h in reversed(range(top)):
            if h in stale:
                self.n[h] = np.maximum(N[h], 1)
                np.copyto(self.r[h], self.rewards[h], where=N[h] > 0)
            if h in stale or moved:
                mean, variance = self.moments(h)
                Q = self.r[h] + mean + self.bonus(variance, self.n[h])
                V = np.minimum(Q, self.clip[h], out=self.Q[h]).max(axis=1)
                moved, self.V[h] = V.tobytes() != self.V[h].tobytes(), V
        self.policies[:, :top] = least_tried_best(self.Q[:top], self.V[:top], N).transpose(2, 0, 1)
        stale.clear()


def least_tried_best(Q: Floats, V: Floats, N: Floats) -> Ints:
    """Of the actions whose Q̄ ties for V̄, the one with the smallest batch, then the lowest index."""
    A = Q.shape[2]
    rank = N.astype(np.intp) * A + np.arange(A)[:, None]
    return np.where(Q >= V[:, :, None] - TIE, rank, 2**62).min(axis=2) % A


def explore(world: Simulator, planner: Planner, rewards_drawn: Ints) -> Stage:
    """One phase's K learning episodes; episode k follows the policy of reward rewards_drawn[k]."""
    model = planner.model
    first, plans, V1, trail = [], [], [], []
    for k, m in enumerate(rewards_drawn.tolist()):
        if model.stale or k == 0:  # between rebuilds, planning again would change nothing
            planner.replan()
            first.append(k)
            plans.append(planner.policies.copy())
            V1.append(planner.V[0].copy())
        states, actions = world.play(planner.policies[m])
        model.observe(states, actions)
        trail += states
    return Stage.from_stretches(first, plans, V1, rewards_drawn, trail)
