"""Lesson 10: painting a typed map."""

from string import ascii_uppercase

from ...worlds.map_text import read_map

BRUSHES = ("a wall", "floor", "a start", "a new goal", *(f"goal {g}" for g in "ABCDEF"))


def paint(text: str, row: int, column: int, brush: str) -> str:
    """The map with one cell painted. Painting a cell with what it already is makes it floor."""
    rows = [list(line) for line in read_map(text)]
    if row >= len(rows) or column >= len(rows[0]):
        raise ValueError("The map has changed since that picture.")
    used = {mark for line in rows for mark in line}
    lake = used <= set("SFHG")
    wall, floor, start = "HFS" if lake else "#.@"
    new = next((letter for letter in ascii_uppercase if letter not in used), "Z")
    goal = "G" if lake else new if brush == "a new goal" else brush[-1]
    mark = {"a wall": wall, "floor": floor, "a start": start}.get(brush, goal)
    rows[row][column] = floor if rows[row][column] == mark else mark
    return "\n".join(map("".join, rows))
