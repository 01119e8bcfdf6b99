"""A control: take every action at random, then plan on the estimate."""

import numpy as np
from numpy.random import Generator

from ...checks import Floats, Ints
from ...simulator import Simulator
from .common import Answer, gather, plan_on


def wander(world: Simulator, episodes: int, rng: Generator) -> Ints:
    """Counts (H, S, A, S) from uniform actions: each episode follows a newly drawn policy."""
    policies = rng.integers(world.A, size=(episodes, world.H, world.S), dtype=np.int16)
    return gather(world, policies, np.arange(episodes))


def solve(world: Simulator, rewards: Floats, budget: int, rng: Generator) -> Answer:
    return plan_on(wander(world, budget, rng), rewards)
