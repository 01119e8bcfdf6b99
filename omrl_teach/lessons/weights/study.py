"""Lesson 05: what the weights do."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...algorithm.settings import CLASSROOM
from ...algorithm.weights import update
from ...checks import Floats
from ...learning import learn
from ...mdp import MDP
from ...run import Run
from ...values import occupancy, optimal_policies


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


@dataclass
class OnAndOff:
    """Runs with the weights on, and with η = 0 on the same seeds."""

    on: list[Run]
    off: list[Run]

    @property
    def final_errors(self) -> Floats:
        """The mean worst-reward errors: on, then off."""
        return np.mean([[run.errors.max() for run in runs] for runs in (self.on, self.off)], axis=1)

    @property
    def ratio(self) -> float:
        return float(self.final_errors[1] / self.final_errors[0])

    @property
    def top_weight(self) -> float:
        """The largest final weight, averaged over seeds."""
        return float(np.mean([run.p[-1].max() for run in self.on]))


def on_and_off(mdp: MDP, K: int, L: int, seeds: range, **options: Any) -> Iterator[OnAndOff]:
    """After each run. `options` go to `learn`."""
    both = OnAndOff([], [])
    for seed in seeds:
        for runs, settings in [(both.on, CLASSROOM), (both.off, replace(CLASSROOM, eta=0.0))]:
            runs.append(learn(mdp, K, L, settings=settings, seed=seed, **options))
            yield both
