"""Exact values and occupancies, by dynamic programming on the true P.

A policy is an integer array (H, S): the action it takes at each step and state.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .checks import Floats, Ints, every
from .mdp import MDP

TIE = 1e-9  # values this close count as equal, so that no choice hangs on rounding


def optimal_Q(P: Floats, rewards: Floats) -> Floats:
    """Q*[m, h, s, a] = r + ⟨P, V*⟩, where V* is the next step's best Q*."""
    M, H, S, A = rewards.shape
    Q, V = np.empty((M, H, S, A)), np.zeros((M, S))
    for h in reversed(range(H)):
        Q[:, h] = rewards[:, h] + np.tensordot(V, P[h], axes=(1, 2))
        V = Q[:, h].max(axis=-1)
    return Q


def greedy(Q: Floats) -> Ints:
    """The first action that is best, along the last axis of Q."""
    return np.argmax(Q >= Q.max(axis=-1, keepdims=True) - TIE, axis=-1)


def optimal_policies(mdp: MDP) -> Ints:
    """One optimal policy for each reward, (M, H, S)."""
    return greedy(optimal_Q(mdp.P, mdp.rewards))


def best_first_values(mdp: MDP) -> Floats:
    """V*₁, (M, S)."""
    return optimal_Q(mdp.P, mdp.rewards)[:, 0].max(axis=-1)


def optimal_values(mdp: MDP) -> Floats:
    """V*₀ for each reward, (M,): the best expected total from a start drawn from μ."""
    return best_first_values(mdp) @ mdp.mu


def evaluate(
    P: Floats,
    rewards: Floats,
    plans: Ints,
    backup: Callable[[Floats, Floats, int, Ints], Floats] = lambda r, mean, h, row: r + mean,
) -> Floats:
    """V₁[d, m, s]: what policy plans[d, m] earns under reward m from state s, if P is right.

    `backup(r, mean, h, row)` joins a step's reward to the mean value of the next state,
    where row = s·A + a.
    """
    M, H, S, A = rewards.shape
    V1 = np.empty((len(plans), M, S))
    chunk = max(1, 2**16 // (M * S * A))  # plans at a time: few enough to stay in the CPU's cache
    for d in range(0, len(plans), chunk):
        some = plans[d : d + chunk]
        V = np.zeros((len(some), M, S))
        first = np.arange(len(some) * M).reshape(-1, M, 1) * (S * A)  # where each table starts
        for h in reversed(range(H)):
            row = np.arange(S) * A + some[:, :, h]  # (d, M, S): the rows that the policies use
            means = V.reshape(-1, S) @ P[h].reshape(S * A, S).T  # (d·M, S·A)
            V = backup(rewards[:, h].take(first[0] + row), means.take(first + row), h, row)
        V1[d : d + chunk] = V
    return V1


def policy_values(mdp: MDP, policies: ArrayLike) -> Floats:
    """The exact value V₀ under each reward, (M,), of one policy (H, S) or one each (M, H, S)."""
    pi = as_policies(mdp, policies)
    if pi.shape[:-2] not in [(), (mdp.M,)]:
        raise ValueError(f"policies must be one policy or M={mdp.M} of them, not {pi.shape[:-2]}.")
    plan = np.broadcast_to(pi, (1, mdp.M, mdp.H, mdp.S))
    return evaluate(mdp.P, mdp.rewards, plan)[0] @ mdp.mu


def occupancy(mdp: MDP, policies: ArrayLike) -> Floats:
    """d[..., h, s, a]: the chance that a policy (..., H, S) takes action a in s at step h."""
    return propagate(mdp.P, mdp.mu, as_policies(mdp, policies))


def propagate(P: Floats, mu: Floats, policies: Ints) -> Floats:
    """`occupancy` under any kernel P, such as an estimate."""
    H, S, A, _ = P.shape
    d, here = np.empty((*policies.shape, A)), mu
    for h in range(H):
        d[..., h, :, :] = here[..., None] * (policies[..., h, :, None] == np.arange(A))
        here = np.tensordot(d[..., h, :, :], P[h], axes=2)
    return d


def as_policies(mdp: MDP, policies: ArrayLike) -> Ints:
    """`policies` as an array (..., H, S), if every entry is one of the world's actions."""
    pi = np.asarray(policies)
    if pi.dtype.kind not in "iu":
        raise TypeError(f"policies must hold action numbers (ints), not {pi.dtype.name}.")
    if pi.shape[-2:] != (mdp.H, mdp.S):
        raise ValueError(f"policies must end in (H, S) = {mdp.H, mdp.S}, not {pi.shape}.")
    every("policies", pi, (pi >= 0) & (pi < mdp.A), f"actions run from 0 to {mdp.A - 1}")
    return pi
