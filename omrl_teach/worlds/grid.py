"""Grid worlds typed as text: # is a wall, . is floor, @ is a start, and a letter is a goal."""

import re
from warnings import warn

import numpy as np

from ..checks import real, whole
from ..mdp import MDP, Layout, check_size
from .map_source import MapSource
from .map_text import MAX_SIDE, read_map

MAX_OPEN_CELLS = 150
MOVES = {"↑": (-1, 0), "→": (0, 1), "↓": (1, 0), "←": (0, -1)}

MAPS = {
    "three rooms": "A.#.B\n..@..\n##.##\n.C...",
    "crossroads": "###A###\n###.###\nB..@..C\n###.###\n###D###",
    "far corner": "AB...\nC@.#.\nDE.#F",
}


def grid_world(text: MapSource, H: int = 10, slip: float = 0.1) -> MDP:
    """The world of a map: text, a list of rows, a Path or bytes. Each goal letter is one reward.

    The actions are up, right, down and left. With chance `slip` the robot goes to one side or
    the other instead. A wall or the edge stops it. A reward pays 1 for each step on its letter.
    A map of only S, F, H and G is a frozen lake: H and G end the episode, and G pays once.

    >>> grid_world("A.@.B", H=4)
    MDP(S=5, A=4, H=4, M=2)
    """
    H, slip = whole("H", H), real("slip", slip)
    if not 0 <= slip <= 1:
        raise ValueError(f"slip must be from 0 to 1, but it is {slip}.")
    if isinstance(text, str) and re.fullmatch(r"[^@\n]+\.(txt|csv|tsv|md)", text[:300]):
        raise ValueError(f"The map looks like a file's name. To read it, pass Path({text!r}).")
    rows = read_map(text)
    marks = {(i, j): c for i, row in enumerate(rows) for j, c in enumerate(row) if c != "#"}
    state, at = {cell: s for s, cell in enumerate(marks)}, np.array(list(marks.values()), str)
    lake = bool(rows) and set("".join(rows)) <= set("SFHG")
    start, floor = "SF" if lake else "@."
    goals = sorted({mark for mark in at if (mark == "G" if lake else mark.isalpha())})
    _check_map(rows, start, goals)
    S, A, M = len(state), len(MOVES), len(goals)
    check_size(S, A, H, M)
    P, steps = np.zeros((S, A, S)), list(MOVES.values())
    for (i, j), s in state.items():
        for a in range(A):
            for turn, chance in [(0, 1 - slip), (1, slip / 2), (-1, slip / 2)]:
                down, right = (0, 0) if lake and at[s] in "HG" else steps[(a + turn) % A]
                P[s, a, state.get((i + down, j + right), s)] += chance
    on = (at == np.array(goals)[:, None])[:, None, :, None]  # (M, 1, S, 1)
    pay = (P @ (at == "G")) * ~on if lake else on  # a lake pays for the step onto G
    note = "This is a frozen lake: H and G end the episode." * lake
    names = tuple(mark.strip(floor) for mark in marks.values())
    layout = Layout(names, tuple(MOVES), tuple(f"goal {g}" for g in goals), tuple(marks), note)
    mu = (at == start) / (at == start).sum()
    return MDP(np.broadcast_to(P, (H, S, A, S)), np.broadcast_to(pay, (M, H, S, A)), mu, layout)


def _check_map(rows: list[str], start: str, goals: list[str]) -> None:
    cells = "".join(rows).replace("#", "")
    if rows and max(size := (len(rows), len(rows[0]))) > MAX_SIDE:
        raise ValueError(f"The map is {size[0]} by {size[1]}; the limit is {MAX_SIDE} a side.")
    if len(cells) > MAX_OPEN_CELLS:
        raise ValueError(f"The map has {len(cells)} open cells; the limit is {MAX_OPEN_CELLS}.")
    if start not in cells:
        lake = " For a frozen lake, use only S, F, H and G." * (start == "@" and "S" in cells)
        raise ValueError(f"The map has no start. Put {start} where the robot begins.{lake}")
    if not goals:
        letter = "G" if start == "S" else "a letter A–Z"
        raise ValueError(f"The map has no goal. Put {letter} on at least one cell.")
    wide = [goal for goal in goals if cells.count(goal) >= min(10, max(4, len(cells) / 4))]
    if wide and start == "@":
        counts = " and ".join(f"{goal} covers {cells.count(goal)} cells" for goal in wide)
        advice = "Use . for floor and # for walls, or only S, F, H and G for a frozen lake."
        warn(f"{counts}, like terrain, but every letter is a goal. {advice}", stacklevel=3)
