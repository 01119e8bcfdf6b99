"""A class arrives: `python benchmarks/classroom.py [visitors] [seconds]`, by default 30 in 60.

It starts its own app on loopback, and the last release's, from this clone's history. Visitors go to
each in turn, so that a busy moment hits both alike. With a third argument of 0, all go to ours.
In the playground, each visitor picks a seed of their own, moves sliders five times, and checks that
every answer carries their seed and no one else's. In lesson 05, each reads the first two labs,
while the kernel prepares their next steps.
"""

import asyncio
import sys
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from time import monotonic
from typing import Any, NamedTuple
from urllib.parse import parse_qsl

import psutil
from timing import RELEASE, released, report

sys.path.append(str(Path(__file__).parents[1] / "tests/support"))
from driving import ROOT, Server, app, wait_until
from visitor import Visitor

MOVES = [
    ("episodes K", "K", 4, "20"),
    ("rewards M", "M", 2, "8"),
    ("phases L", "L", 3, "10"),
    ("episodes K", "K", 6, "100"),
]


Visit = tuple[Visitor, float, list[float]]  # with the seconds until live, and those of each move


async def read(server: Server, seed: int, delay: float) -> Visit:
    await asyncio.sleep(delay)
    start, visitor = monotonic(), Visitor(server)
    await visitor.open("05_weights")
    origins = {key: state.get("origin", "") for key, state in (await visitor.widgets()).items()}
    screens = [  # two labs that the last release has too
        next(key for key, origin in origins.items() if origin.startswith(title))
        for title in ("One update", "The neglected")
    ]
    await visitor.wake(screens[0], until="caption")
    opened = monotonic() - start
    await asyncio.sleep(3)
    start = monotonic()
    await visitor.wake(screens[1], until="caption")
    visitor.tell(screens[1], prepare=True)
    waited = monotonic() - start
    await asyncio.sleep(10)
    return visitor, opened, [waited]


async def play(server: Server, seed: int, delay: float) -> Visit:
    await asyncio.sleep(delay)
    start, visitor = monotonic(), Visitor(server)
    await visitor.open("playground")
    widgets = (await visitor.widgets()).items()
    sliders = {state.get("description"): key for key, state in widgets}
    for screen in (key for key, state in widgets if state.get("query") == ""):  # it is asleep
        await visitor.wake(screen)
    opened, waits = monotonic() - start, []
    for label, name, index, value in [("seed", "seed", seed, str(seed)), *MOVES]:
        await asyncio.sleep(3)
        start = monotonic()
        state = dict(parse_qsl(await visitor.move(sliders[label], {"index": index})))
        waits.append(monotonic() - start)
        assert (state["seed"], state[name]) == (str(seed), value), f"visitor {seed} saw {state}"
    return visitor, opened, waits


class Medians(NamedTuple):
    live: float  # seconds
    move: float  # seconds
    memory: float  # the MB that a kernel does not share


def summarize(server: Server, visits: list[Visit]) -> Medians:
    _, opened, waits = zip(*visits, strict=True)
    moves = [wait for some in waits for wait in some]
    kernels = [kernel.memory_full_info() for kernel in server.kernels()]
    assert len(kernels) == len(visits)
    medians = Medians(median(opened), median(moves), median(k.uss for k in kernels) / 1e6)
    print(
        f"{len(visits)} pages opened, none failed: live after a median {medians.live:.1f} s, "
        f"worst {max(opened):.1f} s"
    )
    print(f"{len(moves)} moves answered: median {medians.move:.2f} s, worst {max(moves):.2f} s")
    print(
        f"Each kernel: {median(k.rss for k in kernels) / 1e6:.0f} MB resident, "
        f"{medians.memory:.0f} MB its own. "
        f"Server: {psutil.Process(server.process.pid).memory_info().rss / 1e6:.0f} MB"
    )
    return medians


async def lecture(
    servers: list[Server], attend: Any, visitors: int, seconds: float
) -> list[Medians]:
    count = len(servers)
    arrivals = [
        attend(servers[i % count], seed=i // count + 1, delay=i * seconds / visitors)
        for i in range(visitors)
    ]
    visits = await asyncio.gather(*arrivals)
    medians = [summarize(server, visits[i::count]) for i, server in enumerate(servers)]
    await asyncio.gather(*(visitor.leave() for visitor, _, _ in visits))
    return medians


def hold_class(versions: list[Path], attend: Any, visitors: int, seconds: float) -> list[Medians]:
    with ExitStack() as stack:
        servers = [stack.enter_context(app(env={"PYTHONPATH": folder})) for folder in versions]
        medians = asyncio.run(asyncio.wait_for(lecture(servers, attend, visitors, seconds), 480))
        wait_until(lambda: not any(server.kernels() for server in servers))
    print("Every kernel was released.", flush=True)
    return medians


def main(visitors: int = 30, seconds: int = 60, compare: int = 1) -> None:
    if not (2 <= visitors <= 49 and 0 <= seconds <= 120):
        sys.exit("Use 2 to 49 visitors and 0 to 120 seconds.")
    with ExitStack() as stack:
        versions = [ROOT]
        if compare:
            versions.append(stack.enter_context(released()))
        for name, attend in [("Lesson 05", read), ("The playground", play)]:
            print(f"\n{name}, now and in release {RELEASE}" if compare else f"\n{name}")
            now, *earlier = hold_class(versions, attend, visitors, seconds)
            for then in earlier:
                report("Until live, now / release", now.live, then.live, most=1.2)
                report("A move, now / release", now.move, then.move, most=1.2)
                report("Memory each, now / release", now.memory, then.memory, most=1.2, unit="MB")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:4]))
