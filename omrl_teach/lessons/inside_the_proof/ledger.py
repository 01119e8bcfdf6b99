"""Algorithm 2 with its books open: each episode's surplus, and the terms that pay for it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ...checks import Floats
from ...mdp import MDP
from ...simulator import seeded
from ...values import evaluate
from ..common.runs import classroom_planner

DELTA = 0.1
Chooser = Callable[[Floats, list[int], Generator], int]
CHOOSERS: dict[str, Chooser] = {  # from each reward's surplus (M,) and the rewards played so far
    "drawn afresh": lambda surplus, past, rng: int(rng.integers(len(surplus))),
    "drawn once, and kept": lambda surplus, past, rng: (
        past[0] if past else int(rng.integers(len(surplus)))
    ),
    "smallest surplus": lambda surplus, past, rng: int(surplus.argmin()),
    "largest surplus": lambda surplus, past, rng: int(surplus.argmax()),
}


@dataclass(frozen=True)
class Ledger:
    """Running totals over the episodes so far. Each is (episodes,)."""

    played: Floats  # V̄₁ − V₁^π, for the reward that was played
    average: Floats  # the same, averaged over all M rewards
    bonuses: Floats  # Σ_h b along the episode, after the clip at H
    model_error: Floats  # Σ_h ⟨P̂ − P, V̄⟩ along the episode
    newness: Floats  # Σ_h 1/max(n, 1) along the episode

    @property
    def k(self) -> Floats:
        return np.arange(1.0, len(self.played) + 1)


def own_wings(M: int = 4, H: int = 5) -> MDP:
    """Each of M guests has a wing of two rooms, behind a door of her own. She pays 0.4 in one
    and 1 in the other, which one action reaches with chance 0.7, and the others with 0.3."""
    S, wing = 1 + 2 * M, np.arange(M)
    P, pay = np.zeros((S, M, S)), np.zeros((M, H, S, M))
    P[0, wing, 1 + 2 * wing] = 1
    for m in wing:
        rooms, chance = slice(1 + 2 * m, 3 + 2 * m), np.where(wing == m, 0.7, 0.3)
        P[rooms, :, rooms], pay[m, :, rooms] = np.c_[1 - chance, chance], np.c_[[0.4, 1]]
    return MDP([P] * H, pay, np.arange(S) == 0)


def practise(
    mdp: MDP, episodes: int, choose: Chooser, shared: bool, seed: int, every: int = 100
) -> Iterator[Ledger]:
    """The ledger after every so many episodes. Unless `shared`, each reward has its own model."""
    (world, rng), h = seeded(mdp, seed), np.arange(mdp.H)
    groups = [slice(0, mdp.M)] if shared else [slice(m, m + 1) for m in range(mdp.M)]
    planners = [classroom_planner(mdp, episodes, group) for group in groups]
    surplus, past, lines = np.empty(mdp.M), list[int](), []

    def replan(i: int) -> None:
        (planner := planners[i]).replan()
        true = evaluate(mdp.P, mdp.rewards[groups[i]], planner.policies[None])[0]
        surplus[groups[i]] = (planner.V[0].T - true) @ mdp.mu

    for i in range(len(planners)):
        replan(i)
    for k in range(1, episodes + 1):
        past.append(m := choose(surplus, past, rng))
        i, j = (0, m) if shared else (m, 0)  # the planner, and the reward's place in it
        planner, model = planners[i], planners[i].model
        states, actions = world.play(planner.policies[j])
        rows, V = (h, states[:-1], actions), planner.V[1:, :, j]
        truth = (mdp.P[rows] * V).sum(axis=1)  # an untried row's hope all counts as bonus
        estimate = np.where(model.N[rows] > 0, (model.P[rows] * V).sum(axis=1), truth)
        bonuses = (planner.Q[..., j][rows] - mdp.rewards[m][rows] - estimate).sum()
        newness = (1 / np.maximum(model.N[rows], 1)).sum()
        lines.append((surplus[m], surplus.mean(), bonuses, (estimate - truth).sum(), newness))
        model.observe(states, actions)
        if model.stale:
            replan(i)
        if k % every == 0:
            yield Ledger(*np.cumsum(lines, axis=0).T)


def newness_bound(mdp: MDP, k: Floats) -> Floats:
    """The doubling lemma: Σ 1/n over k episodes is at most 2·S·A·H·log₂(2k)."""
    return 2 * mdp.S * mdp.A * mdp.H * np.log2(2 * k)


def transfer_bound(ledger: Ledger, H: int) -> Floats:
    """What the average surplus stays under, except with chance DELTA, if m is drawn afresh."""
    return 2 * (ledger.played + H * np.log(1 / DELTA))
