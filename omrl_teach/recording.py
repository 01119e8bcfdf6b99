"""Write a run down phase by phase, and then score its policies against the true P."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from .algorithm.loop import Phase
from .algorithm.stage import Shelf, mean_at_starts
from .checks import Ints
from .mdp import MDP
from .run import MAX_KEPT_STATES, Run
from .values import evaluate


def record(given: dict[str, Any], history: Iterable[Phase], leaps: bool, peek: Callable) -> Run:
    """`given` is the Run's settings. After each phase, `peek` may ask for the run so far."""
    (M, H, S, A), K, L = given["mdp"].rewards.shape, given["K"], given["L"]
    kept = 0 if leaps or K * L * (H + 1) > MAX_KEPT_STATES else L
    count = np.int64 if leaps else np.int32
    book: dict[str, Any] = {
        "p": np.full((L + 1, M), 1 / M),
        "v_plus": np.empty((L, M)),
        "v_minus": np.empty((L, M)),
        "visits": np.empty((L, H, S, A), count),
        "retained": np.empty((L, H, S, A), bool),
        "replay_counts": np.empty((L, H, S, A, S), count),
        "episode_plan": np.empty((kept, K), np.int32),
        "episode_m": np.empty((kept, K), np.min_scalar_type(-M)),
        "episode_states": np.empty((kept, K, H + 1), np.min_scalar_type(-S)),
    }

    def so_far() -> Run:
        rows = {name: array[: len(used) + (name == "p")] for name, array in book.items()}
        return Run(**given | {"L": len(used)}, **rows, **_scores(given["mdp"], K, shelf, used))

    shelf, used = Shelf(), list[tuple[Ints, Ints]]()
    for l, phase in enumerate(history):
        stage, places = phase.stage, shelf.add(phase.stage.plans)
        used.append((places, stage.starts))
        book["p"][l + 1], book["v_plus"][l] = phase.p_next, stage.v_plus
        for name in ("v_minus", "visits", "retained", "replay_counts"):
            book[name][l] = getattr(phase, name)
        if kept:
            book["episode_plan"][l], book["episode_m"][l] = places[stage.plan], stage.m
            book["episode_states"][l] = stage.states
        peek(so_far)
    return so_far()


def _scores(mdp: MDP, K: int, shelf: Shelf, used: list[tuple[Ints, Ints]]) -> dict[str, Any]:
    """`used` has each phase's plans d (D,) and their starts (D, S). The true P enters here."""
    plans, episodes = shelf.plans(), [starts.sum(axis=1) for _, starts in used]
    V1 = evaluate(mdp.P, mdp.rewards, plans)
    phase = np.repeat(np.arange(len(used)), [len(d) for d, _ in used])
    return {
        "v_true": np.array([mean_at_starts(V1[d], starts) for d, starts in used]),
        "v_mu": np.array([starts.sum(axis=1) @ (V1[d] @ mdp.mu) / K for d, starts in used]),
        "start_counts": np.array([starts.sum(axis=0) for _, starts in used]),
        "plans": plans,
        "usage": np.column_stack([phase, np.hstack([d for d, _ in used]), np.hstack(episodes)]),
    }
