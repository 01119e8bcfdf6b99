"""Algorithm 1: L phases, each of which explores, replays, evaluates and reweights."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..checks import Bools, Floats, Ints
from ..simulator import Simulator
from . import evaluation, optimism, weights
from .evaluation import conservative_estimate
from .optimism import Planner, explore
from .replay import retained_rows, sealed_replay
from .settings import Settings, confidence
from .stage import Stage


@dataclass(frozen=True)
class Rules:
    """The three formulas that a student can swap for their own."""

    bonus: optimism.Bonus = optimism.bonus
    backup: evaluation.Backup = evaluation.backup
    update: weights.Update = weights.update


@dataclass(frozen=True, eq=False)
class Phase:
    """Everything that one phase produced."""

    stage: Stage
    visits: Ints  # (H, S, A): N_ℓ
    retained: Bools  # (H, S, A): R_ℓ
    replay_counts: Ints  # (H, S, A, S)
    v_minus: Floats  # (M,)
    p_next: Floats  # (M,): p_{ℓ+1}


class Episodes:
    """Algorithms 2 and 3 as printed, an episode at a time. leaping.Leaps is the other way."""

    def explore(self, world: Simulator, planner: Planner, K: int, p: Floats, rng: Any) -> Stage:
        return explore(world, planner, rng.choice(len(p), size=K, p=p))

    def replay(self, world: Simulator, stage: Stage, quota: Ints, passes: int) -> Ints:
        return sealed_replay(world, stage, quota, passes)


PAPER_RULES, EPISODES = Rules(), Episodes()


def phases(
    world: Simulator,
    rewards: Floats,
    K: int,
    L: int,
    delta: float,
    settings: Settings,
    rng: np.random.Generator,
    rules: Rules = PAPER_RULES,
    play: Any = EPISODES,
) -> Iterator[Phase]:
    """Run Algorithm 1. It knows rewards[m, h, s, a], and meets P only by playing in `world`."""
    M, H, S, A = rewards.shape
    logs = confidence(S, A, H, M, K, L, delta)
    planner = Planner(rewards, logs.log_bonus, settings, rules.bonus)  # kept from phase to phase
    log_p = np.full(M, -np.log(M))
    for _ in range(L):
        stage = play.explore(world, planner, K, np.exp(log_p), rng)
        visits = stage.visits(A)
        retained = retained_rows(visits, settings.retain * logs.log_retain)
        counts = play.replay(world, stage, visits * retained, settings.replays)
        v_minus = conservative_estimate(counts, stage, rewards, rules.backup)
        log_p = rules.update(log_p, settings.eta * (stage.v_plus - v_minus), H)
        yield Phase(stage, visits, retained, counts, v_minus, np.exp(log_p))
