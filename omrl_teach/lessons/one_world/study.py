"""Lesson 01: a robot driven by hand, and one shared model against M separate ones."""

from collections.abc import Iterator, Sequence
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
class Trip:
    steps: list[tuple[int, int, int]]  # each move's (s, a, s′)
    counts: Ints  # (S, A, S), with the steps h pooled
    room: int  # where the next move starts
    h: int  # and at which step
    tips: float  # from reward 0, in the evening of the last move


def drive(mdp: MDP, actions: Sequence[int], seed: int) -> Trip:
    """Take `actions` one evening after another. The same seed has the same luck at each move."""
    luck, edges = np.random.default_rng(seed).random(len(actions)), mdp.P.cumsum(axis=-1)
    counts, steps, tips = np.zeros(mdp.P.shape[1:], int), [], 0.0
    s = start = int(mdp.mu.argmax())
    for i, a in enumerate(actions):
        h = i % mdp.H
        lands = int(edges[h, s, a].searchsorted(luck[i] * edges[h, s, a, -1], side="right"))
        tips = tips * (h > 0) + mdp.rewards[0, h, s, a]
        counts[s, a, lands] += 1
        steps.append((s, a, lands))
        s = lands if h + 1 < mdp.H else start
    return Trip(steps, counts, s, len(actions) % mdp.H, tips)


@dataclass(frozen=True)
class Sharing:
    shared: Floats  # (seeds, budgets): worst-reward errors
    separate: Floats
    shared_visits: Ints  # (budgets, H, S, A), for the first seed
    separate_visits: Ints  # the same, for the first reward's own learner

    def needed(self) -> Floats:
        """The episodes at which each mean error reaches 0.1: shared, then separate."""
        return crossing(BUDGETS, np.stack([self.shared.mean(axis=0), self.separate.mean(axis=0)]))


def sharing(mdp: MDP, seeds: range) -> Iterator[Sharing]:
    """After each seed. Both get the same random episodes, which separate learners deal out."""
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
        shared, separate = np.reshape(errors, (-1, len(BUDGETS), 2)).transpose(2, 0, 1).clip(0)
        yield Sharing(shared, separate, *np.swapaxes(visits[: len(BUDGETS)], 0, 1))
