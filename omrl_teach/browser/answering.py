"""Runs and marks what a student typed into a page's editors.

Each run starts from fresh names, as after Restart and Run All. So nothing is lost when Python has
to start again.
"""

import linecache
import traceback
from collections.abc import Mapping
from contextlib import redirect_stderr, redirect_stdout, suppress
from io import StringIO
from typing import Any

import numpy as np

import omrl_teach as omrl

from ..lessons import find
from ..lessons.build_it_yourself.solution import STEPS
from ..lessons.common.stepping import World
from ..marking.marker import (
    BORROWED,
    CORRECT,
    UNSOLVED,
    UNUSABLE,
    Exercise,
    Function,
    Unheard,
    marked,
)
from ..scenes.curves import Graph, Stroke, curves

Names = dict[str, Any]
TO_WRITE = "Replace the ... and press Run."


def names_after(answers: Mapping[str, str], lends_steps: bool) -> Names:
    """A notebook's names, once the cells of these right answers have run."""
    names: Names = {"__name__": "__main__", "np": np, "omrl": omrl, "World": World}
    names["step"] = lambda function: function  # here it is Run that marks
    names["check"] = lambda name, function: None
    if lends_steps:
        names |= {step.__name__: find(step.__name__).lent(names) for step in STEPS}
    for name, code in answers.items():
        silence = StringIO()
        with redirect_stdout(silence), redirect_stderr(silence), suppress(Exception, SystemExit):
            exec(_compiled(name, code), names)
    return names


def attempt(exercise: Exercise, code: str, names: Names) -> tuple[str, Function | None]:
    """The verdict, and the student's function as the marker called it, if they have written one."""
    name = exercise.name
    names.pop(name, None)
    try:
        exec(_compiled(name, code), names)
    except (Exception, SystemExit) as error:
        return _in_words(error, name), None
    if not callable(names.get(name)):
        return f"There is no function named {name}. Begin yours with `def {exercise.call}:`", None
    verdict, function = marked(exercise, names[name])
    return verdict, None if verdict == UNSOLVED else function


def mark_of(exercise: Exercise, verdict: str) -> dict[str, str]:
    """What the card says. marking/tasks.py makes the same for JupyterLab."""
    if verdict == CORRECT:
        return {"kind": "passed", "words": f"✓ {verdict}"}
    more = f"\n{BORROWED}" * bool(exercise.decorator)
    if verdict == UNSOLVED:
        return {"kind": "plain", "words": f"{verdict} {TO_WRITE}{more}"}
    return {"kind": "failed", "words": f"✗ {verdict}{more}"}


def trial_picture(exercise: Exercise, function: Function, narrow: bool) -> dict[str, str]:
    """The function on a real run, beside ours."""
    trial = exercise.trial
    assert trial
    x, *ours = exercise.our_trial
    with redirect_stdout(Unheard()):
        yours = trial.tried(function)
    graphs = []
    for i, title in enumerate(trial.titles):
        strokes = [Stroke("ours", "flow", "thick", x, ours[i])]
        if yours:
            strokes.append(Stroke("yours", "ink", "dashed", yours[0], yours[1 + i]))
        graphs.append(Graph(title, trial.x, strokes))
    alt = f"Your {exercise.name} beside ours: {'; '.join(trial.titles)}."
    caption = "Your function at work, beside ours." if yours else UNUSABLE
    return {"picture": curves(alt, graphs, narrow).frame(), "alt": alt, "caption": caption}


def _compiled(name: str, code: str) -> Any:
    file = f"your {name}"
    linecache.cache[file] = (len(code), None, code.splitlines(True), file)  # for tracebacks
    return compile(code, file, "exec")


def _in_words(error: BaseException, name: str) -> str:
    """An error outside the marker, with the student's own line."""
    file = f"your {name}"
    frames = traceback.extract_tb(error.__traceback__)
    numbers = [frame.lineno for frame in frames if frame.filename == file]
    words = str(error)
    if isinstance(error, SyntaxError) and error.filename == file:
        numbers = [error.lineno]
        words = error.msg
    said = f"{type(error).__name__}: {words}".removesuffix(": ")
    if not (numbers and numbers[-1]):
        return said
    line = linecache.getline(file, numbers[-1]).strip()
    return f"{said} (line {numbers[-1]}{f': `{line}`' * bool(line)})"
