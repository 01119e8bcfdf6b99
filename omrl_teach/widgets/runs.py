"""Views of a finished run."""

from dataclasses import dataclass

import numpy as np

from ..checks import Floats, Ints
from ..run import Run
from ..values import occupancy


@dataclass(frozen=True)
class Snapshot:
    """One reward in one phase. Every array is (H, S)."""

    policy: Ints  # the policy that the reward had for most episodes
    reach: Floats  # that policy's true occupancy
    own: Floats  # the true occupancy of all the reward's policies in the phase
    weighted: Floats  # the same, averaged over rewards with weights p_ℓ


def snapshot(run: Run, l: int, m: int) -> Snapshot:
    plans, shares = run.plans_of(l)
    policy, d = plans[shares.argmax(), m], run.occupancies(l).sum(axis=-1)
    reach = occupancy(run.mdp, policy).sum(axis=-1)
    return Snapshot(policy, reach, d[m], np.tensordot(run.p[l], d, 1))


def last_batch(lifetime: Ints) -> Ints:
    """The size of the last completed batch after so many visits: 0, 1, 1, 1, 2, 2, 2, 2, 4, …"""
    return np.where(lifetime > 0, 2 ** np.maximum(np.frexp(lifetime)[1] - 2, 0), 0)


@dataclass(frozen=True)
class BonusFloor:
    """The bonus's second term, c₂·H·log(1/δ′)/n, set against a run's batches."""

    H: int
    batch_needed: float  # the n at which the term falls to H
    largest_batch: int
    rows_past: int  # rows whose batch is larger than needed

    def bonus_at(self, n: int) -> float:
        return self.H * self.batch_needed / n


def bonus_floor(run: Run) -> BonusFloor:
    needed = run.settings.c2 * run.confidence.log_bonus
    batches = last_batch(run.visits.sum(axis=0))
    return BonusFloor(run.mdp.H, needed, int(batches.max()), int((batches > needed).sum()))
