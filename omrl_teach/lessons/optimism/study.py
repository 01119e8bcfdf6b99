"""Lesson 02: Algorithm 2 on its own, watched as the episodes go by."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...algorithm.model import Row
from ...algorithm.optimism import Planner, bonus, explore
from ...algorithm.settings import Settings, confidence
from ...algorithm.stage import Stage
from ...checks import Floats, Ints
from ...mdp import MDP
from ...run import Run
from ...simulator import seeded
from ...values import evaluate, optimal_values
from ..common.runs import last_batch

EPISODES = np.array([1, 2, 5, 10, 20, 35, 60, 100, 150, 250, 400, 600, 1000, 1500, 2000])
ROW: Row = (1, 2, 0)  # in the hotel: step 2, room W1, going west


def log_term(mdp: MDP, delta: float) -> float:
    """log(1/δ′) for a run of all of EPISODES."""
    return confidence(mdp.S, mdp.A, mdp.H, mdp.M, int(EPISODES[-1]), 1, delta).log_bonus


def watch(
    mdp: MDP, settings: Settings, delta: float, seed: int, only: int | None = None
) -> Iterator[tuple[Planner, Stage]]:
    """Pause at each of EPISODES. Rewards are drawn uniformly, or else reward `only` is played."""
    world, rng = seeded(mdp, seed)
    planner = Planner(mdp.rewards, log_term(mdp, delta), settings)
    for n in np.diff(EPISODES, prepend=0):
        stage = explore(
            world, planner, rng.integers(mdp.M, size=n) if only is None else np.full(n, only)
        )
        planner.replan()
        yield planner, stage


@dataclass(frozen=True)
class Anatomy:
    """ROW under reward 0, at each of EPISODES."""

    parts: Floats  # (4, points): reward, estimate, and the bonus's variance and 1/n terms
    Q: Floats  # (points,)
    batch: Floats  # (points,)


def anatomy(mdp: MDP, settings: Settings, delta: float, seed: int) -> Anatomy:
    (h, s, a), logs, record = ROW, log_term(mdp, delta), []
    for planner, _ in watch(mdp, settings, delta, seed):
        mean, variance = (moment[s, a, 0] for moment in planner.moments(h))
        n = planner.model.N[ROW]
        both = [(settings.c1, 0.0), (0.0, settings.c2)]
        terms = [bonus(variance, np.maximum(n, 1), mdp.H, logs, c1, c2) for c1, c2 in both]
        record.append([mdp.rewards[0][ROW], mean, *terms, planner.Q[ROW][0], n])
    columns = np.transpose(record)
    return Anatomy(columns[:4], columns[4], columns[5])


@dataclass(frozen=True)
class Progress:
    """Averages over the stretch of episodes that ends at each of EPISODES."""

    errors: Floats  # (points, M): the true errors of the counterfactual policies
    v_plus: Floats  # (points, M)
    visits: Ints  # (points, H, S, A): all so far


def progress(
    mdp: MDP, settings: Settings, delta: float, seed: int, only: int | None = None
) -> Progress:
    stages, v_star = (
        [stage for _, stage in watch(mdp, settings, delta, seed, only)],
        optimal_values(mdp),
    )
    values = [
        (evaluate(mdp.P, mdp.rewards, stage.plans) @ mdp.mu)[stage.plan].mean(axis=0)
        for stage in stages
    ]
    visits = np.cumsum([stage.visits for stage in stages], axis=0)
    return Progress(
        (v_star - values).clip(0),
        np.array([s.v_plus for s in stages]),
        visits,
    )


def average(runs: list[Progress]) -> Progress:
    """The mean errors and hopes of some runs, with the first one's visits."""
    errors, v_plus = np.mean([[run.errors, run.v_plus] for run in runs], axis=0)
    return Progress(errors, v_plus, runs[0].visits)


def four_counts(run: Run, row: Row = ROW) -> dict[str, Ints]:
    """One row's counts after each learning episode, (K·L,), and after each replay, (L,)."""
    h, s, a = row
    stages = [run.stage(l) for l in range(run.L)]
    hits = np.array([(stage.states[:, h] == s) & (stage.actions[:, h] == a) for stage in stages])
    return {
        "lifetime": hits.cumsum(),
        "last batch": last_batch(hits.cumsum()),
        "this phase": hits.cumsum(axis=1).ravel(),
        "replay": run.replay_counts[:, h, s, a].sum(axis=-1),
    }
