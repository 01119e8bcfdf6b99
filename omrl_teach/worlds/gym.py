"""Gymnasium's tabular environments (FrozenLake, CliffWalking, Taxi) as worlds."""

from collections.abc import Iterable, Iterator
from copy import copy, deepcopy
from numbers import Integral
from typing import Any
from warnings import warn

import numpy as np
from numpy.typing import ArrayLike

from .. import converting
from ..checks import Floats, numbers, whole
from ..mdp import MDP, Layout, check_size, numbered

ARROWS = {"FrozenLakeEnv": "←↓→↑", "CliffWalkingEnv": "↑→↓←"}
# Gymnasium's wrappers that only watch. Trying these out would open windows and write files.
WATCHERS = ("TimeLimit", "OrderEnforcing", "PassiveEnv", "Record", "Render", "Human", "Autoreset")


def from_gymnasium(env: Any, H: int = 20, extra_rewards: Iterable[ArrayLike] = ()) -> MDP:
    """The world of `gymnasium.make(...)`. Reward 0 is the environment's own, as an expectation.

    A state in which an episode ends becomes absorbing, with an original reward of 0; if play
    also passes through it, the ending moves lead to an added state instead. Rewards outside
    [0, 1] are rescaled. `mdp.layout.note` reports both. Each extra reward has shape (S,), (S, A)
    or (H, S, A).
    """
    core, H = getattr(env, "unwrapped", env), whole("H", H)
    table = getattr(core, "P", None)
    mu = getattr(core, "initial_state_distrib", getattr(core, "isd", None))
    if isinstance(table, list | tuple):
        table = dict(enumerate(table))
    if (
        not isinstance(table, dict)
        or not table
        or mu is None
        or set(table) != set(range(len(table)))
    ):
        raise TypeError(
            f"{type(core).__name__} has no transition table (P[s][a] for s = 0, 1, …, and "
            "initial_state_distrib or isd). Pass one such as gymnasium.make('FrozenLake-v1')."
        )
    if getattr(core, "fickle_passenger", False):
        raise ValueError("Taxi's table leaves the fickle passenger out; set it to False.")
    S, A = len(table), len(table[0])
    extras = [_extra(f"extra_rewards[{i}]", r, H, S, A) for i, r in enumerate(extra_rewards)]
    check_size(S, A, H, 1 + len(extras))
    moves = _moves(table, S, A)
    live = _live(moves, set(np.flatnonzero(mu)))
    P, own, note = _read_table(moves, live, S, A)
    if changers := ", ".join(_changers(env, [(s, a) for s in sorted(live) for a in range(A)])):
        warning = f"{changers} may change rewards or moves, but this world is the unwrapped table."
        warn(f"{warning} Edit env.unwrapped.P, or pass extra_rewards, instead.", stacklevel=2)
        note += f" Warning: {warning}"
    end = (0, len(P) - S)  # the padding for an added end state, where extra rewards pay nothing
    extras = [np.pad(r, [(0, 0), end, (0, 0)]) for r in extras]
    rewards = np.stack([np.broadcast_to(own, (H, *own.shape)), *extras])
    columns = _columns(core, S, A)
    actions = tuple(ARROWS[type(core).__name__]) if columns else numbered(A, start=0)
    names = ("the environment's own", *(f"extra {i}" for i in numbered(len(extras))))
    layout = Layout(numbered(S, start=0) + ("end",) * end[1], actions, names, note=note)
    if columns and len(P) == S:
        cells = tuple(divmod(s, columns) for s in range(S))
        layout = Layout(("",) * S, actions, names, cells, note)
    return MDP(np.broadcast_to(P, (H, *P.shape)), rewards, np.pad(mu, end), layout)


def _moves(table: dict[int, Any], S: int, A: int) -> list[Any]:
    """(s, a, chance, next state, reward, ends) for every move that can happen."""
    moves = []
    for s, a in np.ndindex(S, A):
        try:
            row = [(s, a, chance, to, reward, ends) for chance, to, reward, ends in table[s][a]]
        except (TypeError, ValueError, LookupError):
            raise ValueError(
                f"P[{s}][{a}] must list (chance, next state, reward, ends), as Gymnasium's do. "
                "For a P of another form, use omrl_teach.MDP, which says how to convert it."
            ) from None
        moves += [move for move in row if move[2]]
    return moves


def _columns(core: Any, S: int, A: int) -> int:
    """The width of one of Gymnasium's grids, or 0. A user's class may share only its name."""
    if type(core).__name__ not in ARROWS or A != 4:
        return 0
    match getattr(core, "ncol", None), getattr(core, "shape", None):
        case (Integral() as columns, _) | (_, (_, Integral() as columns)):
            return int(columns) if int(columns) > 0 and S % int(columns) == 0 else 0
    return 0


def _live(moves: list[Any], live: set[Any]) -> set[Any]:
    """The states in which an episode that starts in `live` can still be running."""
    while more := {to for s, _, _, to, _, ends in moves if s in live and not ends} - live:
        live |= more
    return live


def _read_table(moves: list[Any], live: set[Any], S: int, A: int) -> tuple[Floats, Floats, str]:
    """P (S, A, S), the expected reward (S, A) in [0, 1], and what was changed on the way."""
    busy = live & {s for s, _, _, to, reward, _ in moves if to != s or reward}
    moves = [(s, a, p, S if ends and to in busy else to, r, ends) for s, a, p, to, r, ends in moves]
    terminal = {to for _, _, _, to, _, ends in moves if ends}
    note = f" Episodes end in an added state, {S}." * (S in terminal)
    S += S in terminal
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
        return P, r.clip(0, 1), "Rewards are unchanged." + note
    span = high - low or 1
    line = f"(r {'+' if low < 0 else '−'} {abs(low):g}) / {span:g}"
    return P, ((r - low) / span).clip(0, 1), f"Rewards are rescaled: r becomes {line}.{note}"


def _changers(env: Any, rows: list[tuple[int, int]]) -> Iterator[str]:
    """The wrappers whose copies play differently from the bare environment's on the same dice."""
    while hasattr(env, "env"):
        kind = type(env)
        if not (kind.__module__.startswith("gym") and kind.__name__.startswith(WATCHERS)):
            bare, inner = copy(env.unwrapped), copy(env.unwrapped)
            try:
                same = _trial(deepcopy(env, {id(env.env): inner}), rows) == _trial(bare, rows)
            except Exception:  # it cannot be tried, so it cannot be cleared
                same = kind.step.__qualname__ in ("Wrapper.step", "ObservationWrapper.step")
            if not same:
                yield kind.__name__
        env = env.env


def _trial(env: Any, rows: list[tuple[int, int]]) -> list[Any]:
    """Starts, rewards, endings and next states, from at least 2,000 steps that try every row."""
    core, seen = env.unwrapped, []
    core.render_mode = None
    env.reset(seed=0)
    for s, a in rows * (2 + 2000 // len(rows)):
        start, core.s = core.s, s
        _, reward, ends, *_ = env.step(a)
        seen.append((start, reward, ends, core.s))
        if ends:
            env.reset()
    return seen


def _extra(name: str, reward: ArrayLike, H: int, S: int, A: int) -> Floats:
    shapes = {(S,): "S", (S, A): "S, A", (H, S, A): "H, S, A"}
    converting.refuse_sparse(name, reward)
    if np.shape(reward) not in shapes:
        raise ValueError(f"{name} has shape {np.shape(reward)}; use one of {list(shapes)}.")
    r = numbers(name, reward, shapes[np.shape(reward)])
    converting.refuse_out_of_range(name, r)
    return np.broadcast_to(r[:, None] if r.ndim == 1 else r, (H, S, A))
