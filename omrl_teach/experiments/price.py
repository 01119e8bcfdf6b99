"""The paper's title as an experiment: the episodes that Algorithm 1 needs, against M."""

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from ..algorithm.loop import PAPER_RULES, phases
from ..algorithm.settings import CLASSROOM, PAPER, Settings
from ..checks import Floats
from ..leaping.leaper import Leaper
from ..leaping.learner import Leaps
from ..learning import watcher
from ..mdp import MDP
from ..simulator import split_seed
from ..values import evaluate, optimal_values
from ..worlds.corners import lounge
from ..worlds.wings import two_wings
from .results import STORED

Progress = Callable[[float], object]
METHODS = ("weights on", "weights off", "separate learners")
MS = [2**i for i in range(1, 10)]
L, DELTA = 50_000, 0.1  # L sets δ′ and δ″, so every run has the same one, and stops early
SAMPLED = 8  # separate learners that are really run; the rest are taken to cost their mean


@dataclass(frozen=True)
class Setup:
    world: Callable[[int], MDP]
    settings: Settings
    K: int
    target: float
    seeds: int


SETUPS = {
    "hotel, printed constants": Setup(two_wings, PAPER, 10**6, 0.03, seeds=6),
    "lounge, classroom constants": Setup(lounge, CLASSROOM, 200, 0.05, seeds=16),  # luck gets 0.1
}


def errors(
    mdp: MDP,
    K: int,
    L: int,
    delta: float,
    settings: Settings,
    seed: int | Sequence[int],
    progress: bool | Progress = False,
) -> Iterator[Floats]:
    """Each row of `learn(..., keep_episodes=False).errors_by_phase` in turn, with no record."""
    best, total, known = optimal_values(mdp), np.zeros(mdp.M), b""
    with watcher(progress, (1 + settings.replays) * K * L, leaps=True) as watch:
        world_seed, _ = split_seed(seed)
        play = Leaps(Leaper(mdp, world_seed, watch=watch))
        for l, phase in enumerate(phases(play, mdp.rewards, K, L, delta, settings, PAPER_RULES)):
            if (plans := phase.stage.plans).tobytes() != known:  # late phases seldom change it
                known, values = plans.tobytes(), evaluate(mdp.P, mdp.rewards, plans) @ mdp.mu
            total += phase.stage.starts.sum(axis=1) @ values / K
            yield np.maximum(best - total / (l + 1), 0)


@dataclass(frozen=True)
class Learner:
    """One run of Algorithm 1: for the first M rewards, or for reward M − 1 alone."""

    setup: str
    method: str
    M: int
    seed: int

    @property
    def key(self) -> str:
        return json.dumps(asdict(self))

    @property
    def budget(self) -> int:
        return self.M  # the runner starts with the longest

    def result(self, progress: Progress = lambda done: None) -> float:
        """The episodes after which the worst error stays at the target, for a quarter as long."""
        setup, alone = SETUPS[self.setup], self.method == "separate learners"
        mdp, needed = setup.world(self.M), 1
        if alone:
            mdp = MDP(mdp.P, mdp.rewards[-1:], mdp.mu)
        settings = replace(setup.settings, eta=float(self.method == "weights on"))
        seed = [self.seed, self.M] if alone else self.seed
        for l, row in enumerate(errors(mdp, setup.K, L, DELTA, settings, seed), start=1):
            needed = l + 1 if row.max() > setup.target else needed
            progress(min(0.8 * setup.target / max(row.max(), 1e-9), 1))  # it falls about as 1/l
            if l >= 1.25 * needed + 2:
                return (1 + settings.replays) * setup.K * needed
        return np.inf


def learners(setup: str, method: str, M: int, seed: int) -> list[Learner]:
    """The runs behind one point."""
    sizes = range(1, min(M, SAMPLED) + 1) if method == "separate learners" else [M]
    return [Learner(setup, method, size, seed) for size in sizes]


def total(costs: Sequence[float], M: int) -> float:
    """One point, from its learners' costs. Of separate ones, the first is the lonely guest's."""
    return costs[0] + (M - 1) * float(np.mean(costs[1:])) if costs[1:] else costs[0]


def point(setup: str, method: str, M: int, seed: int, progress: Progress) -> float:
    runs = learners(setup, method, M, seed)
    return total([
        run.result(lambda done, i=i: progress((i + done) / len(runs)))  # type: ignore[misc]
        for i, run in enumerate(runs)
    ], M)  # fmt: skip


def measure(run: Callable[[Sequence[Any], str], list[float]], full: bool) -> str:
    """Every point, as JSON: {setup: {method: episodes[seed][i] at MS[i]}}."""
    table: dict[str, dict[str, object]] = {name: {} for name in SETUPS}
    for name, setup in SETUPS.items():
        seeds, sizes = (range(setup.seeds), MS) if full else (range(1), MS[:2])
        for method in METHODS:
            points = [[learners(name, method, M, seed) for M in sizes] for seed in seeds]
            jobs = [job for row in points for runs in row for job in runs]
            costs = dict(zip(jobs, run(jobs, f"{name}, {method}"), strict=True))
            table[name][method] = [
                [
                    round(total([costs[job] for job in runs], M))
                    for M, runs in zip(MS, row, strict=False)
                ]
                for row in points
            ]
    return json.dumps(table).replace("], [", "],\n[").replace("]], ", "]],\n") + "\n"


@cache
def stored() -> dict[str, dict[str, Floats]]:
    """episodes[seed, i] at MS[i], by setup and method."""
    table = json.loads((STORED / "price.json").read_text(encoding="utf-8"))
    return {name: {m: np.array(rows) for m, rows in own.items()} for name, own in table.items()}
