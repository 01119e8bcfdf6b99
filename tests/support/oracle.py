"""Optimal values by QuantEcon, an implementation that is not ours."""

import warnings

import numpy as np
from quantecon.markov import DiscreteDP, backward_induction


def stationary_values(r, P, H):
    """V₁ (S,) for rewards (S, A) and transitions (S, A, S) that are the same at every step."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # that β = 1 rules out infinite horizons
        return backward_induction(DiscreteDP(np.array(r), np.array(P), 1), H)[0][0]


def layered_values(r, P):
    """The same for rewards (H, S, A), by making the step a part of the state."""
    H, S, A = r.shape
    big = np.zeros((H, S, A, H, S))
    for h in range(H):
        big[h, :, :, (h + 1) % H] = P[h]
    return stationary_values(r.reshape(H * S, A), big.reshape(H * S, A, H * S), H)[:S]
