"""A class arrives: `python benchmarks/classroom.py [visitors] [seconds]`, by default 30 in 60.

It starts its own app on loopback, and then the first release's, from this clone's history
(a third argument of 0 leaves that out).
Each visitor opens the playground, picks a seed of their own, moves sliders five times, and checks
that every answer carries their seed and no one else's.
"""

import asyncio
import subprocess
import sys
from pathlib import Path
from shutil import unpack_archive
from statistics import median
from tempfile import TemporaryDirectory
from time import monotonic
from urllib.parse import parse_qsl

import psutil
from timing import report
from tornado.websocket import WebSocketClosedError

sys.path.append(str(Path(__file__).parents[1] / "tests/support"))
from driving import ROOT, Server, app, wait_until
from visitor import Visitor

RELEASE = "7854c93"
MOVES = [
    ("episodes K", "K", 4, "20"),
    ("rewards M", "M", 2, "8"),
    ("phases L", "L", 3, "10"),
    ("episodes K", "K", 6, "100"),
]


async def attend(
    server: Server, seed: int, delay: float
) -> tuple[Visitor, float, float, list[float]]:
    """The visitor; the seconds to their first picture, and until live; and those of each move."""
    await asyncio.sleep(delay)
    start, visitor = monotonic(), Visitor(server)
    await visitor.open("playground")
    widgets = (await visitor.widgets()).items()
    sliders = {state.get("description"): key for key, state in widgets}
    for screen in (key for key, state in widgets if state.get("query") == ""):  # it is asleep
        await visitor.wake(screen)
    opened, waits = monotonic() - start, []
    seen = visitor.previewed - start if visitor.previewed else opened
    for label, name, index, value in [("seed", "seed", seed, str(seed)), *MOVES]:
        await asyncio.sleep(3)
        start = monotonic()
        try:
            state = dict(parse_qsl(await visitor.move(sliders[label], {"index": index})))
        except (ConnectionError, WebSocketClosedError):  # the release drops long-lived sockets
            break
        waits.append(monotonic() - start)
        assert (state["seed"], state[name]) == (str(seed), value), f"visitor {seed} saw {state}"
    return visitor, seen, opened, waits


async def lecture(server: Server, visitors: int, seconds: float) -> tuple[float, float]:
    """The median seconds to the first picture, and until live."""
    arrivals = (attend(server, i + 1, i * seconds / visitors) for i in range(visitors))
    room, seen, opened, waits = zip(*await asyncio.gather(*arrivals), strict=True)
    moves = [wait for some in waits for wait in some]
    kernels = [kernel.memory_full_info() for kernel in server.kernels()]
    assert len(kernels) == visitors
    print(
        f"{visitors} pages opened, none failed: live after a median {median(opened):.1f} s, worst "
        f"{max(opened):.1f} s"
    )
    print(
        f"{len(moves)} of {5 * visitors} moves answered: "
        f"median {median(moves):.2f} s, worst {max(moves):.2f} s"
    )
    print(
        f"Each kernel: {median(k.rss for k in kernels) / 1e6:.0f} MB resident, "
        f"{median(k.uss for k in kernels) / 1e6:.0f} MB its own. "
        f"Server: {psutil.Process(server.process.pid).memory_info().rss / 1e6:.0f} MB"
    )
    await asyncio.gather(*(visitor.leave() for visitor in room))
    return median(seen), median(opened)


def main(visitors: int = 30, seconds: int = 60, compare: int = 1) -> None:
    if not (1 <= visitors <= 49 and 0 <= seconds <= 120):
        sys.exit("Use 1 to 49 visitors and 0 to 120 seconds.")

    def hold_class(**env: str) -> tuple[float, float]:
        with app(env=env) as server:
            medians = asyncio.run(asyncio.wait_for(lecture(server, visitors, seconds), 480))
            wait_until(lambda: not server.kernels())
            print("Every kernel was released.", flush=True)
        return medians

    now = hold_class()
    if not compare:
        return
    with TemporaryDirectory() as old:
        print(f"\nRelease {RELEASE}")
        archive = Path(old, "release.zip")
        subprocess.run(["git", "archive", "-o", archive, RELEASE], cwd=ROOT, check=True)
        unpack_archive(archive, old)
        seen, live = zip(now, hold_class(PYTHONPATH=old), strict=True)
    report("\nTo the first picture, now / release", *seen, most=1 / 5)
    report("Until live, now / release", *live, most=1 / 2)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:4]))
