"""The price of exploration: the episodes that each method needs, against the vault's doors."""

import json
from dataclasses import asdict, dataclass
from functools import cache
from typing import Any

import numpy as np

from ..algorithm.settings import CLASSROOM, PAPER
from ..checks import Floats
from ..worlds.vault import vault
from . import costs, results
from .price import OFF, ON, PRINTED_KS, RANDOM, SETUPS, TUNING_SEED, VAULT, Run

DOORS = [4, 8, 12, 16, 20, 24]
M = 32
TARGET = SETUPS[VAULT].target
SEEDS = 4
TUNING_DOORS = DOORS[-1]  # a K that is too small cannot finish here within L phases
IN_CLASS = "classroom constants"
KS = {ON: PRINTED_KS, OFF: PRINTED_KS, IN_CLASS: [10**3, 10**4, 10**5]}
RACERS = {"our variant": "practical", "Ménard et al.": "menard"}  # with their keys in the race
METHODS = (ON, OFF, IN_CLASS, RANDOM, *RACERS)
MOST = 2**18  # the racers play every episode, so they cannot go much further


@dataclass(frozen=True)
class Attempt:
    method: str
    doors: int
    seed: int
    K: int

    @property
    def key(self) -> str:
        return json.dumps(asdict(self))

    @property
    def budget(self) -> int:
        return self.doors  # the runner starts with the longest

    def course(self) -> costs.Course:
        mdp = vault(M, self.doors)
        if self.method == ON:
            return costs.weighted(mdp, PAPER, self.K, self.seed)
        if self.method == OFF:
            return costs.unweighted(mdp, PAPER, self.K, self.seed)
        if self.method == IN_CLASS:
            return costs.weighted(mdp, CLASSROOM, self.K, self.seed)
        if self.method == RANDOM:
            return costs.random_actions(mdp, self.seed)
        key = RACERS[self.method]
        knobs = results.tuned(results.stored("tuning"), key, "lock")  # the race's nearest world
        return costs.racer(mdp, key, knobs, self.seed, MOST)

    def result(self) -> float:
        return costs.cost(self.course(), TARGET)


def tuning(run: Run) -> dict[str, list[float]]:
    """For each method that has phases, the cost at each K of its grid."""
    return {
        method: run([Attempt(method, TUNING_DOORS, TUNING_SEED, K) for K in Ks], "Choosing K")
        for method, Ks in KS.items()
    }


def best_K(method: str, tried: dict[str, list[float]]) -> int:
    return KS[method][int(np.argmin(tried[method]))] if method in KS else 0


def measure(run: Run, full: bool, tune: bool = False) -> str:
    """Every point, as JSON. A quick run has one seed, and the fewest doors."""
    tried = tuning(run) if tune else _file()["tuning"]
    seeds = range(SEEDS if full else 1)
    sizes = DOORS if full else DOORS[:1]
    episodes = {}
    for method in METHODS:
        K = best_K(method, tried)
        jobs = [Attempt(method, doors, seed, K) for seed in seeds for doors in sizes]
        episodes[method] = np.reshape(run(jobs, method), (len(seeds), -1)).tolist()
    return costs.to_json({"tuning": tried, "episodes": episodes})


@cache
def _file() -> dict[str, Any]:
    return dict(json.loads((results.STORED / "doors.json").read_text(encoding="utf-8")))


def stored() -> dict[str, Floats]:
    """episodes[seed, i] at DOORS[i], by method."""
    return {method: np.array(rows, float) for method, rows in _file()["episodes"].items()}


def chosen_K(method: str) -> int:
    return best_K(method, _file()["tuning"])
