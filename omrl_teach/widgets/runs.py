"""Views of a finished run."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from ..algorithm.optimism import Planner
from ..checks import Floats, Ints
from ..learning import learn
from ..run import Episode, Run
from ..values import occupancy
from ..worlds.wings import two_wings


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


def retrace(run: Run) -> Iterator[tuple[int, int, Episode, Planner]]:
    """The planner as it stood before each episode, rebuilt from the recorded ones."""
    planner = Planner(run.mdp.rewards, run.confidence.log_bonus, run.settings)
    for l, k in np.ndindex(run.L, run.K):
        if planner.model.stale:
            planner.replan()
        yield l, k, (episode := run.episode(l, k)), planner
        planner.model.observe(episode.states.tolist(), episode.actions.tolist())


@cache
def sample_run() -> Run:
    """The run on which typed formulas are tried."""
    return learn(two_wings(8), K=100, L=30, progress=False)
