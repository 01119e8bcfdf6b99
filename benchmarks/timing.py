"""Timing two things side by side, and printing the ratio against its target."""

import subprocess
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from shutil import unpack_archive
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

RELEASE = "134a168"


@contextmanager
def released() -> Iterator[Path]:
    """A folder that holds the last release, from this clone's history."""
    with TemporaryDirectory() as folder:
        archive = Path(folder, "release.zip")
        command = ["git", "archive", "-o", str(archive), RELEASE]
        subprocess.run(command, cwd=Path(__file__).parents[1], check=True)
        unpack_archive(archive, folder)
        yield Path(folder)


def seconds(work: Callable[[], object]) -> float:
    start = perf_counter()
    work()
    return perf_counter() - start


def side_by_side(*works: Callable[[], object], rounds: int = 5) -> list[float]:
    """Median seconds of each. They take turns, so that a busy moment hits them alike."""
    times = [[seconds(work) for work in works] for _ in range(rounds)]
    return [median(column) for column in zip(*times, strict=True)]


def report(
    name: str,
    top: float,
    bottom: float,
    least: float = 0,
    most: float = float("inf"),
    unit: str = "s",
) -> None:
    line = f"{name}: {top:.3f} {unit} / {bottom:.3f} {unit} = {top / bottom:.2f}"
    if least or most < float("inf"):
        target = f"at least {least}" if least else f"at most {most:.2g}"
        line += f" ({target}: {'met' if least <= top / bottom <= most else 'MISSED'})"
    print(line, flush=True)
