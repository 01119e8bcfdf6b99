"""Timing two things side by side, and printing the ratio against its target."""

from collections.abc import Callable
from statistics import median
from time import perf_counter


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
