"""A course on Optimal Multi-Reward Reinforcement Learning (Chen and Zhang)."""

from .algorithm.loop import Rules
from .algorithm.settings import CLASSROOM, PAPER, Settings
from .learning import learn
from .mdp import MDP
from .run import Episode, Mixture, Run
from .saving import load, save
from .simulator import rollout
from .values import occupancy, optimal_policies, optimal_values, policy_values
from .worlds.dirichlet import random_mdp
from .worlds.grid import grid_world
from .worlds.gym import from_gymnasium
from .worlds.wings import two_wings

__version__ = "0.1.0"
__all__ = [
    "CLASSROOM", "MDP", "PAPER", "Episode", "Mixture", "Rules", "Run", "Settings",
    "from_gymnasium", "grid_world", "learn", "load", "occupancy", "optimal_policies",
    "optimal_values", "policy_values", "random_mdp", "rollout", "save", "two_wings",
]  # fmt: skip
