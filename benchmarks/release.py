"""`learn` today against release 7df3d9e, which it takes from this clone's history."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import subprocess
import sys
from functools import partial
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from types import ModuleType

from timing import report, side_by_side

import omrl_teach

RELEASE = "7df3d9e"
RUNS = {  # by name: the world, its M, K, L, the constants, and whether episodes are played
    "the hotel, K=200, L=50": ("two_wings", 32, 200, 50, "CLASSROOM", True),
    "the hotel, M=2, K=100, L=30": ("two_wings", 2, 100, 30, "CLASSROOM", True),
    "the hotel, M=512, K=200, L=20": ("two_wings", 512, 200, 20, "CLASSROOM", True),
    "the random world, K=2000, L=16": ("random_mdp", 16, 2000, 16, "CLASSROOM", True),
    "the random world, M=128, K=500, L=8": ("random_mdp", 128, 500, 8, "CLASSROOM", True),
    "leaps in the hotel, K=10⁹, L=50": ("two_wings", 32, 10**9, 50, "PAPER", False),
    "leaps in the hotel, its schedule": ("two_wings", 32, 6_081_102, 1820, "PAPER", False),
    "leaps in the hotel, M=512": ("two_wings", 512, 10**6, 100, "PAPER", False),
    "leaps in the random world": ("random_mdp", 16, 10**6, 20, "PAPER", False),
}


def released(folder: str) -> ModuleType:
    """Its imports are all relative, so it loads under another name."""
    archive = ["git", "archive", "--prefix=released/", f"{RELEASE}:omrl_teach"]
    files = subprocess.check_output(archive, cwd=Path(__file__).parents[1])
    subprocess.run(["tar", "-x", "-C", folder], input=files, check=True)
    sys.path.append(folder)
    return import_module("released")


def run(omrl: ModuleType, name: str) -> None:
    world, M, K, L, constants, keep = RUNS[name]
    mdp, settings = getattr(omrl, world)(M=M), getattr(omrl, constants)
    omrl.learn(mdp, K, L, 0.1, settings, progress=False, keep_episodes=keep)


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        old = released(folder)
        for name in RUNS:
            times = side_by_side(partial(run, omrl_teach, name), partial(run, old, name))
            report(f"{name}: now / {RELEASE}", *times, most=1.2)
