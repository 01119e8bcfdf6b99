"""Coding exercises. `check(name, your_function)` marks an answer and never raises."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from .lessons import EXERCISES
from .widgets.cards import Card
from .widgets.marking import Exercise, card

__all__ = ["check"]


def check(name: str, answer: Callable[..., Any]) -> Card:
    """The task, what is right or wrong with `answer`, a hint and a folded solution."""
    return card(find(name), answer)


def find(name: str) -> Exercise:
    """An exercise, from its own lesson's folder. No other lesson is loaded."""
    if name not in EXERCISES:
        raise ValueError(f"There is no exercise {name!r}. Use one of: {', '.join(EXERCISES)}.")
    lesson = import_module(f"omrl_teach.lessons.{EXERCISES[name]}.exercises")
    return next(exercise for exercise in lesson.EXERCISES if exercise.name == name)
