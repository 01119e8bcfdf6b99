"""How long each lab takes to answer a move of K, L, M or δ, and whether memory grows."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import gc
from functools import partial
from statistics import median

import numpy as np
import psutil
from timing import seconds

from omrl_teach import labs


def moves() -> None:
    """One notch either way from the default, with nothing cached, up to the finished PNG."""
    everything = []
    for name in sorted(set(labs.__all__) - {"source", "PlugIn", "AnyWorld"}):
        lab, times = getattr(labs, name)(), []
        for control in (c for c in lab.controls if c.name in ("K", "L", "M", "delta")):
            widget = lab.inputs[control.name]
            home = widget.index
            for index in {max(home - 1, 0), min(home + 1, len(control.values) - 1)} - {home}:
                lab._cache.clear()
                times.append(seconds(partial(setattr, widget, "index", index)))
                widget.index = home
        if times:
            everything.append(median(times))
            print(f"{name}: median {1000 * median(times):.0f} ms", flush=True)
    quick = sum(time < 0.3 for time in everything)
    print(
        f"Median lab: {1000 * median(everything):.0f} ms; {quick} of {len(everything)} under 300 ms"
    )


def memory() -> None:
    lab, rng = labs.Playground(), np.random.default_rng(0)
    for move in range(1, 1001):
        name = rng.choice(["K", "L", "M", "delta", "seed", "phase", "reward"])
        widget = lab.inputs[name]
        if name in ("phase", "reward"):
            widget.value = int(rng.integers(1, widget.max + 1))
        else:
            widget.index = int(rng.integers(min(len(widget.options), 8)))
        if move in (50, 250, 500, 1000):
            gc.collect()
            print(
                f"After {move} moves: {psutil.Process().memory_info().rss / 1e6:.0f} MB", flush=True
            )


if __name__ == "__main__":
    memory()
    moves()
