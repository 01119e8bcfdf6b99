"""`learn`: check the arguments, run Algorithm 1, and score what it did against the true P."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np

from .algorithm.loop import PAPER_RULES, Rules, phases
from .algorithm.settings import CLASSROOM, Settings
from .algorithm.stage import Shelf, mean_at_starts
from .checks import fits, probability, whole
from .mdp import MDP
from .run import MAX_KEPT_STATES, Run
from .simulator import seeded
from .values import evaluate

Progress = bool | Callable[[float], object]


def learn(
    mdp: MDP,
    K: int = 100,
    L: int = 30,
    delta: float = 0.1,
    settings: Settings = CLASSROOM,
    seed: int = 0,
    *,
    rules: Rules = PAPER_RULES,
    progress: Progress = True,
) -> Run:
    """Run Algorithm 1 for L phases of K learning episodes. The same seed gives the same run.

    A run that lasts over two seconds shows a progress bar, and Ctrl-C stops it. `progress`
    may also be False, or a function that is told the fraction done.

    >>> from omrl_teach import two_wings
    >>> learn(two_wings(), K=20, L=5).episodes_used
    900
    """
    kinds = [("mdp", mdp, MDP), ("settings", settings, Settings), ("rules", rules, Rules)]
    for name, value, kind in kinds:
        if not isinstance(value, kind):
            raise TypeError(f"{name} must be an omrl_teach.{kind.__name__}, not {value!r:.60}.")
    K, L, seed = whole("K", K), whole("L", L, most=100_000), whole("seed", seed, least=0)
    delta = probability("delta", delta)
    _check_size(mdp, K, L)
    M, H, S, A = mdp.rewards.shape

    p, v_plus, v_minus = np.full((L + 1, M), 1 / M), np.empty((L, M)), np.empty((L, M))
    visits, retained = np.empty((L, H, S, A), np.int32), np.empty((L, H, S, A), bool)
    replay_counts = np.empty((L, H, S, A, S), np.int32)
    kept = L if K * L * (H + 1) <= MAX_KEPT_STATES else 0
    episode_plan = np.empty((kept, K), np.int32)
    episode_m = np.empty((kept, K), np.min_scalar_type(-M))
    episode_states = np.empty((kept, K, H + 1), np.min_scalar_type(-S))
    shelf, used = Shelf(), []

    with _watcher(progress, (1 + settings.replays) * K * L) as watch:
        world, rng = seeded(mdp, seed, watch=watch)
        for l, phase in enumerate(phases(world, mdp.rewards, K, L, delta, settings, rng, rules)):
            stage = phase.stage
            p[l + 1], v_plus[l], v_minus[l] = phase.p_next, stage.v_plus, phase.v_minus
            visits[l], retained[l] = phase.visits, phase.retained
            replay_counts[l] = phase.replay_counts
            places = shelf.add(stage.plans)
            used.append((places, stage.starts))
            if kept:
                episode_plan[l], episode_m[l] = places[stage.plan], stage.m
                episode_states[l] = stage.states

    plans = shelf.plans()
    V1 = evaluate(mdp.P, mdp.rewards, plans)  # the true P enters here, after the learning
    return Run(
        mdp, K, L, delta, settings, seed, p, v_plus, v_minus,
        v_true=np.array([mean_at_starts(V1[d], starts) for d, starts in used]),
        v_mu=np.array([starts.sum(axis=1) @ (V1[d] @ mdp.mu) / K for d, starts in used]),
        visits=visits,
        retained=retained,
        replay_counts=replay_counts,
        start_counts=np.array([starts.sum(axis=0) for _, starts in used]),
        plans=plans,
        usage=np.vstack([
            np.column_stack([np.full(len(d), l), d, starts.sum(axis=1)])
            for l, (d, starts) in enumerate(used)
        ]),
        episode_plan=episode_plan,
        episode_m=episode_m,
        episode_states=episode_states,
    )  # fmt: skip


def _check_size(mdp: MDP, K: int, L: int) -> None:
    M, H, S, A = mdp.rewards.shape
    most_plans = min(K * L, 1 + H * S * A * (K * L).bit_length())
    fits("One phase's episodes, K·(H + 1),", K * (H + 1), 20_000_000)
    fits("The number of learning episodes, K·L,", K * L, 1_000_000_000)
    fits("The record of replay counts, L·H·S·A·S,", L * H * S * A * S, 300_000_000)
    fits("The record of values, L·M,", L * M, 20_000_000)
    fits("The record of plans, up to K·L of M·H·S actions each,", most_plans * M * H * S, 10**9)


@contextmanager
def _watcher(progress: Progress, total: int) -> Iterator[Callable[[int], object]]:
    if callable(progress):
        yield lambda episodes: progress(episodes / total)
    elif progress:
        from tqdm import tqdm  # here, so that importing the package loads NumPy alone

        with tqdm(total=total, unit=" episodes", unit_scale=True, delay=2, leave=False) as bar:
            yield lambda episodes: bar.update(episodes - bar.n)
    else:
        yield lambda episodes: None
