"""Lesson 03: what reused data does, and how replay fills its quotas."""

from collections.abc import Iterator

import numpy as np

from ...checks import Floats
from ...mdp import MDP
from ...run import Run
from ...values import greedy, occupancy
from ..common.replays import fresh_world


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


def shortfall(run: Run, passes: int = 8) -> Floats:
    """After each pass, (passes,): the exact chance that a quota is short, summed over the rows.

    The sum is at least the chance that some quota is short, and near it when it is small.
    """
    stage, kept = run.stage(run.L - 1), run.retained[-1]
    reach, quota = (
        occupancy(run.mdp, stage.plans[stage.plan, stage.m])[:, kept],
        run.visits[-1][kept],
    )
    one = np.zeros((len(quota), quota.max(initial=0) + 1))  # the law of a pass's arrivals, by row
    one[:, 0] = 1
    for p in reach[:, :, None]:  # each episode meets each row once or not at all
        one = one * (1 - p) + np.pad(one[:, :-1], [(0, 0), (1, 0)]) * p
    total = np.zeros(passes)
    for row, n in zip(one, quota, strict=True):
        law = np.ones(1)
        for i in range(passes):
            law = np.convolve(law, row[:n])[:n]
            total[i] += law.sum()
    return np.minimum(total, 1)
