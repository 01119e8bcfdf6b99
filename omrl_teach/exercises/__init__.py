"""Coding exercises. `check(name, your_function)` marks an answer and never raises."""

from collections.abc import Callable
from typing import Any

from ..widgets.cards import Card
from ..widgets.marking import card
from . import analysis, basics, ingredients

EXERCISES = {
    exercise.name: exercise
    for exercise in [*basics.EXERCISES, *ingredients.EXERCISES, *analysis.EXERCISES]
}
__all__ = ["check"]


def check(name: str, answer: Callable[..., Any]) -> Card:
    """The task, what is right or wrong with `answer`, a hint and a folded solution."""
    if name not in EXERCISES:
        raise ValueError(f"There is no exercise {name!r}. Use one of: {', '.join(EXERCISES)}.")
    return card(EXERCISES[name], answer)
