"""Lesson 03: what reused data does, and how replay fills its quotas."""

from collections.abc import Iterator

import numpy as np

from ...checks import Floats
from ...mdp import MDP
from ...run import Run
from ...values import greedy
from ...widgets.replays import fresh_world


def flattery(mdp: MDP, n: int, seeds: range) -> Floats:
    """Score minus true value, (2, seeds), of the policy for reward 0 that looks best on n samples
    of each row: first scored on those samples, then on n fresh ones."""
    draws = [
        np.random.default_rng(seed).multinomial(n, mdp.P, (2, *mdp.P.shape[:3])) for seed in seeds
    ]
    chose, fresh = np.swapaxes(draws, 0, 1) / n
    P = np.stack([chose, fresh, np.broadcast_to(mdp.P, chose.shape)])  # (3, seeds, H, S, A, S)
    V = np.zeros((3, len(seeds), mdp.S))
    for h in reversed(range(mdp.H)):
        Q = mdp.rewards[0, h] + np.einsum("kisat,kit->kisa", P[:, :, h], V)
        V = np.take_along_axis(Q, greedy(Q[0])[None, ..., None], axis=-1)[..., 0]
    return (V[:2] - V[2]) @ mdp.mu


def quota_fill(run: Run, replays: int, passes: int = 8) -> Iterator[Floats]:
    """The share of each quota that is filled after each pass, (replays so far, passes, rows)."""
    stage, world, (M, H, S, A) = run.stage(run.L - 1), fresh_world(run), run.mdp.rewards.shape
    played, kept = np.tile(stage.plan * M + stage.m, passes), run.retained[-1].ravel()
    in_pass = np.arange(passes).repeat(run.K)[:, None]
    quota, filled = run.visits[-1].ravel()[kept], np.empty((replays, passes, kept.sum()))
    for i in range(replays):
        states, actions = world.play_many(stage.plans.reshape(-1, H, S), played)
        rows = ((in_pass * H + np.arange(H)) * S + states[:, :-1]) * A + actions
        arrivals = np.bincount(rows.ravel(), minlength=passes * kept.size).reshape(passes, -1)
        filled[i] = np.minimum(arrivals[:, kept].cumsum(axis=0) / quota, 1)
        yield filled[: i + 1]
