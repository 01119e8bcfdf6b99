"""Helpers for testing what a lesson says. A claim's settings come from its step in the notebook."""

import re
from functools import cache, partial
from types import SimpleNamespace
from unittest.mock import patch

import nbformat
import pytest

from omrl_teach import labs
from omrl_teach.lessons.build_it_yourself.solution import algorithm
from omrl_teach.serving.course import NOTEBOOKS

seeds = pytest.mark.parametrize("seed", range(4))
STUDENTS = dict.fromkeys(["bonus", "backup", "update"], lambda *args: None)


@cache
def guided_cells():
    """The source of each lab's cell, by the lab's number."""
    found = {}
    for path in sorted(NOTEBOOKS.glob("*.ipynb")):
        for cell in nbformat.read(path, 4).cells:
            if number := re.search(r'\.guide\("""\n([\d.]+) ', cell.source):
                found[number[1]] = cell.source[cell.source.index("labs.") :]
    return found


def asleep(number, **values):
    """A lab as its cell makes it, with `values`, such as a seed, at every step."""
    name = re.match(r"labs\.(\w+)", source := guided_cells()[number])[1]
    given = SimpleNamespace(**{name: partial(getattr(labs, name), **values)})
    with patch("omrl_teach.lab.cells.in_voila", lambda: True):
        return eval(source, {"labs": given, "algorithm": algorithm} | STUDENTS)


def at(place, **values):
    """The lab at a step, such as "5.2.3"."""
    number, _, n = place.rpartition(".")
    step(lab := asleep(number, **values), int(n))
    return lab


def step(lab, n):
    lab.go_to(n)
    assert not lab.screen.error and not lab.screen.notice, lab.screen.error or lab.screen.notice
    return lab.result


def after(lab, **values):
    """A move of the reader's own."""
    lab.set(**values)
    assert not lab.screen.error and not lab.screen.notice
    return lab.result
