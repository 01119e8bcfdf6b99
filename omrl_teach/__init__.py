"""A course on Optimal Multi-Reward Reinforcement Learning (Chen and Zhang).

This import loads the small module, which needs NumPy alone. Read it beside the paper:
1. mdp.py, values.py and simulator.py: a world, its exact values, and playing in it.
2. algorithm/: Algorithms 1–4. Its __init__.py gives the order.
3. learning.py: `learn`, which checks, runs and records. run.py is what comes back.
4. theory.py: the K and L that Theorem 1 asks for.
worlds/ has worlds to try. leaping/ runs the algorithm with K in the billions, and can be skipped.
The course is built on top, in `labs`, `exercises` and lessons/.
"""

from .algorithm.loop import Rules
from .algorithm.settings import CLASSROOM, PAPER, Settings
from .learning import learn
from .mdp import MDP
from .run import Episode, Mixture, Run
from .saving import load, save
from .simulator import rollout
from .theory import schedule
from .values import occupancy, optimal_policies, optimal_values, policy_values
from .worlds.corners import lift, lounge
from .worlds.dirichlet import random_mdp
from .worlds.grid import grid_world
from .worlds.gym import from_gymnasium
from .worlds.lock import lock
from .worlds.vault import vault
from .worlds.wings import two_wings

__version__ = "0.1.0"
__all__ = [
    "CLASSROOM", "MDP", "PAPER", "Episode", "Mixture", "Rules", "Run", "Settings",
    "from_gymnasium", "grid_world", "learn", "lift", "load", "lock", "lounge", "occupancy",
    "optimal_policies", "optimal_values", "policy_values", "random_mdp", "rollout", "save",
    "schedule", "two_wings", "vault",
]  # fmt: skip
