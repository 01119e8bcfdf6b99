"""The paper's Algorithm 1, fitted to a budget."""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from ...algorithm.loop import phases
from ...algorithm.settings import Settings
from ...algorithm.stage import Shelf, Stage
from ...checks import Floats
from ...simulator import Simulator
from .common import DELTA, Answer


def split(episodes: int, ratio: float) -> tuple[int, int]:
    """K and L with K·L ≤ episodes and K/L near `ratio`. The theorem, too, keeps K/L about fixed."""
    L = max(1, round((episodes / ratio) ** 0.5))
    return episodes // L, L


def mix(stages: Sequence[Stage]) -> Answer:
    """The uniform mixture of every episode's counterfactual policies."""
    shelf = Shelf()
    episodes = np.bincount(np.concatenate([shelf.add(stage.plans)[stage.plan] for stage in stages]))
    return Answer(shelf.plans(), episodes / episodes.sum())


def solve(
    world: Simulator, rewards: Floats, budget: int, rng: Generator, settings: Settings, ratio: float
) -> Answer:
    K, L = split(budget // (1 + settings.replays), ratio)
    return mix([phase.stage for phase in phases(world, rewards, K, L, DELTA, settings, rng)])
