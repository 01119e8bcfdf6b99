"""Gymnasium's tabular environments (FrozenLake, CliffWalking, Taxi) as worlds."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..checks import Floats, numbers, whole
from ..mdp import MDP, Layout, check_size, numbered

ARROWS = {"FrozenLakeEnv": "←↓→↑", "CliffWalkingEnv": "↑→↓←"}


def from_gymnasium(env: Any, H: int = 20, extra_rewards: Iterable[ArrayLike] = ()) -> MDP:
    """The world of `gymnasium.make(...)`. Reward 0 is the environment's own, as an expectation.

    A state in which an episode ends becomes absorbing, with an original reward of 0. Rewards
    outside [0, 1] are rescaled, and `mdp.layout.note` gives the map. Each extra reward has shape
    (S,), (S, A) or (H, S, A).
    """
    core, H = getattr(env, "unwrapped", env), whole("H", H)
    table, mu = getattr(core, "P", None), getattr(core, "initial_state_distrib", None)
    if not isinstance(table, dict) or mu is None:
        raise TypeError(
            f"{type(core).__name__} has no transition table (P and initial_state_distrib). "
            "Pass a tabular environment, such as gymnasium.make('FrozenLake-v1')."
        )
    if getattr(core, "fickle_passenger", False):
        raise ValueError(
            "Taxi's table leaves the fickle passenger out; use fickle_passenger=False."
        )
    S, A = len(table), len(table[0])
    extras = [_extra(f"extra_rewards[{i}]", r, H, S, A) for i, r in enumerate(extra_rewards)]
    check_size(S, A, H, 1 + len(extras))
    P, own, note = _read_table(table, S, A)
    rewards = np.stack([np.broadcast_to(own, (H, S, A)), *extras])
    actions = tuple(ARROWS.get(type(core).__name__, "")) or numbered(A, start=0)
    names = ("the environment's own", *(f"extra {i}" for i in numbered(len(extras))))
    layout = Layout(numbered(S, start=0), actions, names, note=note)
    if type(core).__name__ in ARROWS:
        columns = core.ncol if hasattr(core, "ncol") else core.shape[1]
        cells = tuple(divmod(s, int(columns)) for s in range(S))
        layout = Layout(("",) * S, actions, names, cells, note)
    return MDP(np.broadcast_to(P, (H, S, A, S)), rewards, mu, layout)


def _read_table(table: Any, S: int, A: int) -> tuple[Floats, Floats, str]:
    """P (S, A, S), the expected reward (S, A) in [0, 1], and how it was rescaled."""
    moves = [(s, a, *move) for s in range(S) for a in range(A) for move in table[s][a] if move[0]]
    terminal = {to for _, _, _, to, _, ends in moves if ends}
    P, r, paid = np.zeros((S, A, S)), np.zeros((S, A)), {0.0} if terminal else set()
    for s in terminal:
        P[s, :, s] = 1
    for s, a, chance, to, reward, _ in moves:
        if s not in terminal:
            P[s, a, to] += chance
            r[s, a] += chance * reward
            paid.add(reward)
    low, high = min(paid), max(paid)
    if low >= 0 and high <= 1:
        return P, r.clip(0, 1), "Rewards are unchanged."
    span = high - low or 1
    note = f"Rewards are rescaled: r becomes (r {'+' if low < 0 else '−'} {abs(low):g}) / {span:g}."
    return P, ((r - low) / span).clip(0, 1), note


def _extra(name: str, reward: ArrayLike, H: int, S: int, A: int) -> Floats:
    shapes = {(S,): "S", (S, A): "S, A", (H, S, A): "H, S, A"}
    if np.shape(reward) not in shapes:
        raise ValueError(f"{name} has shape {np.shape(reward)}; use one of {list(shapes)}.")
    r = numbers(name, reward, shapes[np.shape(reward)])
    return np.broadcast_to(r[:, None] if r.ndim == 1 else r, (H, S, A))
