"""Algorithm 3: play the phase's policies again, for samples that had no say in choosing them."""

import numpy as np

from ..checks import Bools, Ints
from ..simulator import Simulator
from .stage import Stage

CHUNK = 8192  # episodes played at a time, to bound memory


def retained_rows(visits: Ints, threshold: float) -> Bools:
    """R_ℓ, (H, S, A): the rows that this phase visited often enough to be worth checking."""
    return visits >= threshold


def sealed_replay(world: Simulator, stage: Stage, quota: Ints, passes: int) -> Ints:
    """Ñ[h, s, a, s']: the first quota[h, s, a] fresh samples of each row, or all, if fewer come.

    The learning model is not an argument, so these samples cannot reach it.
    """
    _, M, H, S = stage.plans.shape
    A, K = world.A, len(stage.m)
    played = stage.plan * M + stage.m  # (K,): each episode's roll-out policy
    kept = np.zeros((H, S * A, S), np.int32)
    for i in range(0, passes * K, CHUNK):
        k = np.arange(i, min(i + CHUNK, passes * K)) % K  # pass after pass, each in order
        states, actions = world.play_many(stage.plans.reshape(-1, H, S), played[k])
        for h in range(H):
            rows = states[:, h] * A + actions[:, h]
            keep = first_arrivals(rows, room=quota[h].ravel() - kept[h].sum(axis=1))
            np.add.at(kept[h].ravel(), rows[keep] * S + states[keep, h + 1], np.int32(1))
    return kept.reshape(H, S, A, S)


def first_arrivals(rows: Ints, room: Ints) -> Ints:
    """The positions in `rows` of the first room[row] entries of each row."""
    wanted = np.flatnonzero(room[rows] > 0)
    rows = rows[wanted].astype(np.min_scalar_type(len(room)))  # small ints sort in linear time
    order = np.argsort(rows, kind="stable")
    arrivals = np.bincount(rows, minlength=len(room))
    ends = arrivals.cumsum() - arrivals + room  # where each row's queue is cut off
    return wanted[order[np.arange(len(rows)) < ends.repeat(arrivals)]]
