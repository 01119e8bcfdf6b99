"""A world's states and actions in words."""

from collections.abc import Iterable, Sequence

from ..mdp import MDP

ON_A_GRID = {"↑": "go up", "→": "go right", "↓": "go down", "←": "go left"}
IN_A_ROW = {"←": "go west", "•": "wait", "→": "go east"}


def state_name(mdp: MDP, s: int) -> str:
    name = mdp.layout.states[s]
    if mdp.layout.cells:
        i, j = mdp.layout.cells[s]
        return f"row {i + 1}, column {j + 1}" + f" ({name})" * bool(name)
    return f"state {name}" if name.isdigit() else name


def action_name(mdp: MDP, a: int) -> str:
    glyph = mdp.layout.actions[a]
    return (ON_A_GRID if "↑" in mdp.layout.actions else IN_A_ROW).get(glyph, f"action {glyph}")


def row_names(mdp: MDP, rows: Iterable[Sequence[int]]) -> list[str]:
    return [f"step {h + 1}, {state_name(mdp, s)}, {action_name(mdp, a)}" for h, s, a in rows]
