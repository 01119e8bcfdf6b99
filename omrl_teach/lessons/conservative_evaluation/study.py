"""Lesson 04: the n/(n + 1) shrink, worked out exactly."""

from dataclasses import dataclass
from math import comb

import numpy as np

from ...algorithm.evaluation import Backup, backup
from ...checks import Floats
from ...mdp import MDP
from ...values import occupancy, optimal_policies

CHANCE = 0.7  # of the row's next state being worth 1, and not 0


@dataclass(frozen=True)
class Outcomes:
    """Every outcome of n samples. Each array is (n + 1,)."""

    chances: Floats
    plain: Floats
    shrunk: Floats

    def moment(self, estimates: Floats) -> float:
        """E exp(estimate − truth)"""
        return float(self.chances @ np.exp(estimates - CHANCE))


def one_row(n: int) -> Outcomes:
    chances = [comb(n, k) * CHANCE**k * (1 - CHANCE) ** (n - k) for k in range(n + 1)]
    plain = np.arange(n + 1) / n
    return Outcomes(np.array(chances), plain, backup(np.zeros(n + 1), plain, np.full(n + 1, n)))


def values_by_step(mdp: MDP, n: int) -> Floats:
    """What reward 0's optimal policy has still to earn at each step, (2, H): truly, and in the
    mean when every row has n samples and is shrunk."""
    policy, s = optimal_policies(mdp)[0], np.arange(mdp.S)
    where, V, values = occupancy(mdp, policy).sum(axis=-1), np.zeros((2, mdp.S)), []
    for h in reversed(range(mdp.H)):
        r, means = mdp.rewards[0, h, s, policy[h]], V @ mdp.P[h, s, policy[h]].T
        V = np.stack([r + means[0], backup(r, means[1], np.full(mdp.S, n))])
        values.append(V @ where[h])
    return np.transpose(values[::-1])


def penalised(H: int, log_term: float) -> Backup:
    """The usual way to be safe: subtract Hoeffding's confidence width from the next value."""
    return lambda r, mean, n: r + (mean - H * np.sqrt(log_term / 2 / np.maximum(n, 1))).clip(0)


def running_sums(n: int, L: int, H: int, paths: int, seed: int) -> Floats:
    """Σ (estimate − truth) after each phase, (2, paths, L): with no shrink, and with it.

    Each phase draws n fresh samples of a row that leads to a value of H with chance CHANCE.
    """
    mean = H * np.random.default_rng(seed).binomial(n, CHANCE, (paths, L)) / n
    estimates = [mean, backup(0 * mean, mean, np.array(n))]
    return np.cumsum(np.array(estimates) - H * CHANCE, axis=-1)
