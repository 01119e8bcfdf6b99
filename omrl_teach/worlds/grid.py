"""Grid worlds typed as text: # is a wall, . is floor, @ is a start, and a letter is a goal."""

import codecs
import re
import unicodedata
from string import ascii_letters

import numpy as np

from ..checks import real, whole
from ..mdp import MDP, Layout, check_size

MAX_BYTES, MAX_SIDE, MAX_OPEN_CELLS = 20_000, 20, 150
MOVES = {"↑": (-1, 0), "→": (0, 1), "↓": (1, 0), "←": (0, -1)}
LEGEND = "Use # for a wall, . for floor, @ for a start and the letters A–Z for goals."

MAPS = {
    "three rooms": "A.#.B\n..@..\n##.##\n.C...",
    "crossroads": "###A###\n###.###\nB..@..C\n###.###\n###D###",
    "far corner": "AB...\nC@.#.\nDE.#F",
}


def grid_world(text: str | bytes, H: int = 10, slip: float = 0.1) -> MDP:
    """The world of a map, given as text or as a file's bytes. Each goal letter is one reward.

    The actions are up, right, down and left. With chance `slip` the robot goes to one side or
    the other instead. A wall or the edge stops it. A reward pays 1 for each step on its letter.

    >>> grid_world("A.@.B", H=4)
    MDP(S=5, A=4, H=4, M=2)
    """
    H, slip = whole("H", H), real("slip", slip)
    if not 0 <= slip <= 1:
        raise ValueError(f"slip must be from 0 to 1, but it is {slip}.")
    rows = read_map(text)
    marks = {(i, j): c for i, row in enumerate(rows) for j, c in enumerate(row) if c != "#"}
    state = {cell: s for s, cell in enumerate(marks)}
    goals = sorted({mark for mark in marks.values() if mark.isalpha()})
    S, A, M = len(state), len(MOVES), len(goals)
    check_size(S, A, H, M)
    P, steps = np.zeros((S, A, S)), list(MOVES.values())
    for (i, j), s in state.items():
        for a in range(A):
            for turn, chance in [(0, 1 - slip), (1, slip / 2), (-1, slip / 2)]:
                down, right = steps[(a + turn) % A]
                P[s, a, state.get((i + down, j + right), s)] += chance
    at = np.array(list(marks.values()))
    rewards = np.broadcast_to((at == np.array(goals)[:, None])[:, None, :, None], (M, H, S, A))
    layout = Layout(
        states=tuple(mark.strip(".") for mark in marks.values()),
        actions=tuple(MOVES),
        rewards=tuple(f"goal {goal}" for goal in goals),
        cells=tuple(marks),
    )
    return MDP(np.broadcast_to(P, (H, S, A, S)), rewards, (at == "@") / (at == "@").sum(), layout)


def read_map(text: str | bytes) -> list[str]:
    """The rows of a map, in upper case. Spaces and tabs only separate cells."""
    lines = enumerate(re.split(r"\r\n|\r|\n", decode(text)), start=1)
    lines_with_cells = [(number, line) for number, line in lines if line.strip()]
    rows: list[str] = []
    for number, line in lines_with_cells:
        if number != lines_with_cells[0][0] + len(rows):
            raise ValueError(f"Line {number - 1}, column 1: delete this blank line in the map.")
        rows.append(_read_row(number, line, width=len(rows[0]) if rows else None))
    cells = "".join(rows)
    if rows and max(len(rows), len(rows[0])) > MAX_SIDE:
        raise ValueError(
            f"The map is {len(rows)} by {len(rows[0])}; the limit is {MAX_SIDE} cells a side."
        )
    if (size := len(cells.replace("#", ""))) > MAX_OPEN_CELLS:
        raise ValueError(f"The map has {size} open cells; the limit is {MAX_OPEN_CELLS}.")
    if "@" not in cells:
        raise ValueError("The map has no start. Put @ where the robot begins.")
    if not any(mark.isalpha() for mark in cells):
        raise ValueError("The map has no goal. Put a letter A–Z on at least one cell.")
    return rows


def _read_row(number: int, line: str, width: int | None) -> str:
    row = ""
    for column, mark in enumerate(line, start=1):
        if mark.isspace():
            continue
        where = f"Line {number}, column {column}"
        if mark == "…":  # what word processors make of three dots
            mark = "..."
        elif mark not in "#.@" + ascii_letters:
            name = unicodedata.name(mark, "a control character").lower()
            raise ValueError(f"{where}: {mark!r} ({name}) is not a map symbol. {LEGEND}")
        row += mark.upper()
        if width is not None and len(row) > width:
            raise ValueError(f"{where}: this row runs past the {width} cells of the first row.")
    if width is not None and len(row) < width:
        raise ValueError(
            f"Line {number}, column {len(line.rstrip()) + 1}: this row ends after {len(row)} "
            f"cells, but the first row has {width}. Fill it with . or # (a space is not a cell)."
        )
    return row


def decode(text: str | bytes) -> str:
    """A map's text, from a string or from a file in UTF-8, UTF-16, UTF-32 or a legacy code page."""
    if not isinstance(text, str | bytes):
        raise TypeError(f"A map must be text or a file's bytes, not {type(text).__name__}.")
    if len(text) > MAX_BYTES:
        raise ValueError(f"The map is {len(text):,} bytes long; the limit is {MAX_BYTES:,}.")
    if isinstance(data := text, bytes):
        try:
            text = data.decode(_encoding(data))
        except UnicodeDecodeError:  # map symbols are ASCII, which legacy code pages agree on
            text = data.decode("cp1252", errors="replace")
    return str(text).lstrip("\ufeff").rstrip("\x1a")  # the byte-order and DOS end-of-file marks


def _encoding(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if 0 in data[:2]:  # UTF-16 with no mark: one byte of the first ASCII character is 0
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return "utf-8"
