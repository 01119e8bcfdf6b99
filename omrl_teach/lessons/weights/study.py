"""Lesson 05: what the weights do."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...algorithm.settings import CLASSROOM
from ...algorithm.weights import update
from ...checks import Floats
from ...learning import learn
from ...mdp import MDP
from ...values import occupancy, optimal_policies

Report = Callable[[float], object]


def repeated_updates(gaps: Floats, H: int, times: int) -> Floats:
    """p, (times + 1, M), from uniform, when the same gaps come back every phase."""
    log_p = [np.full(len(gaps), -np.log(len(gaps)))]
    for _ in range(times):
        log_p.append(update(log_p[-1], gaps, H))
    return np.exp(log_p)


def overlap(mdp: MDP) -> Floats:
    """How much of each optimal policy's time, (M,), is spent where the other rewards' go too."""
    d = occupancy(mdp, optimal_policies(mdp)).sum(axis=-1)[:, 1:]  # all share the first step
    others = (d.sum(axis=0) - d) / (mdp.M - 1)
    return np.minimum(d, others).sum(axis=-1).mean(axis=-1)


@dataclass(frozen=True)
class OnAndOff:
    on: Floats  # (seeds, L): worst-reward errors with the weights on
    off: Floats  # the same with η = 0
    top_weight: float  # the largest final weight, averaged over seeds

    @property
    def ratio(self) -> float:
        return float(self.off[:, -1].mean() / self.on[:, -1].mean())


def on_and_off(
    mdp: MDP, K: int, L: int, seeds: range, progress: Report = lambda done: None
) -> OnAndOff:
    errors, tops = [], []
    for i, seed in enumerate(seeds):
        both = [CLASSROOM, replace(CLASSROOM, eta=0.0)]
        runs = [learn(mdp, K, L, settings=settings, seed=seed, progress=False) for settings in both]
        errors.append([run.errors_by_phase.max(axis=1) for run in runs])
        tops.append(runs[0].p[-1].max())
        progress((i + 1) / len(seeds))
    on, off = np.swapaxes(errors, 0, 1)
    return OnAndOff(on, off, float(np.mean(tops)))
