"""A class arrives: `python benchmarks/classroom.py [visitors] [seconds]`, by default 30 in 60.

It starts its own app on loopback. Each visitor opens the playground, picks a seed of their own,
moves sliders five times, and checks that every answer carries their seed and no one else's.
"""

import asyncio
import sys
from pathlib import Path
from statistics import median
from time import monotonic
from urllib.parse import parse_qsl

import psutil

sys.path.append(str(Path(__file__).parents[1] / "tests/support"))
from driving import Server, app, wait_until
from visitor import Visitor

MOVES = [
    ("episodes K", "K", 4, "20"),
    ("rewards M", "M", 2, "8"),
    ("phases L", "L", 3, "10"),
    ("episodes K", "K", 6, "100"),
]


async def attend(server: Server, seed: int, delay: float) -> tuple[Visitor, float, list[float]]:
    """The visitor, the seconds that their page took, and the seconds that each move took."""
    await asyncio.sleep(delay)
    start, visitor = monotonic(), Visitor(server)
    await visitor.open("playground")
    sliders = {state.get("description"): key for key, state in (await visitor.widgets()).items()}
    opened, waits = monotonic() - start, []
    for label, name, index, value in [("seed", "seed", seed, str(seed)), *MOVES]:
        await asyncio.sleep(3)
        start = monotonic()
        state = dict(parse_qsl(await visitor.move(sliders[label], {"index": index})))
        waits.append(monotonic() - start)
        assert (state["seed"], state[name]) == (str(seed), value), f"visitor {seed} saw {state}"
    return visitor, opened, waits


async def lecture(server: Server, visitors: int, seconds: float) -> None:
    arrivals = (attend(server, i + 1, i * seconds / visitors) for i in range(visitors))
    room, opened, waits = zip(*await asyncio.gather(*arrivals), strict=True)
    moves = [wait for some in waits for wait in some]
    kernels = [kernel.memory_full_info() for kernel in server.kernels()]
    assert len(kernels) == visitors
    print(
        f"{visitors} pages opened, none failed: median {median(opened):.1f} s, worst "
        f"{max(opened):.1f} s"
    )
    print(f"{len(moves)} moves: median {median(moves):.2f} s, worst {max(moves):.2f} s")
    print(
        f"Each kernel: {median(k.rss for k in kernels) / 1e6:.0f} MB resident, "
        f"{median(k.uss for k in kernels) / 1e6:.0f} MB its own. "
        f"Server: {psutil.Process(server.process.pid).memory_info().rss / 1e6:.0f} MB"
    )
    await asyncio.gather(*(visitor.leave() for visitor in room))


def main(visitors: int = 30, seconds: int = 60) -> None:
    if not (1 <= visitors <= 49 and 0 <= seconds <= 120):
        sys.exit("Use 1 to 49 visitors and 0 to 120 seconds.")
    with app() as server:
        asyncio.run(asyncio.wait_for(lecture(server, visitors, seconds), timeout=480))
        wait_until(lambda: not server.kernels())
        print("Every kernel was released.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:3]))
