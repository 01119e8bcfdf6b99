"""Lesson 01: one shared model against M separate ones, all fed by random actions."""

from dataclasses import dataclass

import numpy as np

from ...checks import Floats, Ints
from ...experiments.methods.common import plan_apart, plan_on
from ...experiments.statistics import crossing
from ...mdp import MDP
from ...simulator import count_transitions, seeded
from ...values import optimal_values, policy_values

BUDGETS = [2**i for i in range(6, 15)]


@dataclass(frozen=True)
class Sharing:
    shared: Floats  # (seeds, budgets): worst-reward errors
    separate: Floats
    shared_visits: Ints  # (budgets, H, S, A), for the first seed
    separate_visits: Ints  # the same, for the first reward's own learner

    def needed(self) -> Floats:
        """The episodes at which each mean error reaches 0.1: shared, then separate."""
        return crossing(BUDGETS, np.stack([self.shared.mean(axis=0), self.separate.mean(axis=0)]))


def sharing(mdp: MDP, seeds: range) -> Sharing:
    """Both get the very same episodes. The separate learners deal them out like cards."""
    M, H, S, A = mdp.rewards.shape
    errors, visits, v_star = [], [], optimal_values(mdp)
    for seed in seeds:
        world, rng = seeded(mdp, seed)
        wander = rng.integers(A, size=(BUDGETS[-1], H, S), dtype=np.int8)
        states, actions = world.play_many(wander, np.arange(BUDGETS[-1]))
        for B in BUDGETS:
            own = np.array(
                [count_transitions(states[m:B:M], actions[m:B:M], S, A) for m in range(M)]
            )
            pooled = own.sum(axis=0)
            answers = [plan_on(pooled, mdp.rewards), plan_apart(own, mdp.rewards)]
            errors.append([(v_star - policy_values(mdp, a.plans[0])).max() for a in answers])
            visits.append([pooled.sum(axis=-1), own[0].sum(axis=-1)])
    shared, separate = np.reshape(errors, (len(seeds), -1, 2)).transpose(2, 0, 1).clip(0)
    return Sharing(shared, separate, *np.swapaxes(visits[: len(BUDGETS)], 0, 1))
