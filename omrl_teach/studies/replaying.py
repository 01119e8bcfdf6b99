"""Lessons 03 and 04: what reused data does, and many replays of one frozen phase."""

from collections.abc import Callable, Sequence

import numpy as np

from ..algorithm.evaluation import Backup, backup, conservative_estimate
from ..algorithm.replay import sealed_replay
from ..checks import Floats, Ints
from ..mdp import MDP
from ..run import Run
from ..simulator import Simulator
from ..values import greedy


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


def _fresh_world(run: Run) -> Simulator:
    return Simulator(run.mdp, np.random.SeedSequence(run.seed).spawn(3)[2])  # seeded took 0 and 1


def quota_fill(run: Run, replays: int, passes: int = 8) -> Floats:
    """The share of each retained row's quota, (replays, passes, rows), filled after each pass."""
    stage, world, (M, H, S, A) = run.stage(run.L - 1), _fresh_world(run), run.mdp.rewards.shape
    played, kept = np.tile(stage.plan * M + stage.m, passes), run.retained[-1].ravel()
    in_pass = np.arange(passes).repeat(run.K)[:, None]
    arrivals = np.empty((replays, passes, kept.sum()))
    for i in range(replays):
        states, actions = world.play_many(stage.plans.reshape(-1, H, S), played)
        rows = ((in_pass * H + np.arange(H)) * S + states[:, :-1]) * A + actions
        arrivals[i] = np.bincount(rows.ravel(), minlength=passes * kept.size).reshape(passes, -1)[
            :, kept
        ]
    return np.minimum(arrivals.cumsum(axis=1) / run.visits[-1].ravel()[kept], 1)


def no_shrink(r: Floats, mean: Floats, n: Ints) -> Floats:
    return r + mean


def penalised(H: int, log_term: float) -> Backup:
    """The usual way to be safe: subtract Hoeffding's confidence width from the next value."""
    return lambda r, mean, n: r + (mean - H * np.sqrt(log_term / 2 / np.maximum(n, 1))).clip(0)


def replay_errors(
    run: Run,
    replays: int,
    backups: Sequence[Backup] = (backup,),
    progress: Callable[[float], object] = lambda done: None,
) -> Floats:
    """v̂⁻ − v, (backups, replays, M), with the run's last phase frozen and replayed afresh."""
    stage, world, errors = run.stage(run.L - 1), _fresh_world(run), []
    quota = run.visits[-1] * run.retained[-1]
    for i in range(replays):
        counts = sealed_replay(world, stage, quota, run.settings.replays)
        errors.append([conservative_estimate(counts, stage, run.mdp.rewards, b) for b in backups])
        progress(i / replays)
    return np.swapaxes(errors, 0, 1) - run.v_true[-1]


def moment(errors: Floats, H: int) -> Floats:
    """E exp((v̂⁻ − v)/H), estimated along the first axis."""
    return np.exp(errors / H).mean(axis=0)


def mean_bias(run: Run, replays: int) -> float:
    """Σ p(m)·(v − E v̂⁻) in the run's last phase."""
    return float(-replay_errors(run, replays)[0].mean(axis=0) @ run.p[-2])
