"""The worlds that labs offer by name."""

from dataclasses import replace

from ..mdp import MDP
from ..worlds.dirichlet import random_mdp
from ..worlds.grid import MAPS, grid_world
from ..worlds.wings import two_wings

WORLDS = ["two wings", "random", *MAPS]


def named_world(name: str, M: int) -> MDP:
    """A map has as many rewards as goal letters, and keeps the first M."""
    if name not in MAPS:
        return two_wings(M) if name == "two wings" else random_mdp(M=M)
    grid = grid_world(MAPS[name])
    layout = replace(grid.layout, rewards=grid.layout.rewards[:M])
    return MDP(grid.P, grid.rewards[:M], grid.mu, layout)
