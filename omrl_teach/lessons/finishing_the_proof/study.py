"""Lesson 13: what replay drops, the exponential moment line by line, and burn-in."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...algorithm.optimism import Planner
from ...algorithm.settings import CLASSROOM, PAPER, confidence
from ...algorithm.stage import mean_at_starts
from ...checks import Floats, Ints
from ...leaping.leaper import Leaper
from ...leaping.learner import Leaps
from ...mdp import MDP
from ...run import Run
from ...simulator import split_seed
from ...values import evaluate
from ..common.runs import trained

DELTA = 0.1
STRICT = replace(CLASSROOM, retain=PAPER.retain)  # the lemma on occupancies holds for any bonus


def expected_visits(run: Run, alone: bool) -> Floats:
    """D, (H, S, A), in the last phase: for policies weighted by p_ℓ, or for reward 0's alone."""
    d = run.occupancies(run.L - 1)
    return run.K * (d[0] if alone else np.tensordot(run.p[-2], d, 1))


def occupancy_bound(run: Run, visits: Floats | Ints) -> Floats:
    return 2.0 * visits + 2 * run.confidence.log_retain


def dropped(run: Run, alone: bool) -> float:
    """The mean number of an episode's steps that fall on rows that were not retained."""
    return float(expected_visits(run, alone)[~run.retained[-1]].sum() / run.K)


def dropped_bound(run: Run) -> float:
    """18·S·A·H·log(1/δ″)/K: every row at the threshold, and at its bound."""
    return float(run.retained[-1].size * occupancy_bound(run, np.array(run.threshold)) / run.K)


def fair_doors(A: int) -> MDP:
    """H = 2. Each of A doors leads, by a fair coin, to a room that pays 1 or to one that pays 0."""
    P = np.broadcast_to([0, 0.5, 0.5], (2, 3, A, 3))
    return MDP(P, np.broadcast_to([[0], [1], [0]], (1, 2, 3, A)), [1, 0, 0])


def favourite_batch(mdp: MDP, K: int, seed: int) -> tuple[int, int]:
    """After K episodes of Algorithm 2: the size of the planned door's batch, and its wins."""
    planner = trained(mdp, K, seed)
    row = 0, 0, planner.policies[0, 0, 0]
    return int(planner.model.N[row]), round(planner.model.N[row] * planner.model.P[row][1])


@dataclass(frozen=True)
class Chain:
    errors: Floats  # (runs, samplings): estimate − truth, in units of H
    links: Floats  # (4,): E exp(error), and then the bound on it after each of the three lines
    noise: float  # the standard error of links[1]; links[2] and links[3] are exact

    @property
    def broken(self) -> list[int]:
        """The lines after which the bound is lower than before, by more than luck explains."""
        allowed = np.array([0, 3 * self.noise, 0]) + 1e-12
        return (1 + np.flatnonzero(np.diff(self.links) < -allowed)).tolist()


def chain(n: Ints, wins: Ints, shrink: bool) -> Chain:
    """The proof's lines for batches of n (runs, 1) samples, with wins (runs, samplings).

    A win has Y = 1/H = ½ and a loss Y = 0, so E Y = ¼.
    """
    share = 1 / (n + shrink)
    slope, truth = np.expm1(share), 1 / 4
    errors = share * wins / 2 - truth
    chord, independent = (1 + slope / 2) ** wins, (1 + slope * truth) ** n
    links: list[Any] = [np.exp(errors), chord / np.exp(truth), independent / np.exp(truth), 1]
    noise = np.std(links[1] - links[2]) / np.sqrt(errors.size)
    return Chain(errors, np.array([np.mean(link) for link in links]), noise)


def coin_rooms(S: int) -> MDP:
    """H = 3, and half the rooms pay 1. Two actions reach that half with chances 0.5 and 0.6.

    So a larger S gives more rows to learn, and changes no variance.
    """
    pays, chance = np.arange(S) < S // 2, np.array([[0.5], [0.6]])
    P = np.broadcast_to(np.where(pays, chance, 1 - chance) * 2 / S, (3, S, 2, S))
    return MDP(P, np.broadcast_to(pays[:, None], (1, 3, S, 2)), np.full(S, 1 / S))


EPISODES = 4 ** np.arange(4, 22)


def mean_surplus(mdp: MDP, factor: float, seed: int) -> Iterator[float]:
    """The mean of V̄₁ − V₁^π over the first T episodes, for each T of EPISODES.

    This is Algorithm 2 with uniform weights and the printed bonus, its 1/n term times `factor`.
    """
    world_seed, _ = split_seed(seed)
    play = Leaps(Leaper(mdp, world_seed))
    logs = confidence(mdp.S, mdp.A, mdp.H, mdp.M, int(EPISODES[-1]), 1, DELTA)
    planner = Planner(mdp.rewards, logs.log_bonus, replace(PAPER, c2=factor * PAPER.c2))
    total = 0.0
    for T, more in zip(EPISODES.tolist(), np.diff(EPISODES, prepend=0).tolist(), strict=True):
        stage = play.explore(planner, more, np.full(mdp.M, 1 / mdp.M))
        true = mean_at_starts(evaluate(mdp.P, mdp.rewards, stage.plans), stage.starts)
        total += more * (stage.v_plus - true).mean()
        yield total / T
