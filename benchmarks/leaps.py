"""Leaps against episodes, and the memory of a page that has run the theorem's schedule."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

from timing import report, side_by_side

import omrl_teach as omrl

sys.path.append(str(Path(__file__).parents[1] / "tests/support"))
from driving import NO_PROXY, app

HOTEL, RANDOM = omrl.two_wings(32), omrl.random_mdp()


def printed(mdp: omrl.MDP, K: int, L: int, keep: bool = False) -> Callable[[], omrl.Run]:
    return partial(omrl.learn, mdp, K, L, 0.1, omrl.PAPER, progress=False, keep_episodes=keep)


def peak(pid: int) -> float:
    """The most megabytes that a process has held. This needs Linux."""
    return int(Path(f"/proc/{pid}/status").read_text().split("VmHWM:")[1].split()[0]) / 1000


if __name__ == "__main__":
    plan, Ks = omrl.schedule(HOTEL, 0.1), (2000, 20_000)
    leaping, *walking = side_by_side(
        printed(HOTEL, plan.K, plan.L), *(printed(HOTEL, K, 16, keep=True) for K in Ks), rounds=3
    )
    print(f"The hotel's schedule, {plan.episodes:,} episodes: {leaping:.2f} s")
    for K, seconds in zip(Ks, walking, strict=True):
        as_long = seconds * plan.episodes / (9 * K * 16)
        report(f"At the rate of episodes with K={K}, L=16 / leaps", as_long, leaping, least=30_000)
    times = side_by_side(printed(HOTEL, 10**9, 50), printed(HOTEL, 10**6, 50), rounds=3)
    report("K=10⁹ / K=10⁶", *times, most=2)
    plan, short = omrl.schedule(RANDOM, 0.1), partial(omrl.learn, RANDOM, 2000, 16, progress=False)
    times = side_by_side(printed(RANDOM, plan.K, plan.L), short, rounds=3)
    report("The random world's schedule / K=2000, L=16", *times, most=25)
    with app() as server, NO_PROXY.open(server.page("07_theorem"), timeout=300) as page:
        page.read()
        held = [peak(process.pid) for process in [server.process, *server.kernels()]]
        print(f"Lesson 07, server and kernel at their peaks: {sum(held):.0f} MB (at most 450)")
