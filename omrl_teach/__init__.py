"""A course on Optimal Multi-Reward Reinforcement Learning (Chen and Zhang).

This import loads the small module, which needs NumPy alone. Read it beside the paper:
1. mdp.py, values.py and simulator.py: a world, its exact values, and playing in it.
2. learning.py: `learn`, which checks, runs and records.
3. algorithm/loop.py is Algorithm 1. Then model.py and optimism.py (Algorithm 2), replay.py (3),
   evaluation.py (4) and weights.py, in the same folder.
4. run.py, what comes back; and theory.py, the K and L that Theorem 1 asks for.
5. algorithm/leaping.py, leaps.py and flows.py: the same process as counts, for K in the billions.
worlds/ has worlds to try. The course is built on top, in `labs`, `exercises` and lessons/.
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
from .worlds.wings import two_wings

__version__ = "0.1.0"
__all__ = [
    "CLASSROOM", "MDP", "PAPER", "Episode", "Mixture", "Rules", "Run", "Settings",
    "from_gymnasium", "grid_world", "learn", "lift", "load", "lock", "lounge", "occupancy",
    "optimal_policies", "optimal_values", "policy_values", "random_mdp", "rollout", "save",
    "schedule", "two_wings",
]  # fmt: skip
