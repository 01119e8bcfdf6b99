"""A class arrives: `python benchmarks/classroom.py [visitors] [seconds]`, by default 30 in 60.

It starts its own app on loopback, and then the last release's, from this clone's history
(a third argument of 0 leaves that out).
In the playground, each visitor picks a seed of their own, moves sliders five times, and checks that
every answer carries their seed and no one else's. In lesson 05, each reads the first two labs,
while the kernel prepares their next steps.
"""

import asyncio
import subprocess
import sys
from pathlib import Path
from shutil import unpack_archive
from statistics import median
from tempfile import TemporaryDirectory
from time import monotonic
from typing import Any
from urllib.parse import parse_qsl

import psutil
from timing import report

sys.path.append(str(Path(__file__).parents[1] / "tests/support"))
from driving import ROOT, Server, app, wait_until
from visitor import Visitor

RELEASE = "7df3d9e"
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
    screens = [key for key, state in (await visitor.widgets()).items() if "origin" in state]
    await visitor.wake(screens[0], until="caption")
    opened = monotonic() - start
    await asyncio.sleep(3)
    start = monotonic()
    await visitor.wake(screens[1], until="caption")
    visitor.tell(screens[1], prepare=True)  # the release ignores it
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


async def lecture(
    server: Server, attend: Any, visitors: int, seconds: float
) -> tuple[float, float]:
    """The median seconds until live, and the median MB that a kernel does not share."""
    arrivals = (attend(server, i + 1, i * seconds / visitors) for i in range(visitors))
    room, opened, waits = zip(*await asyncio.gather(*arrivals), strict=True)
    moves = [wait for some in waits for wait in some]
    kernels = [kernel.memory_full_info() for kernel in server.kernels()]
    assert len(kernels) == visitors
    print(
        f"{visitors} pages opened, none failed: live after a median {median(opened):.1f} s, worst "
        f"{max(opened):.1f} s"
    )
    print(f"{len(moves)} moves answered: median {median(moves):.2f} s, worst {max(moves):.2f} s")
    print(
        f"Each kernel: {median(k.rss for k in kernels) / 1e6:.0f} MB resident, "
        f"{median(k.uss for k in kernels) / 1e6:.0f} MB its own. "
        f"Server: {psutil.Process(server.process.pid).memory_info().rss / 1e6:.0f} MB"
    )
    await asyncio.gather(*(visitor.leave() for visitor in room))
    return median(opened), median(k.uss for k in kernels) / 1e6


def main(visitors: int = 30, seconds: int = 60, compare: int = 1) -> None:
    if not (1 <= visitors <= 49 and 0 <= seconds <= 120):
        sys.exit("Use 1 to 49 visitors and 0 to 120 seconds.")

    def hold_class(attend: Any, **env: str) -> tuple[float, float]:
        with app(env=env) as server:
            medians = asyncio.run(asyncio.wait_for(lecture(server, attend, visitors, seconds), 480))
            wait_until(lambda: not server.kernels())
            print("Every kernel was released.", flush=True)
        return medians

    with TemporaryDirectory() as old:
        archive = Path(old, "release.zip")
        if compare:
            subprocess.run(["git", "archive", "-o", archive, RELEASE], cwd=ROOT, check=True)
            unpack_archive(archive, old)
        for name, attend in [("Lesson 05", read), ("The playground", play)]:
            print(f"\n{name}")
            live, memory = hold_class(attend)
            if compare:
                print(f"\n{name}, in release {RELEASE}")
                live_then, memory_then = hold_class(attend, PYTHONPATH=old)
                report("Until live, now / release", live, live_then, most=1.2)
                report("Memory each, now / release", memory, memory_then, most=1.2, unit="MB")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:4]))
