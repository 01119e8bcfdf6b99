"""Small worlds for tests."""

import numpy as np

import omrl_teach as omrl


def awkward_mdp(S=3, A=2, H=3, M=2, seed=0):
    """A random start, rewards that depend on the action, and a last state that is never reached."""
    rng = np.random.default_rng(seed)
    P, mu = np.zeros((H, S, A, S)), np.zeros(S)
    reached = max(S - 1, 1)
    P[..., :reached] = rng.dirichlet(np.ones(reached), (H, S, A))
    mu[:reached] = rng.dirichlet(np.ones(reached))
    return omrl.MDP(P, rng.random((M, H, S, A)), mu)
