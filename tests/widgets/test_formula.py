"""The guard on what a visitor types in the app."""

import ast
import builtins
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from omrl_teach.exercises import find
from omrl_teach.lessons import EXERCISES
from omrl_teach.widgets import formula
from omrl_teach.widgets.answer import Answer

NAMES, VALUES = ["r", "n"], (0.7, 3)
PLAIN = {"r": 0.7, "n": 3.0, "sqrt": math.sqrt, "exp": math.exp, "min": min, "max": max, "abs": abs}
FORMS = ["({} + {})", "({} - {})", "({} * {})", "({} / {})", "min({}, {})", "max({}, -{})"]
FORMS += ["sqrt(abs({} * {}))", "abs({}) ** min(abs({}), 3)"]
arithmetic = st.recursive(
    st.sampled_from(NAMES) | st.floats(0, 99).map("{:.2f}".format),
    lambda parts: st.builds(str.format, st.sampled_from(FORMS), parts, parts),
    max_leaves=5,
)
OTHER = [
    "r.real", "r[0]", "np.load(r)", "open('x')", "__import__('os')", "'text'", "b'1'", "f'{r}'",
    "[r]", "(r, n)", "{r}", "{r: n}", "(lambda: r)", "(r if n else 1)", "(r > n)", "(r or n)",
    "(not r)", "(~r)", "(r & n)", "(r << n)", "(r % n)", "(x := 1)", "[r for r in n]", "None",
    "True", "...", "1j", "1e999", "x", "sqrt", "r(n)", "sqrt(r)(n)", "sqrt(x=r)", "sum(*r)",
    "(yield)", "(await r)", "sqrt()", "sqrt(r, n)", "max(r, n, 1)",
]  # fmt: skip
TOKENS = [*NAMES, *formula.FUNCTIONS, *"()[]{}+-*/^,.:='\"\\#;@\n\0 9e_", "**", "lambda", "import"]
SAFE = (ast.Constant, ast.Name, ast.Load, ast.UnaryOp, ast.BinOp, ast.Call, *formula.OPERATORS)
many = settings(max_examples=300)


@many
@given(arithmetic)
def test_arithmetic_means_what_it_means_in_python(text):
    try:
        expected = eval(text, dict(PLAIN))
    except (ZeroDivisionError, OverflowError):
        return
    if len(text) <= formula.LONGEST:
        assert formula.parse(text, NAMES)(*VALUES) == pytest.approx(expected)


@many
@given(st.sampled_from(FORMS), arithmetic, st.sampled_from(OTHER), st.booleans())
def test_anything_else_is_refused_wherever_it_stands(form, good, bad, first):
    with pytest.raises(ValueError, match="not allowed|takes|limit|not one whole"):
        formula.parse(form.format(*[good, bad][:: -1 if first else 1]), NAMES)


@many
@given(st.text(max_size=40) | st.lists(st.sampled_from(TOKENS), max_size=9).map("".join))
def test_any_text_is_refused_in_words_or_is_listed_arithmetic_in_floats(text):
    try:
        function = formula.parse(text, NAMES)
    except ValueError as error:
        assert str(error).endswith(".")
    else:
        assert function(*VALUES).dtype == np.float64
        tree = ast.parse(formula.tidy(text), mode="eval")
        assert all(isinstance(node, SAFE) for node in ast.walk(tree.body))


def test_the_limits_and_that_nothing_is_run(monkeypatch):
    for text, words in [("r+" * 100 + "r", "limit is 200"), ("-" * 21 + "r", "20 deep")]:
        with pytest.raises(ValueError, match=words):
            formula.parse(text, NAMES)
    with monkeypatch.context() as patch:
        for name in ("eval", "exec"):
            patch.setattr(builtins, name, None)
        tower, typeset = (
            formula.parse(t, NAMES)(*VALUES)
            for t in ("9^9^9^9", "√(n × 3) − np.sqrt(r @ 0 + 33 // 2)")
        )
    assert tower == np.inf and typeset == -1


@pytest.mark.parametrize("name", [name for name in EXERCISES if find(name).formula])
def test_a_typed_formula_is_marked_and_used_on_a_real_run(name):
    lab = Answer(exercise := find(name))
    assert not lab.screen.png and exercise.arguments[0] in lab.screen.caption
    lab.set(formula=exercise.formula)
    verdict, (ours, yours) = lab.result
    assert verdict == "✓ Correct." and lab.screen.png and not lab.screen.error
    assert np.allclose(ours[1:], yours[1:], rtol=1e-6) and np.ptp(ours[1]) > 0
    for wrong in [f"2 * ({exercise.formula}) + 1", "1 / 0", "log(-1)"]:
        lab.set(formula=wrong)
        assert lab.screen.caption.startswith("✗") and not lab.screen.error, wrong
    lab.set(formula="import os")
    assert "not one whole formula" in lab.screen.error


def test_e_and_ln_mean_what_they_do_on_paper_unless_a_task_has_its_own_e():
    assert formula.parse("ln(e^r)", ["r"])(0.7) == pytest.approx(0.7)
    assert formula.parse("e", ["e"])(2) == 2
