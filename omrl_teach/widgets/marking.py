"""An exercise, and how an answer is marked: by what it returns, never by how it is written."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np

from .cards import Card, code_html

Function = Callable[..., Any]
UNSOLVED = "Not solved yet. In JupyterLab, replace the ... in the cell above and run it again."
CORRECT = "Correct."


@dataclass(frozen=True)
class Exercise:
    solution: Function
    task: str
    hint: str
    cases: Sequence[tuple[Any, ...]]
    mistakes: Mapping[str, Function]  # what to say to an answer that behaves like this function

    @property
    def name(self) -> str:
        return self.solution.__name__

    def results(self, function: Function) -> list[Any]:
        with np.errstate(all="ignore"):
            return [function(*deepcopy(case)) for case in self.cases]


def same(got: Any, want: Any) -> bool:
    try:
        return np.shape(got) == np.shape(want) and np.allclose(got, want, 1e-7, equal_nan=True)
    except (TypeError, ValueError):
        return False


def mark(exercise: Exercise, answer: Function) -> str:
    """CORRECT, UNSOLVED, or what is wrong."""
    try:
        got = exercise.results(answer)
    except NotImplementedError:
        return UNSOLVED
    except Exception as error:
        return f"Your function raised {type(error).__name__}: {error}"
    if all(result is None or result is ... for result in got):
        return UNSOLVED
    for verdict, function in {CORRECT: exercise.solution, **exercise.mistakes}.items():
        if all(map(same, got, exercise.results(function))):
            return verdict
    tried = zip(exercise.cases, got, exercise.results(exercise.solution), strict=True)
    case, yours, ours = next(trial for trial in tried if not same(*trial[1:]))
    names = inspect.signature(exercise.solution).parameters
    given = ", ".join(f"{name} = {_brief(value)}" for name, value in zip(names, case, strict=True))
    return f"With {given}, you return {_brief(yours)}, but the answer is {_brief(ours)}."


def _brief(value: object) -> str:
    plain = isinstance(value, np.ndarray | np.generic) and value.dtype.kind in "biuf"
    if plain:
        array = np.asarray(value)
        value = (array.round(4) if array.dtype.kind == "f" else array).tolist()
    return f"{value!r:.200}"


def card(exercise: Exercise, answer: Function) -> Card:
    verdict = mark(exercise, answer)
    call = f"{exercise.name}({', '.join(inspect.signature(exercise.solution).parameters)})"
    html = (
        f"<p><b>Write <code>{call}</code>.</b> {escape(exercise.task)}</p>"
        f"<p><i>{escape(verdict)}</i></p>"
        f"<details><summary>Hint</summary><p>{escape(exercise.hint)}</p></details>"
        f"<details><summary>Solution</summary>{code_html(exercise.solution)}</details>"
    )
    kind = {CORRECT: "passed", UNSOLVED: "plain"}.get(verdict, "failed")
    return Card(f"{exercise.name}: {verdict}", html, kind)
