"""The speed and memory of `learn`. The UCBVI row needs `pip install rlberry-scool`."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import logging
import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np
from timing import report, side_by_side

import omrl_teach as omrl

WORLD = omrl.random_mdp(M=16)


def learning(K: int = 2000, M: int = 16) -> Callable[[], omrl.Run]:
    return partial(omrl.learn, omrl.random_mdp(M=M), K, 16, progress=False)


def plan_every_episode(episodes: int = 32_000) -> None:
    """Algorithm 2's backward induction and nothing else, vectorised over rewards."""
    M, H, S, A = WORLD.rewards.shape
    P, doubt = WORLD.P.reshape(H, S * A, S), np.full((H, S * A), 20 / 64)
    r, policies = WORLD.rewards.reshape(M, H, S * A), np.empty((M, H, S), int)
    for _ in range(episodes):
        V = np.zeros((M, S))
        for h in reversed(range(H)):
            mean = V @ P[h].T
            variance = np.maximum((V * V) @ P[h].T - mean * mean, 0)
            bonus = 0.1 * np.sqrt(variance * doubt[h]) + 0.02 * H * doubt[h]
            Q = np.minimum(r[:, h] + mean + bonus, H).reshape(M, S, A)
            V, policies[:, h] = Q.max(axis=2), Q.argmax(axis=2)


def memory(K: int) -> str:
    tracemalloc.start()
    run = learning(K)()
    held, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    episodes = run.episode_states.nbytes + run.episode_m.nbytes + run.episode_plan.nbytes
    return (
        f"K={K}: holds {held / 1e6:.1f} MB, of which episodes {episodes / 1e6:.1f}; peak "
        f"{peak / 1e6:.1f}"
    )


def against_ucbvi() -> None:
    try:
        from rlberry.envs.finite_mdp import FiniteMDP
        from rlberry_scool.agents.ucbvi import UCBVIAgent
    except ImportError as error:
        print(f"UCBVI: skipped ({error})")
        return
    logging.disable(logging.INFO)
    env = FiniteMDP(
        np.array(WORLD.rewards[0, 0]), np.array(WORLD.P[0])
    )  # it takes one step's tables

    def ucbvi() -> None:
        UCBVIAgent(env, horizon=6, gamma=1.0, stage_dependent=True).fit(budget=227 * 16)

    UCBVIAgent(env, horizon=6, gamma=1.0, stage_dependent=True).fit(budget=2)  # compiles it
    report("UCBVI / learn, 3,632 episodes", *side_by_side(ucbvi, learning(227), rounds=3))


if __name__ == "__main__":
    report(
        "Planning every episode / learn",
        *side_by_side(plan_every_episode, learning(), rounds=3),
    )
    longer, wider, usual = side_by_side(learning(20_000), learning(M=128), learning())
    report("K=20,000 / K=2,000", longer, usual, most=5)
    report("M=128 / M=16", wider, usual, most=4)
    print(memory(2000), memory(20_000), sep="\n")
    against_ucbvi()
